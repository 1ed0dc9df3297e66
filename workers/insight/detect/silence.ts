// A silence is told by the entries on either side of it, and not by bins: those at its ends are partly full.
import type { TimeRange } from '../../../core/api/queries';
import { total } from './counts';
import type { Bins, Departure, Series } from './counts';

const SECOND = 1000;

/** The whole seconds without entries around some empty bins. */
export function gapAround({ earliest, latest, from: start, step }: Series, { from, to }: Bins): TimeRange {
  const last = from > 0 ? Math.floor(latest[from - 1] / SECOND) * SECOND + SECOND : start;
  const next = to < earliest.length ? Math.floor(earliest[to] / SECOND) * SECOND : start + to * step;
  return { from: last, to: next };
}

/** The gap that a drop in traffic comes down to; null where a trickle went on. */
export function silenceIn(series: Series, drop: Departure): TimeRange | null {
  const { entries, covered } = series;
  let gap = { from: drop.from, to: drop.from };
  for (let from = drop.from, bin = from; bin < drop.to; bin++) {
    if (entries[bin] > 0) from = bin + 1;
    else if (bin + 1 - from > gap.to - gap.from) gap = { from, to: bin + 1 };
  }
  const [width, beside] = [drop.to - drop.from, drop.to - drop.from - (gap.to - gap.from)];
  const isOrdinaryBeside = total(entries, drop.from, drop.to) >= (0.35 * drop.expected * beside) / width;
  if (gap.to === gap.from || (beside > 2 && !isOrdinaryBeside)) return null;
  while (gap.from > 0 && entries[gap.from - 1] === 0) gap.from--;
  while (gap.to < entries.length && entries[gap.to] === 0) gap.to++;
  return covered.subarray(gap.from, gap.to).includes(0) ? null : gapAround(series, gap);
}
