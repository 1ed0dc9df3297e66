// Sluice's Parquet exports, whose columns are the fields already.
import type { FileInfo } from '../../core/api/engine';
import { SluiceError } from '../../core/api/errors';
import { STANDARD_FIELDS } from '../../core/fields/fields';
import { extraName } from '../../formats/entry';
import type { ResultColumn } from '../client/session';
import { quoted } from '../sql-text';
import { SqlEntry } from './dialect';
import { readFirstBytes } from './heads';
import { viewOfFiles } from './list-files';
import type { ClusterFile } from './list-files';
import type { Parsing } from './parsing';
import { ENTRY_FIELDS } from './parts';
import type { Parts } from './parts';
import type { Sql } from './sheet';
import { markedNumber } from './values';

const isNamedParquet = ({ name }: ClusterFile): boolean => name.endsWith('.parquet');

/** The files to read as Parquet; none if this is a text log. */
export async function parquetFiles(parsing: Parsing, files: ClusterFile[]): Promise<ClusterFile[]> {
  const named = files.filter(isNamedParquet);
  if (named.length === 0) {
    const mightBe = !/\.(?:log|gz|bz2|jsonl?|txt|\d+)$/i.test(files[0].name);
    const top = mightBe
      ? await parsing.withWholeFiles(() => readFirstBytes(parsing, files[0], 0).catch(() => null))
      : null;
    return top?.toString('latin1', 0, 4) === 'PAR1' ? files : [];
  }
  for (const { name } of files.filter((file) => !isNamedParquet(file) && !file.name.endsWith('.sql')))
    parsing.leaveOut(`${name} was left out, since Parquet and text cannot be one log.`);
  return named;
}

function markedValue(value: Sql, type: string): Sql {
  if (type === 'BOOLEAN') return `concat('f', ${value})`;
  if (/INT$/.test(type)) return markedNumber(`string(${value})`);
  if (type !== 'DOUBLE') return `concat('t', string(${value}))`;
  // Java writes an exponent far sooner than JavaScript does.
  const isPlain = `abs(${value}) BETWEEN 1e-6 AND 1e15`;
  return `IF(${isPlain}, ${markedNumber(`string(CAST(${value} AS DECIMAL(38, 22)))`)}, ${markedNumber(`string(${value})`)})`;
}

function entryOf(parsing: Parsing, columns: ResultColumn[]): SqlEntry {
  const entry = new SqlEntry(parsing.logZone);
  for (const { name, type } of columns) {
    const value = `row.${quoted(name)}`;
    const field = ENTRY_FIELDS.find((known) => known === name);
    if (name === 'time') entry.set({ time: `unix_millis(timestamp(${value}))` });
    else if (field) entry.set({ [field]: value });
    else if (name === 'error') entry.set({ error: `boolean(${value})` });
    else if (name === 'parse') entry.parse = `IF(${value} IN ('repaired', 'unparsed'), ${value}, 'ok')`;
    else if (!STANDARD_FIELDS.has(name)) entry.keep(extraName(name), markedValue(value, type));
  }
  return entry;
}

export async function readParquet(parsing: Parsing, parts: Parts, files: ClusterFile[]): Promise<FileInfo[]> {
  const sources = [...new Set(files.map(({ source }) => source))];
  for (const [at, source] of sources.entries()) {
    const options = { mergeSchema: 'true', ...(isNamedParquet(files[0]) && { pathGlobFilter: '*.parquet' }) };
    const path = parsing.request.paths[source];
    const view = await viewOfFiles(parsing, 'parquet', path, options);
    const columns = await parsing.session.describe(`SELECT * FROM ${view}`);
    const has = (wanted: string): boolean => columns.some(({ name }) => name === wanted);
    if (!columns.some(({ name }) => STANDARD_FIELDS.has(name)))
      throw new SluiceError('input', `${path} is Parquet, but has none of the columns that Sluice exports.`);
    const own = files.filter((file) => file.source === source);
    const listed = await parsing.upload(
      ['uri', 'name'],
      own.map(({ uri, name }) => [uri, name]),
    );
    // An export holds no raw text, so the row's JSON is used in its place.
    const rows = `(SELECT /*+ BROADCAST(f) */ position * ${sources.length} + ${at} AS id, row, to_json(row) AS raw,
      ${has('file') ? 'coalesce(string(row.file), name)' : 'name'} AS file, ${has('line') ? 'bigint(row.line)' : 'position % 8589934592 + 1'} AS line,
      0 AS layout, 0L AS modified, false AS crlf
      FROM (SELECT struct(*) AS row, input_file_name() AS uri, monotonically_increasing_id() AS position FROM ${view}) r
      JOIN ${listed} f ON r.uri = f.uri)`;
    const entry = entryOf(parsing, columns);
    const recipe = [...entry.own.keys()].map((name) => ({ name, always: true }));
    await parsing.withProgressTo((at + 1) / sources.length, () => parts.add(entry, rows, [recipe]));
  }
  const kind = { format: 'parquet', formatTitle: 'Parquet', encoding: 'utf-8', durationUnit: null };
  return files.map(({ name, size }) => ({ path: name, size, ...kind }));
}
