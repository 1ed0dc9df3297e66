import type { Value } from '../../core/fields/fields';
import { RAW } from '../../core/filter/tree';
import type { Filter, Test } from '../../core/filter/tree';
import { visitPacked } from '../../store/dictionary';
import { countShared, selectRow } from '../../store/row-bits';
import { readValues } from '../columns/build-column';
import type { BuiltColumns } from '../columns/column';
import type { LogData, ShardView } from '../log-data';
import { beginTurn } from '../pages';
import { ShardText } from '../rows/shard-text';
import { ColumnFilter, everyBit } from './column-filter';
import type { BitTest } from './column-filter';
import { forgetLists, newList } from './row-lists';
import { allRows, expand, placeBits } from './selection';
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

const ofBits = (test: BitTest): RowTest => ({
  cost: 0,
  keep(shard, rows) {
    const isAll = rows.length === shard.rows;
    const wanted = isAll ? everyBit(shard.rows) : new Int32Array(Math.ceil(shard.rows / 32));
    if (!isAll) for (let i = 0; i < rows.length; i++) selectRow(wanted, rows[i]);
    const kept = newList(rows.length);
    return kept.subarray(0, expand(test(shard, wanted), 0, shard.rows, kept));
  },
});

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

async function rowTestOf(data: LogData, filter: Filter, columns: ColumnFilter): Promise<RowTest> {
  const byColumns = await columns.testOf(filter);
  if (byColumns) return ofBits(byColumns);
  const ofText = (cost: number, keep: (source: ShardText, rows: Uint32Array) => Uint32Array): RowTest => ({
    cost,
    keep: async (shard, rows) => keep(await ShardText.open(data, shard), rows),
  });
  if (filter.kind === 'not') return not(await rowTestOf(data, filter.part, columns));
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
    const parts = await Promise.all(filter.parts.map((part) => rowTestOf(data, part, columns)));
    return filter.kind === 'and' ? every(parts) : not(every(parts.map(not)));
  }

  const { field, tests, otherwise } = filter;
  if (otherwise) {
    const own = await rowTestOf(data, { kind: 'field', field, tests }, columns);
    const other = await rowTestOf(data, otherwise, columns);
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

type Selecting = (shard: ShardView) => Int32Array | Promise<Int32Array>;

async function selectingBy(data: LogData, filter: Filter, built: BuiltColumns): Promise<Selecting> {
  const columns = new ColumnFilter(data, built);
  const byColumns = await columns.testOf(filter);
  if (byColumns) return (shard) => byColumns(shard, everyBit(shard.rows));
  const test = await rowTestOf(data, filter, columns);
  return async (shard) => {
    forgetLists();
    const rows = await test.keep(shard, allRows(shard));
    const bits = new Int32Array(Math.ceil(shard.rows / 32));
    for (let i = 0; i < rows.length; i++) selectRow(bits, rows[i]);
    return bits;
  };
}

let current: { job: number; select: Selecting } | null = null;

/** Sets the bits of the rows that the filter keeps in some shards, and counts them. */
export async function filterShards(
  data: LogData,
  { job, filter, built, from, to, bits }: FilterRequest,
): Promise<number> {
  if (current?.job !== job) {
    current = null;
    current = { job, select: await selectingBy(data, filter, built) };
  }
  let count = 0;
  for (const shard of data.shards.slice(from, to)) {
    beginTurn(shard);
    const kept = await current.select(shard);
    placeBits(bits, shard, kept);
    count += countShared(kept, null, 0, shard.rows);
  }
  return count;
}
