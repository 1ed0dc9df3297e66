import type { Value } from '../../core/fields/fields';
import { rangeOf } from '../../core/filter/number-range';
import { RAW } from '../../core/filter/tree';
import type { Filter, Test } from '../../core/filter/tree';
import { visitPacked } from '../../store/dictionary';
import { readValues } from '../columns/build-column';
import { columnOf } from '../columns/column';
import type { BuiltColumns } from '../columns/column';
import type { CodedColumn, NumberColumn } from '../columns/column-kinds';
import type { LogData, ShardView } from '../log-data';
import { ShardText } from '../rows/shard-text';
import { forgetLists, newList } from './row-lists';
import { allRows, selectRows } from './selection';
import { searchForTexts } from './text-needles';
import { searchRows } from './text-search';
import type { Search } from './text-search';
import { valueTest } from './value-tests';

/** Keeps some of a shard's rows. Lists of rows are in order, and are never changed. */
interface RowTest {
  /** 0: reads only columns. 1: searches text. 2: decodes it. 3: parses it. Cheap tests go first. */
  cost: number;
  keep(shard: ShardView, rows: Uint32Array): Uint32Array | Promise<Uint32Array>;
}

function without(rows: Uint32Array, others: Uint32Array): Uint32Array {
  if (others.length === 0) return rows;
  const kept = newList(rows.length - others.length);
  for (let i = 0, other = 0, count = 0; count < kept.length; i++) {
    if (other < others.length && rows[i] === others[other]) other++;
    else kept[count++] = rows[i];
  }
  return kept;
}

const not = (test: RowTest): RowTest => ({
  cost: test.cost,
  keep: async (shard, rows) => without(rows, await test.keep(shard, rows)),
});

function every(tests: RowTest[]): RowTest {
  const ordered = [...tests].sort((a, b) => a.cost - b.cost);
  return {
    cost: ordered.at(-1)?.cost ?? 0,
    async keep(shard, rows) {
      for (const test of ordered) if (rows.length > 0) rows = await test.keep(shard, rows);
      return rows;
    },
  };
}

const FAILS = 2;
const PASSES = 3;

/** Goes on until a row's code has no verdict yet. `ends` holds how many rows have been seen, and how many kept. */
function keepKnown(
  verdicts: Uint8Array,
  codes: Uint32Array,
  rows: Uint32Array,
  kept: Uint32Array,
  ends: Uint32Array,
): void {
  let i = ends[0];
  let count = ends[1];
  for (; i < rows.length; i++) {
    const verdict = verdicts[codes[rows[i]]];
    if (verdict === 0) break;
    kept[count] = rows[i];
    count += verdict & 1;
  }
  ends[0] = i;
  ends[1] = count;
}

function codedRowTest(column: CodedColumn, passes: (value: Value) => boolean): RowTest {
  const verdicts = new Uint8Array(column.size);
  const keep = (shard: ShardView, rows: Uint32Array): Uint32Array => {
    const narrow = column.codes(shard);
    const codes = narrow instanceof Uint32Array ? narrow : newList(narrow.length);
    if (codes !== narrow) codes.set(narrow);
    const kept = newList(rows.length);
    const ends = new Uint32Array(2);
    for (;;) {
      keepKnown(verdicts, codes, rows, kept, ends);
      if (ends[0] === rows.length) return kept.subarray(0, ends[1]);
      const code = codes[rows[ends[0]]];
      verdicts[code] = passes(column.value(code)) ? PASSES : FAILS;
    }
  };
  return { cost: 0, keep };
}

function rowsBetween(numbers: Float64Array, rows: Uint32Array, low: number, high: number): Uint32Array {
  const kept = newList(rows.length);
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    const number = numbers[rows[i]];
    kept[count] = rows[i];
    count += +(number >= low) & +(number <= high);
  }
  return kept.subarray(0, count);
}

function numberRowTest(column: NumberColumn, field: string, tests: Test[]): RowTest {
  const range = tests.length === 1 ? rangeOf(tests[0]) : null;
  const passes = valueTest(field, tests);
  const keep = (shard: ShardView, rows: Uint32Array): Uint32Array => {
    const numbers = column.numbers(shard);
    if (!range) return rows.filter((row) => !Number.isNaN(numbers[row]) && passes(numbers[row]));
    const [low, high] = range;
    if (field === 'time' && (shard.to < low || shard.from > high)) return rows.subarray(0, 0);
    return rowsBetween(numbers, rows, low, high);
  };
  return { cost: 0, keep };
}

/** For a field that has no column. */
function rowsWithValue(
  source: ShardText,
  rows: Uint32Array,
  field: string,
  passes: (value: Value) => boolean,
): Uint32Array {
  const ids = new Uint32Array(rows.length);
  const passing = new Uint8Array(rows.length + 1);
  visitPacked(readValues(source, rows, field, ids), (value, id) => (passing[id] = +passes(value)));
  return rows.filter((_, i) => passing[ids[i]]);
}

async function searchOfRaw(tests: Test[], passes: Search['passes']): Promise<Search> {
  if (!tests.every((test) => test.is === 'regex')) return { lists: [], areEnough: false, passes };
  // The parser is loaded only for those who need it.
  return { ...(await import('./regex-needles')).needlesOf(tests), passes };
}

async function rowTestOf(data: LogData, filter: Filter, built: BuiltColumns): Promise<RowTest> {
  const ofText = (cost: number, keep: (source: ShardText, rows: Uint32Array) => Uint32Array): RowTest => ({
    cost,
    keep: async (shard, rows) => keep(await ShardText.open(data, shard), rows),
  });
  if (filter.kind === 'not') return not(await rowTestOf(data, filter.part, built));
  const containing = (texts: string[]): RowTest => {
    const searches: Partial<Record<ShardView['text'], Search>> = {};
    return ofText(1, (source, rows) => {
      const kind = source.shard.text;
      return searchRows(source, rows, (searches[kind] ??= searchForTexts(texts, kind)));
    });
  };
  if (filter.kind === 'contains') return containing([filter.text]);
  if (filter.kind !== 'field') {
    const texts = filter.parts.flatMap((part) => (part.kind === 'contains' ? part.text : []));
    if (filter.kind === 'or' && texts.length === filter.parts.length) return containing(texts);
    const parts = await Promise.all(filter.parts.map((part) => rowTestOf(data, part, built)));
    return filter.kind === 'and' ? every(parts) : not(every(parts.map(not)));
  }

  const { field, tests, otherwise } = filter;
  if (otherwise) {
    const own = await rowTestOf(data, { kind: 'field', field, tests }, built);
    const other = await rowTestOf(data, otherwise, built);
    return {
      cost: own.cost,
      keep: (shard, rows) => (data.fieldIn(shard.file, field) ? other : own).keep(shard, rows),
    };
  }
  const passes = valueTest(field, tests);
  if (field === RAW) {
    const search = await searchOfRaw(tests, passes);
    return ofText(2, (source, rows) => searchRows(source, rows, search));
  }
  const column = await columnOf(data, field, built);
  if (column) return 'codes' in column ? codedRowTest(column, passes) : numberRowTest(column, field, tests);
  await data.prepare([field]);
  return ofText(3, (source, rows) => rowsWithValue(source, rows, field, passes));
}

export interface FilterRequest {
  /** The same for all requests that make one selection, so that they share what was learnt of each value. */
  job: number;
  filter: Filter;
  built: BuiltColumns;
  from: number;
  to: number;
  bits: Int32Array;
}

let current: { job: number; test: RowTest } | null = null;

/** Sets the bits of the rows that the filter keeps in some shards, and counts them. */
export async function filterShards(
  data: LogData,
  { job, filter, built, from, to, bits }: FilterRequest,
): Promise<number> {
  if (current?.job !== job) current = { job, test: await rowTestOf(data, filter, built) };
  let count = 0;
  for (const shard of data.shards.slice(from, to)) {
    forgetLists();
    const rows = await current.test.keep(shard, allRows(shard));
    selectRows(bits, shard, rows);
    count += rows.length;
  }
  return count;
}
