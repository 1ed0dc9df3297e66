import type { FindQuery, Found, LocateTarget } from '../../core/api/queries';
import { isSelected } from '../../store/row-bits';
import type { LogData } from '../log-data';
import { visitRows } from './selection';
import type { Selection } from './selection';
import { timeSpanOf } from './summary';

/** The results of a query: which rows, and their ids in order. Null ids are every row in file order. */
export interface Results {
  selection: Selection;
  ids: Uint32Array | null;
  /** Where rows around the matches are listed too: the bits of the matches, and of the rows that follow a break. */
  context?: { matches: Int32Array; afterBreaks: Int32Array };
}

/** The first selected row at or after an instant, or else the latest. */
function rowAtTime(data: LogData, selection: Selection, instant: number): number {
  const { to: latest } = timeSpanOf(data, selection);
  const wanted = Math.min(instant, latest);
  let best = { id: -1, time: Infinity };
  visitRows(data, selection, ({ columns: { time }, from, to, firstRow }, rows) => {
    if (to < wanted || from >= best.time) return;
    for (let i = 0; i < rows.length; i++) {
      if (time[rows[i]] >= wanted && time[rows[i]] < best.time)
        best = { id: firstRow + rows[i], time: time[rows[i]] };
    }
  });
  return best.id;
}

/** The selected row that holds a line of a file, or else the nearest. */
function rowAtLine(data: LogData, selection: Selection, file: number, line: number): number {
  let best = { id: -1, distance: Infinity };
  visitRows(data, selection, (shard, rows) => {
    if (shard.file !== file) return;
    const lineOf = (row: number): number => {
      const after = data.shards[shard.index + 1];
      if (row < shard.rows) return shard.firstLine + shard.columns.line[row] + 1;
      return after?.file === file ? after.firstLine + after.columns.line[0] + 1 : Infinity;
    };
    let low = 0;
    for (let high = rows.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (lineOf(rows[middle]) <= line) low = middle;
      else high = middle - 1;
    }
    for (const row of rows.subarray(low, low + 2)) {
      const distance = lineOf(row) <= line && line < lineOf(row + 1) ? 0 : Math.abs(line - lineOf(row));
      if (distance < best.distance) best = { id: shard.firstRow + row, distance };
    }
  });
  return best.id;
}

function idOf(data: LogData, selection: Selection, target: Exclude<LocateTarget, { error: string }>): number {
  if ('id' in target) return target.id;
  if ('time' in target) return rowAtTime(data, selection, target.time);
  const file =
    target.file === undefined ? 0 : data.files.findIndex(({ source }) => source.name === target.file);
  return rowAtLine(data, selection, file, target.line);
}

/** The first position from `first` on, in the direction of `step`, whose row is a sought one. */
function nearestOf(
  { selection, ids }: Results,
  { bits }: Selection,
  first: number,
  step: number,
): number | null {
  const start = step > 0 ? Math.max(first, 0) : Math.min(first, selection.count - 1);
  for (let position = start; position >= 0 && position < selection.count; position += step) {
    if (isSelected(bits, ids ? ids[position] : position)) return position;
  }
  return null;
}

export function locateRow(
  data: LogData,
  results: Results,
  target: LocateTarget,
  errors: Selection,
): number | null {
  if ('error' in target) {
    const step = target.error === 'next' ? 1 : -1;
    return nearestOf(results, errors, target.position + step, step);
  }
  const { selection, ids } = results;
  const id = idOf(data, selection, target);
  const position = ids ? ids.indexOf(id) : id;
  return position >= 0 && position < selection.count ? position : null;
}

function countBits(bits: Int32Array, from: number, to: number): number {
  let count = 0;
  for (let index = from >>> 5; index * 32 < to; index++) {
    let word = bits[index];
    if (index * 32 < from) word &= -1 << from;
    if (to - index * 32 < 32) word &= ~(-1 << to);
    for (; word !== 0; word &= word - 1) count++;
  }
  return count;
}

function countIds(bits: Int32Array, ids: Uint32Array): number {
  let count = 0;
  for (let i = 0; i < ids.length; i++) count += (bits[ids[i] >>> 5] >>> ids[i]) & 1;
  return count;
}

function countAmong({ ids }: Results, { bits }: Selection, from: number, to: number): number {
  if (!bits) return to - from;
  return ids ? countIds(bits, ids.subarray(from, to)) : countBits(bits, from, to);
}

/** The number of sought rows in each equal stretch of the results. */
export function countInSlices(results: Results, slices: number, sought: Selection): number[] {
  const startOf = (slice: number): number => Math.ceil((slice * results.selection.count) / slices);
  return Array.from({ length: slices }, (_, slice) =>
    countAmong(results, sought, startOf(slice), startOf(slice + 1)),
  );
}

export function findRow(
  results: Results,
  sought: Selection,
  from: number,
  direction: FindQuery['direction'],
  slices: number,
): Found {
  const marks = countInSlices(results, slices, sought);
  const step = direction === 'next' ? 1 : -1;
  const position =
    nearestOf(results, sought, from, step) ?? nearestOf(results, sought, -step * Infinity, step);
  if (position === null) return { count: 0, nearest: null, marks };
  const above = countAmong(results, sought, 0, position);
  const count = above + countAmong(results, sought, position, results.selection.count);
  return { count, nearest: { position, ordinal: above + 1 }, marks };
}
