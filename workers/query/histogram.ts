import type { HistogramBar } from '../../core/api/queries';
import { BIN_COUNT, binOf, binStart, halvesOf } from '../../store/aggregate/duration-bins';
import { BAR_COUNT, barsOf, EDGES } from '../../store/aggregate/histogram-bars';
import type { LogData } from '../log-data';
import { visitRows } from './selection';
import type { Selection } from './selection';

let barOfBin: Uint8Array | null = null;

function barsByBin(): Uint8Array {
  let bar = 0;
  return new Uint8Array(BIN_COUNT).map((_, bin) => {
    while (binStart(bin) >= EDGES[bar + 1]) bar++;
    return bar;
  });
}

function addDurations(
  counts: Uint32Array,
  bars: Uint8Array,
  durations: Float64Array,
  rows: Uint32Array,
): void {
  const halves = halvesOf(durations);
  for (let i = 0; i < rows.length; i++) {
    const duration = durations[rows[i]];
    if (!(duration >= 0)) continue;
    // An edge may fall inside a bin.
    const bar = bars[binOf(halves[rows[i] * 2 + 1])];
    counts[duration < EDGES[bar + 1] ? bar : bar + 1]++;
  }
}

export function histogramOf(data: LogData, selection: Selection): HistogramBar[] {
  const bars = (barOfBin ??= barsByBin());
  const counts = new Uint32Array(BAR_COUNT);
  visitRows(data, selection, ({ columns }, rows) => addDurations(counts, bars, columns.duration, rows));
  return barsOf(counts);
}
