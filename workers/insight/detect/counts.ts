// All that this folder knows of a log: counts in equal bins of time. Nothing here reads a row, so the counts
// may come from any engine.
import type { Symptom } from '../../../core/api/insight';
import type { TimeRange } from '../../../core/api/queries';

export type Counts = Uint32Array | Uint8Array;

/** The counts of one source: the files of requests, or the others. Bin `i` begins at `from + i * step`. */
export interface Series {
  from: number;
  step: number;
  isRequests: boolean;
  /** 0 where files do not cover the whole bin, so that a gap between files is no silence. */
  covered: Uint8Array;
  entries: Uint32Array;
  /** The times of the bin's first and last entry; infinite without one. */
  earliest: Float64Array;
  latest: Float64Array;
  /** A status of 500 or more, or a level of error or worse. */
  failures: Uint32Array;
  warnings: Uint32Array;
  /** A 4xx status. */
  clientErrors: Uint32Array;
  /** The entries of the bin's busiest client. */
  busiest: Uint32Array;
  /** Those of each of the few clients that have a large share of the whole log. */
  heavyClients: Uint32Array[];
  /** The entries that have a duration, and those that took at least each of some rising limits. */
  timed: Uint32Array;
  slow: { limit: number; counts: Uint32Array }[];
  /** The entries that are slow for their route. */
  overLimit: Uint32Array;
}

/** Bins from `from` up to `to`. */
export interface Bins {
  from: number;
  to: number;
}

export interface Departure extends Bins {
  count: number;
  expected: number;
}

/** A symptom, with what it takes to group and rank it. */
export interface Finding {
  series: Series;
  symptom: Symptom;
  /** In standard deviations. */
  evidence: number;
  /** In failed requests, or what is as bad. */
  impact: number;
  /** For slow entries: the least duration. Without it, each route has its own. */
  limit?: number;
  /** It makes no incident, and is told only with one that began at the same time. */
  isAside?: boolean;
}

export const timesOf = ({ from, step }: Series, bins: Bins): TimeRange => ({
  from: from + bins.from * step,
  to: from + bins.to * step,
});

export const binOf = ({ from, step }: Series, time: number): number => Math.floor((time - from) / step);

export function total(counts: ArrayLike<number>, from = 0, to = counts.length): number {
  let sum = 0;
  for (let bin = Math.max(0, from); bin < Math.min(to, counts.length); bin++) sum += counts[bin];
  return sum;
}

export type Sum = (from: number, to: number) => number;

/** Sums over any bins in constant time. Bins count where `only` is above 0. */
export function running(values: ArrayLike<number>, only: ArrayLike<number>): Sum {
  const sums = new Float64Array(values.length + 1);
  for (let bin = 0; bin < values.length; bin++) sums[bin + 1] = sums[bin] + (only[bin] > 0 ? values[bin] : 0);
  return (from, to) => sums[to] - sums[from];
}

export const overlap = (a: Bins, b: Bins): number => Math.min(a.to, b.to) - Math.max(a.from, b.from);

const LARGEST_CLUMP = 6;

/** How many entries come at once, judged from the bins that are expected to hold few. No one bin may weigh much. */
export function clumpOf(counts: Counts, usable: Uint8Array, expectedIn: (bin: number) => number): number {
  let [squares, sum] = [0, 0];
  for (let bin = 0; bin < counts.length; bin++) {
    const expected = usable[bin] ? expectedIn(bin) : 0;
    if (!(expected > 0 && expected < LARGEST_CLUMP / 2)) continue;
    squares += Math.min(counts[bin] - expected, LARGEST_CLUMP) ** 2;
    sum += Math.min(counts[bin], LARGEST_CLUMP);
  }
  return Math.max(1, squares / Math.max(1, sum));
}
