// What each bin would hold if nothing were wrong. All of it rests on medians, which an incident cannot drag along.
import { DAY, HOUR, MINUTE } from '../../../core/time/zone';
import { total } from './counts';
import type { Counts, Series } from './counts';
import { ascending, quantile } from '../statistics';

/** Gives the expected count of each bin, learnt from the bins that are marked usable. 0 is "no idea". */
export type Baseline = (usable: Uint8Array) => Float64Array;

/** The mean of each block of bins; NaN for one that is mostly unusable. */
function blockMeans(counts: Counts, usable: Uint8Array, size: number): number[] {
  const means = [];
  for (let from = 0; from < counts.length; from += size) {
    let [sum, bins] = [0, 0];
    for (let bin = from; bin < Math.min(counts.length, from + size); bin++) {
      sum += counts[bin] * usable[bin];
      bins += usable[bin];
    }
    means.push(bins * 2 >= size ? sum / bins : NaN);
  }
  return means;
}

const known = (values: number[]): Float64Array => ascending(values.filter((value) => value >= 0));

function spreadOut(means: number[], size: number, covered: Uint8Array): Float64Array {
  const expected = new Float64Array(covered.length);
  for (let bin = 0; bin < expected.length; bin++)
    expected[bin] = means[Math.floor(bin / size)] * covered[bin];
  return expected;
}

const MOST_BLOCKS = 48;

/** A steady share of the entries. Stretches far above the median share are left out of it. */
export function steadyShare(counts: Counts, among: Counts): Baseline {
  return (usable) => {
    const size = Math.ceil(counts.length / MOST_BLOCKS);
    const [parts, wholes] = [blockMeans(counts, usable, size), blockMeans(among, usable, size)];
    const median = quantile(known(parts.map((part, at) => part / wholes[at])), 0.5);
    let [part, whole] = [1, 1];
    wholes.forEach((mean, at) => {
      if (!(parts[at] * size <= 3 * median * mean * size + 5)) return;
      part += parts[at] * size;
      whole += mean * size;
    });
    const expected = new Float64Array(among);
    for (let bin = 0; bin < expected.length; bin++) expected[bin] *= part / whole;
    return expected;
  };
}

const REACH_BLOCKS = 9;
const LEAST_IN_BLOCK = 12;

/** The running median of the traffic around, which follows the day's rise and fall, and lasting steps. */
export function trafficAround(
  { entries, covered, step }: Series,
  hours: number,
  counts = entries,
  share = 0.5,
): Baseline {
  const reach = Math.min((hours * HOUR) / 2 / step, entries.length * 0.6);
  const size = Math.ceil(Math.max(reach / REACH_BLOCKS, (LEAST_IN_BLOCK * total(covered)) / total(entries)));
  return (usable) => {
    const means = blockMeans(counts, usable, size);
    const medians = means.map((_, at) =>
      quantile(known(means.slice(Math.max(0, at - REACH_BLOCKS), at + REACH_BLOCKS + 1)), share),
    );
    return spreadOut(medians, size, covered);
  };
}

/** The most, or the least, traffic at this time on the days around: the measure for what lasts for hours. */
export function trafficOnOtherDays({ entries, covered, step }: Series, extreme: 'most' | 'least'): Baseline {
  const size = Math.ceil((30 * MINUTE) / step);
  return (usable) => {
    const means = blockMeans(entries, usable, size);
    const extremes = means.map((_, at) => {
      const others = [];
      for (let days = -7; days <= 7; days++)
        if (days !== 0) others.push(means[at + Math.round((days * DAY) / step / size)]);
      const sorted = known(others);
      return sorted.length < 2 ? 0 : quantile(sorted, extreme === 'most' ? 1 : 0);
    });
    return spreadOut(extremes, size, covered);
  };
}
