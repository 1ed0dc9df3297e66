import type { Value } from '../../core/fields/fields';
import { LEVELS } from '../../core/fields/levels';
import { isTimeUnit, MINUTE, startOf, zoneNamed } from '../../core/time/zone';
import type { TimeUnit, Zone } from '../../core/time/zone';
import { columnOf } from '../columns/column';
import type { BuiltColumns } from '../columns/column';
import type { CodedColumn, Column, NumberColumn } from '../columns/column-kinds';
import { Numbering } from '../columns/numbering';
import type { LogData, ShardView } from '../log-data';
import type { Part } from './aggregate';

/** Numbers the groups that rows fall into. */
export interface GroupKeys {
  /** Where the groups are the values of one coded column. */
  column?: CodedColumn;
  /** Group numbers so far are below this. */
  size(): number;
  /** Writes the group of `rows[i]` to `groups[i]`. */
  assign(shard: ShardView, rows: Uint32Array, groups: Uint32Array): void;
  key(group: number): Value[];
  /** Whether the key lacks a value, told without decoding it. */
  isMissing(group: number): boolean;
  /** Each worker numbers groups in its own way. These give the groups as lists that all can read, one for each field. */
  toShared(groups: Uint32Array): Part;
  /** Takes its lists off the front. */
  fromShared(lists: Part): Uint32Array;
}

function codedKeys(column: CodedColumn): GroupKeys {
  const { merged } = column;
  return {
    column,
    size: () => merged?.values.length ?? column.size,
    assign(shard, rows, groups) {
      const codes = column.codes(shard);
      if (rows.length === codes.length) groups.set(codes);
      else for (let i = 0; i < rows.length; i++) groups[i] = codes[rows[i]];
      merged?.renumber(groups, rows.length);
    },
    key: (group) => [merged ? merged.values[group] : column.value(group)],
    isMissing: (group) => (merged ? merged.values[group] === null : group === 0),
    toShared: (groups) => [merged ? groups.map((group) => merged.codes[group]) : groups.slice()],
    fromShared(lists) {
      const groups = new Uint32Array(lists.shift() ?? []);
      merged?.renumber(groups, groups.length);
      return groups;
    },
  };
}

/** Groups numbers by a key that is the same all through each stretch of `width`; with 0, by themselves. */
function numberKeys(column: NumberColumn, width: number, keyOf: (number: number) => number): GroupKeys {
  const numbering = new Numbering<number>();
  const groupOf = (number: number): number => numbering.numberOf(Number.isNaN(number) ? NaN : keyOf(number));
  return {
    size: () => numbering.values.length,
    assign(shard, rows, groups) {
      const numbers = column.numbers(shard);
      for (let i = 0; i < rows.length;) {
        const number = numbers[rows[i]];
        const from = width > 0 ? Math.floor(number / width) * width : NaN;
        groups[i] = groupOf(number);
        i = extendRun(numbers, rows, groups, i, from, from + width);
      }
    },
    key: (group) => [Number.isNaN(numbering.values[group]) ? null : numbering.values[group]],
    isMissing: (group) => Number.isNaN(numbering.values[group]),
    toShared: (groups) => [Float64Array.from(groups, (group) => numbering.values[group])],
    fromShared: (lists) => Uint32Array.from(lists.shift() ?? [], (key) => numbering.numberOf(key)),
  };
}

/** Gives the group of `rows[first]` to the rows after it that are in its range, and returns the index of the next. */
function extendRun(
  numbers: Float64Array,
  rows: Uint32Array,
  groups: Uint32Array,
  first: number,
  from: number,
  to: number,
): number {
  const group = groups[first];
  let i = first + 1;
  while (i < rows.length && numbers[rows[i]] >= from && numbers[rows[i]] < to) groups[i++] = group;
  return i;
}

function timeKeys(unit: TimeUnit, zone: Zone): GroupKeys {
  // Offsets are multiples of a quarter of an hour, so no hour or day begins inside one.
  const quarter = 15 * MINUTE;
  const width = unit === 'minute' || zone.offsetAt(Date.now()) % quarter !== 0 ? MINUTE : quarter;
  const keyOf = (time: number): number => startOf(unit, time, zone);
  const keys = numberKeys({ numbers: ({ columns }) => columns.time }, width, keyOf);
  return {
    ...keys,
    assign(shard, rows, groups) {
      // Most shards lie within one day or hour.
      const isOne = shard.allTimed && keyOf(shard.from) === keyOf(shard.to);
      keys.assign(shard, isOne ? rows.subarray(0, 1) : rows, groups);
      if (isOne) groups.fill(groups[0], 1, rows.length);
    },
  };
}

function pairKeys(first: GroupKeys, second: GroupKeys): GroupKeys {
  const numbering = new Numbering<number>();
  const BASE = 2 ** 26;
  const pair = (groups: Uint32Array, others: Uint32Array): Uint32Array => {
    if (Math.max(first.size(), second.size()) > BASE)
      throw new RangeError('Too many distinct values to group by two fields');
    for (let i = 0; i < others.length; i++) groups[i] = numbering.numberOf(groups[i] * BASE + others[i]);
    return groups;
  };
  return {
    size: () => numbering.values.length,
    assign(shard, rows, groups) {
      const others = new Uint32Array(rows.length);
      first.assign(shard, rows, groups);
      second.assign(shard, rows, others);
      pair(groups, others);
    },
    toShared: (groups) => [
      ...first.toShared(groups.map((group) => Math.floor(numbering.values[group] / BASE))),
      ...second.toShared(groups.map((group) => numbering.values[group] % BASE)),
    ],
    fromShared: (lists) => pair(first.fromShared(lists), second.fromShared(lists)),
    key(group) {
      const pair = numbering.values[group];
      return [...first.key(Math.floor(pair / BASE)), ...second.key(pair % BASE)];
    },
    isMissing(group) {
      const pair = numbering.values[group];
      return first.isMissing(Math.floor(pair / BASE)) || second.isMissing(pair % BASE);
    },
  };
}

const keysOfColumn = (column: Column): GroupKeys =>
  'numbers' in column ? numberKeys(column, 0, (number) => number) : codedKeys(column);

export async function groupKeys(
  data: LogData,
  by: string[],
  zone: string,
  built: BuiltColumns,
): Promise<GroupKeys> {
  const keysOf = async (field: string): Promise<GroupKeys> =>
    isTimeUnit(field)
      ? timeKeys(field, zoneNamed(zone))
      : keysOfColumn((await columnOf(data, field, built)) as Column);
  return (await Promise.all(by.map(keysOf))).reduce(pairKeys);
}

const TYPE_ORDER: Record<string, number> = { boolean: 0, number: 1, string: 2, object: 3 };

/** Flags, then numbers, then text by code unit, then missing values. Levels go by severity. */
export function compareValues(field: string, a: Value, b: Value): number {
  if (a === b) return 0;
  if (typeof a !== typeof b) return TYPE_ORDER[typeof a] - TYPE_ORDER[typeof b];
  if (field === 'level')
    return (LEVELS as readonly Value[]).indexOf(a) - (LEVELS as readonly Value[]).indexOf(b);
  return (a as string) < (b as string) ? -1 : 1;
}
