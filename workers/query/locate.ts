import type { LocateTarget } from '../../core/api/queries';
import type { LogData } from '../log-data';
import { visitRows } from './selection';
import type { Selection } from './selection';
import { timeSpanOf } from './summary';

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

/** The id of the selected row that a target names; -1 if there is none. */
export function idOf(
  data: LogData,
  selection: Selection,
  target: Exclude<LocateTarget, { error: string } | { id: number }>,
): number {
  if ('time' in target) return rowAtTime(data, selection, target.time);
  const file =
    target.file === undefined ? 0 : data.files.findIndex(({ source }) => source.name === target.file);
  return rowAtLine(data, selection, file, target.line);
}
