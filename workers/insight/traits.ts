// The values of a row that could be a cause.
import ipaddr from 'ipaddr.js';
import { derivationOf, deriveFrom } from '../../core/fields/fields';
import type { Value } from '../../core/fields/fields';
import { exceptionTerm } from '../../core/fields/exception';
import { messagePattern, PATTERN } from '../../core/fields/pattern';
import { wholeWordTerm } from '../../core/filter/whole-word';
import { quote, writeEquals } from '../../core/filter/write';
import type { Entry } from '../../formats/entry';
import type { LogData } from '../log-data';
import { batchesOf, readRow } from '../rows/row-values';
import type { ReadRow } from '../rows/row-values';
import { ShardText } from '../rows/shard-text';
import { exceptionOf, foldExceptions } from './error-names';
import { foldPatterns } from './fold-patterns';
import type { Template } from './fold-patterns';
import { foldsPatterns } from './patterns';

/** There is one object for each field and value, so traits can be compared and counted by identity. */
export interface Trait {
  field: string;
  value: NonNullable<Value>;
  /** Set for a network, a folder of paths, an exception or an address: the field that it is a part of. */
  within?: 'client' | 'path' | 'message';
  /** Set for a folded value, which no filter finds as it stands. */
  term?: string;
}

export interface SampledRow {
  traits: Trait[];
  file: number;
  isRequest: boolean;
}

const PLAIN_FIELDS = [
  'client',
  'user',
  'host',
  'method',
  'path',
  'query',
  'protocol',
  'status',
  'level',
  'referrer',
  'agent',
] as const;
/** Declared fields with a derivation from one of those. Each also needs its place in SPECIFICITY, in trait-roles.ts. */
const DERIVED_FIELDS = ['route'];

const ADDRESS = /(?<![\w.])\d{1,3}(?:\.\d{1,3}){3}(?!\w|\.\d)/g;
const LONGEST_VALUE = 500;
const MOST_KEPT_ROWS = 40_000;

// Every incident is set against much the same sample of the log, so its rows are read only once.
const sampled = new Map<number, SampledRow>();
const known = new Map<string, Map<Value, Trait>>();

function networksOf(client: string): string[] {
  const four = /^(?:::ffff:)?(\d+\.\d+)\.(\d+)\.\d+$/i.exec(client);
  if (four) return [`${four[1]}.${four[2]}.0/24`, `${four[1]}.0.0/16`];
  if (!client.includes(':') || !ipaddr.IPv6.isValid(client)) return [];
  return [`${new ipaddr.IPv6([...ipaddr.IPv6.parse(client).parts.slice(0, 3), 0, 0, 0, 0, 0])}/48`];
}

function traitsOf({ entry, source: { data, shard, file } }: ReadRow): Trait[] {
  const traits: Trait[] = [];
  const add = (field: string, value: Value, within?: Trait['within']): void => {
    if (value === null || value === '' || (typeof value === 'string' && value.length > LONGEST_VALUE)) return;
    const key = within ? `\0${field}` : field;
    const values = known.get(key) ?? new Map<Value, Trait>();
    const trait = values.get(value) ?? { field, value, within };
    if (values.size === 0) known.set(key, values);
    values.set(value, trait);
    if (!within || !traits.includes(trait)) traits.push(trait);
  };
  if (!entry) return traits;
  for (const field of PLAIN_FIELDS) add(field, entry[field]);
  for (const [field, value] of entry.extra) add(field, value);
  add('file', file.source.name);
  for (const field of DERIVED_FIELDS) {
    const derivation = data.fieldIn(shard.file, field) ? derivationOf(field) : null;
    if (derivation) add(field, deriveFrom(derivation, entry[derivation.from as keyof Entry] as Value));
  }
  const folder = /^\/[\w.-]+\//.exec(entry.path ?? '')?.[0];
  if (folder) add('path', `${folder}*`, 'path');
  for (const network of networksOf(entry.client ?? '')) add('network', network, 'client');
  const exception = exceptionOf(entry);
  for (const name of exception ? [exception.name, exception.type] : []) add('exception', name, 'message');
  if (entry.message === null) return traits;
  if (data.fieldIn(shard.file, PATTERN)) add(PATTERN, messagePattern(entry.message));
  for (const address of entry.message.slice(0, LONGEST_VALUE).match(ADDRESS) ?? [])
    if (address !== entry.client) add('address', address, 'message');
  return traits;
}

/** For the patterns and exceptions among some rows that differ only in a word: the trait that stands for them all. */
function foldsAmong(rows: SampledRow[]): Map<Trait, Trait> {
  const folds = new Map<Trait, Trait>();
  const fold = (key: string, folder: (texts: string[]) => (text: string) => Template): void => {
    const field = key.replace('\0', '');
    const own = new Set<Trait>();
    if (!known.has(key)) return;
    for (const { traits } of rows)
      for (const trait of traits)
        if (trait.field === field && known.get(key)?.get(trait.value) === trait) own.add(trait);
    const templateOf = folder([...own].map(({ value }) => String(value)));
    const made = new Map<string, Trait>();
    for (const trait of own) {
      const { pattern, term } = templateOf(String(trait.value));
      if (pattern === trait.value && term === termOf(trait)) continue;
      if (!made.has(term)) made.set(term, { ...trait, value: pattern, term });
      folds.set(trait, made.get(term) as Trait);
    }
  };
  fold(PATTERN, (patterns) => foldPatterns(patterns, true));
  fold('\0exception', foldExceptions);
  return folds;
}

/** The traits of each row of each sample. */
export async function readTraits(data: LogData, samples: number[][]): Promise<SampledRow[][]> {
  if (sampled.size > MOST_KEPT_ROWS) {
    sampled.clear();
    known.clear();
  }
  await data.prepare(DERIVED_FIELDS);
  // In a followed log, the last entry of a shard may have gained lines.
  for (const { firstRow, rows } of data.shards) sampled.delete(firstRow + rows - 1);
  const unread = Uint32Array.from(new Set(samples.flat().filter((id) => !sampled.has(id)))).sort();
  for (const { shard, rows } of batchesOf(data, unread)) {
    const source = await ShardText.open(data, shard);
    source.expect(rows);
    for (const row of rows) {
      const read = readRow(source, row);
      const isRequest = (read.entry?.status ?? null) !== null;
      sampled.set(shard.firstRow + row, { traits: traitsOf(read), file: shard.file, isRequest });
    }
  }
  const read = samples.map((ids) => ids.map((id) => sampled.get(id) as SampledRow));
  const folds = foldsPatterns(data) ? foldsAmong(read.flat()) : new Map<Trait, Trait>();
  if (folds.size === 0) return read;
  return read.map((rows) =>
    rows.map((row) => ({ ...row, traits: row.traits.map((trait) => folds.get(trait) ?? trait) })),
  );
}

export function termOf({ field, value, within, term }: Trait): string {
  const text = String(value);
  if (term) return term;
  if (within === 'message') return field === 'exception' ? exceptionTerm(text) : wholeWordTerm(text);
  return within ? `${within}:${text.includes(':') ? quote(text) : text}` : writeEquals(field, value);
}
