import { derivationOf, deriveFrom, PARSE_STATES } from '../../core/fields/fields';
import type { Value } from '../../core/fields/fields';
import { entryPattern, PATTERN } from '../../core/fields/pattern';
import type { Entry } from '../../formats/entry';
import { shardIndexOf } from '../../store/shard';
import { FLAG_ERROR, FLAG_REPAIRED, FLAG_UNPARSED } from '../kernel/assembly/layout';
import type { LogData, ShardView } from '../log-data';
import type { ShardText } from './shard-text';

/** A row read again in full. */
export interface ReadRow {
  source: ShardText;
  row: number;
  text: string;
  entry: Entry | null;
}

export function readRow(source: ShardText, row: number, text = source.text(row)): ReadRow {
  return { source, row, text, entry: source.entry(row, text) };
}

export const parseStateOf = (flags: number): string => PARSE_STATES[flags & (FLAG_REPAIRED | FLAG_UNPARSED)];

/** The plain way to the value of a field or column, in the rows of one file. */
export function getterOf(name: string, source: ShardText): (read: ReadRow) => Value {
  const field = source.data.fieldIn(source.shard.file, name);
  if (field === null) return ({ entry }) => entry?.extra.get(name) ?? null;
  const derivation = derivationOf(field);
  if (derivation) {
    const get = getterOf(derivation.from, source);
    return (read) => deriveFrom(derivation, get(read));
  }
  switch (field) {
    case PATTERN:
      return ({ entry, text }) => entryPattern(entry ?? { message: text });
    case 'message':
      return ({ entry, text }) => (entry ? entry.message : text);
    case 'error':
      return ({ source, row }) => (source.shard.columns.flags[row] & FLAG_ERROR) !== 0;
    case 'parse':
      return ({ source, row }) => parseStateOf(source.shard.columns.flags[row]);
    case 'file':
      return ({ source }) => source.file.source.name;
    case 'line':
      return ({ source, row }) => source.shard.firstLine + source.shard.columns.line[row] + 1;
  }
  return ({ entry }) => (entry?.[field as keyof Entry] ?? null) as Value;
}

/** Some of the rows that were asked for: those in one shard, in file order, and the place of each in the request. */
export interface RowBatch {
  shard: ShardView;
  rows: Uint32Array;
  places: Uint32Array;
}

/** Visits rows shard by shard, so that each stretch of a file is read once whatever their order. */
export function* batchesOf(data: LogData, ids: Uint32Array): Generator<RowBatch> {
  const places = new Uint32Array(ids.length);
  let sorted = true;
  for (let i = 0; i < ids.length; i++) {
    places[i] = i;
    if (i > 0 && ids[i] < ids[i - 1]) sorted = false;
  }
  if (!sorted) places.sort((a, b) => ids[a] - ids[b]);
  for (let from = 0, to = 0; from < ids.length; from = to) {
    const shard = data.shards[shardIndexOf(data.shards, ids[places[from]])];
    while (to < ids.length && ids[places[to]] < shard.firstRow + shard.rows) to++;
    const part = places.subarray(from, to);
    yield {
      shard,
      rows: part.map((place) => ids[place] - shard.firstRow),
      places: part,
    };
  }
}
