// What the index knows of one file on disk. A record is a line of JSON that lists it, and then the rest in V8's form.
import { createHash, randomBytes } from 'node:crypto';
import { open, readdir, readFile, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import type { ReadOptions } from '../../core/api/options';
import type { DictionaryField, Shard } from '../../store/shard';
import type { ShardNames } from '../../workers/parse/row-writer';
import type { FoundFile } from '../input/find-files';
import type { Origin } from '../input/origin';
import type { EarlierReading } from '../load/file-progress';
import { remove } from './cache-folder';

export const INDEX_VERSION = 1;

/** Bytes in a segment. */
export interface Stretch {
  segment: string;
  at: number;
  size: number;
  checksum: number;
}

/** The values that one reading added to the log's dictionaries. */
export type AddedValues = Record<DictionaryField, Stretch & { count: number }>;

export interface StoredText extends Omit<EarlierReading, 'shards'> {
  /** What follows the file's path in its name, as `!member`. */
  suffix: string;
  size: number;
  modified: number;
  encoding: string;
  certain: boolean;
  /** For a text that must be unpacked. */
  head?: Buffer;
  shards: {
    shard: Omit<Shard, 'firstRow' | 'file' | 'buffer' | 'page'>;
    names: ShardNames;
    columns: Stretch;
  }[];
}

export interface FileRecord {
  path: string;
  size: number;
  times: NonNullable<FoundFile['times']>;
  origin: Origin;
  isInPlace: boolean;
  texts: StoredText[];
  /** The warnings that opening it gave, and whether each means that something was lost. */
  problems: { message: string; isRemark: boolean }[];
  /** For each segment that has its shards, the values that the ids there stand for, in order. */
  values: Map<string, AddedValues[]>;
}

export interface RecordHeading {
  version: number;
  path: string;
  rows: number;
  segments: string[];
  digest: string;
}

const digestOf = (...parts: (string | Uint8Array)[]): string =>
  parts
    .reduce((hash, part) => hash.update(part), createHash('sha1'))
    .digest('hex')
    .slice(0, 32);

export const newName = (): string => randomBytes(16).toString('hex');

/** A parser that loads other files could change without its own text changing. */
const LOADS_MORE = /\b(?:require|import)\b|process\.env/;

/** Changes with the options, the user's format or parser, and the readers' code. Null where that cannot be told. */
export async function readingKey(root: string, options: ReadOptions): Promise<string | null> {
  const { format, formatText, logFormat, parser, durationUnit, dateOrder, encoding, logZone } = options;
  const [formatFile, parserText] = await Promise.all(
    [format, parser].map((path) => (path ? readFile(path, 'utf8').catch(() => '') : '')),
  );
  if (LOADS_MORE.test(parserText)) return null;
  const zone = logZone && [logZone, process.versions.tz, Intl.DateTimeFormat().resolvedOptions().timeZone];
  const said = [
    format,
    formatFile,
    formatText,
    logFormat,
    parser,
    parserText,
    durationUnit,
    dateOrder,
    encoding,
    zone,
  ];
  // The name of each chunk holds a hash of its code.
  const chunks = (await readdir(join(root, 'main', 'chunks')).catch(() => [])).sort();
  const code = await Promise.all(
    ['main/serve-tasks.js', 'native/kernel.wasm'].map((name) => readFile(join(root, name))),
  );
  return digestOf(JSON.stringify([INDEX_VERSION, said, chunks]), ...code);
}

export const recordPath = (folder: string, key: string, { identity }: FoundFile): string =>
  join(folder, `${digestOf(key, identity)}.record`);

export const segmentsOf = ({ values }: FileRecord): string[] => [
  ...new Set([...values].flatMap(([segment, added]) => [segment, ...added.map(({ path }) => path.segment)])),
];

/** Null for one that is missing, damaged, of another version, or someone else's. */
async function partsOf(path: string): Promise<[RecordHeading, Buffer] | null> {
  try {
    const file = await open(path, 'r');
    const [{ uid }, bytes] = await Promise.all([file.stat(), file.readFile()]).finally(() => file.close());
    const end = bytes.indexOf(10);
    const [heading, body] = [
      JSON.parse(bytes.toString('utf8', 0, end)) as RecordHeading,
      bytes.subarray(end + 1),
    ];
    const isGood =
      uid === (process.getuid?.() ?? uid) &&
      heading.version === INDEX_VERSION &&
      heading.digest === digestOf(body);
    return isGood && Array.isArray(heading.segments) ? [heading, body] : null;
  } catch {
    return null;
  }
}

export const readHeading = async (path: string): Promise<RecordHeading | null> =>
  (await partsOf(path))?.[0] ?? null;

export const readRecord = (path: string): Promise<FileRecord | null> =>
  partsOf(path)
    .then((parts) => parts && (deserialize(parts[1]) as FileRecord))
    .catch(() => null);

/** The record is copied at once, and written when the returned function is called. */
export function prepareRecord(folder: string, path: string, record: FileRecord): () => Promise<void> {
  const body = serialize(record);
  const rows = record.texts.flatMap(({ shards }) => shards).reduce((sum, { shard }) => sum + shard.rows, 0);
  const heading: RecordHeading = {
    version: INDEX_VERSION,
    path: record.path,
    rows,
    segments: segmentsOf(record),
    digest: digestOf(body),
  };
  return async () => {
    const part = join(folder, `${newName()}.part`);
    await writeFile(part, Buffer.concat([Buffer.from(`${JSON.stringify(heading)}\n`), body]), {
      mode: 0o600,
      flag: 'wx',
    })
      .then(() => rename(part, path))
      .catch(() => remove(part));
  };
}
