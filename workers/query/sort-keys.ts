import type { Sort } from '../../core/api/queries';
import { columnOf } from '../columns/column';
import type { BuiltColumns } from '../columns/column';
import type { CodedColumn, Column, NumberColumn } from '../columns/column-kinds';
import type { LogData } from '../log-data';
import { compareValues } from './group-keys';
import { visitRows } from './selection';
import type { Selection } from './selection';
import { Tally } from './tally';
import { Workspace } from './workspace';

/** Each row's place among the values that the selection has. */
function ranksOf(data: LogData, selection: Selection, field: string, column: CodedColumn): NumberColumn {
  const ranks = new Float64Array(column.size);
  const used: number[] = [];
  Workspace.use(data, (workspace) => {
    const tally = new Tally(workspace, column.size);
    visitRows(data, selection, (shard, rows) => {
      workspace.select(shard, rows);
      tally.add(column.codes(shard));
    });
    tally.counts().forEach((count, code) => count > 0 && used.push(code));
  });
  const values = used.map((code) => ({ code, value: column.value(code) }));
  values.sort((a, b) => compareValues(field, a.value, b.value));
  let rank = 0;
  values.forEach(({ code, value }, i) => {
    if (i > 0 && value !== values[i - 1].value) rank++;
    ranks[code] = value === null ? NaN : rank;
  });
  return {
    numbers(shard) {
      const numbers = new Float64Array(column.codes(shard));
      for (let row = 0; row < numbers.length; row++) numbers[row] = ranks[numbers[row]];
      return numbers;
    },
  };
}

/** Times for merging files. A row without one stays behind the row above it, or at the top of its file. */
function mergeTimes({ shards }: LogData, count: number): NumberColumn {
  const latest = new Map<number, number>();
  const isTime = (time: number): boolean => !Number.isNaN(time);
  const timed = shards.slice(0, count).filter(({ from, to }) => from <= to);
  for (const { file, columns } of timed)
    if (!latest.has(file)) latest.set(file, columns.time.find(isTime) ?? NaN);
  const before = shards.slice(0, count).map(({ file, columns, from, to }) => {
    const carried = latest.get(file) ?? NaN;
    let last = from <= to ? columns.time.length - 1 : -1;
    while (last >= 0 && !isTime(columns.time[last])) last--;
    if (last >= 0) latest.set(file, columns.time[last]);
    return carried;
  });
  return {
    numbers({ index, columns }) {
      const times = columns.time.slice();
      for (let row = 0; row < times.length; row++)
        if (!isTime(times[row])) times[row] = row ? times[row - 1] : before[index];
      return times;
    },
  };
}

export interface Ordering {
  selection: Selection;
  /** Null merges files by time. */
  sort: Sort | null;
  built: BuiltColumns;
}

/** Rows are in the order of `sign` times their number, with NaN last, and then of their ids. */
export interface SortKeys extends NumberColumn {
  sign: number;
}

let last: { name: string; column: NumberColumn } | null = null;

export async function sortKeys(data: LogData, { selection, sort, built }: Ordering): Promise<SortKeys> {
  const sign = sort?.descending ? -1 : 1;
  const column = sort && ((await columnOf(data, sort.field, built)) as Column);
  if (column && 'numbers' in column) return { ...column, sign };
  // Ranking a million values takes seconds, and a sort in pieces asks for each piece.
  const keys = [...built.values()].map(({ key }) => key);
  const name = JSON.stringify([selection.id, selection.shards, data.revision, sort?.field, keys]);
  if (last?.name !== name) {
    const ranked =
      sort && column ? ranksOf(data, selection, sort.field, column) : mergeTimes(data, selection.shards);
    last = { name, column: ranked };
  }
  return { ...last.column, sign };
}
