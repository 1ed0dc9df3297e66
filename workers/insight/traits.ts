// The values of a row that could be a cause.
import ipaddr from 'ipaddr.js';
import type { Value } from '../../core/fields/fields';
import { messagePattern, PATTERN } from '../../core/fields/pattern';
import { routeOf } from '../../core/fields/route';
import { quote, writeEquals } from '../../core/filter/write';
import type { LogData } from '../log-data';
import { batchesOf, readRow } from '../rows/row-values';
import type { ReadRow } from '../rows/row-values';
import { ShardText } from '../rows/shard-text';

/** There is one object for each field and value, so traits can be compared and counted by identity. */
export interface Trait {
  field: string;
  value: NonNullable<Value>;
  /** Set for a network or a folder of paths: the field that it is a part of. */
  within?: 'client' | 'path';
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
const LONGEST_VALUE = 500;
const MOST_KEPT_ROWS = 40_000;

// Every incident is set against much the same sample of the log, so its rows are read only once.
const rowTraits = new Map<number, Trait[]>();
const known = new Map<string, Map<Value, Trait>>();

function networksOf(client: string): string[] {
  const four = /^(?:::ffff:)?(\d+\.\d+)\.(\d+)\.\d+$/i.exec(client);
  if (four) return [`${four[1]}.${four[2]}.0/24`, `${four[1]}.0.0/16`];
  if (!client.includes(':') || !ipaddr.IPv6.isValid(client)) return [];
  return [`${new ipaddr.IPv6([...ipaddr.IPv6.parse(client).parts.slice(0, 3), 0, 0, 0, 0, 0])}/48`];
}

function traitsOf({ entry, source }: ReadRow): Trait[] {
  const traits: Trait[] = [];
  const add = (field: string, value: Value, within?: Trait['within']): void => {
    if (value === null || value === '' || (typeof value === 'string' && value.length > LONGEST_VALUE)) return;
    const key = within ? `\0${field}` : field;
    const values = known.get(key) ?? new Map<Value, Trait>();
    const trait = values.get(value) ?? { field, value, within };
    if (values.size === 0) known.set(key, values);
    values.set(value, trait);
    traits.push(trait);
  };
  if (!entry) return traits;
  for (const field of PLAIN_FIELDS) add(field, entry[field]);
  for (const [field, value] of entry.extra) add(field, value);
  add('file', source.file.source.name);
  if (entry.path !== null) {
    add('route', routeOf(entry.path));
    const folder = /^\/[\w.-]+\//.exec(entry.path)?.[0];
    if (folder) add('path', `${folder}*`, 'path');
  }
  if (entry.client !== null)
    for (const network of networksOf(entry.client)) add('network', network, 'client');
  if (entry.message !== null && source.data.fieldIn(source.shard.file, PATTERN))
    add(PATTERN, messagePattern(entry.message));
  return traits;
}

/** The traits of each row of each sample. */
export async function readTraits(data: LogData, samples: number[][]): Promise<Trait[][][]> {
  if (rowTraits.size > MOST_KEPT_ROWS) {
    rowTraits.clear();
    known.clear();
  }
  // In a followed log, the last entry of a shard may have gained lines.
  for (const { firstRow, rows } of data.shards) rowTraits.delete(firstRow + rows - 1);
  const unread = Uint32Array.from(new Set(samples.flat().filter((id) => !rowTraits.has(id)))).sort();
  for (const { shard, rows } of batchesOf(data, unread)) {
    const source = await ShardText.open(data, shard);
    source.expect(rows);
    for (const row of rows) rowTraits.set(source.shard.firstRow + row, traitsOf(readRow(source, row)));
  }
  return samples.map((ids) => ids.map((id) => rowTraits.get(id) ?? []));
}

export const termOf = ({ field, value, within }: Trait): string =>
  within
    ? `${within}:${String(value).includes(':') ? quote(String(value)) : value}`
    : writeEquals(field, value);
