import { binOf, halvesOf } from '../../store/aggregate/duration-bins';

const nanosOf = (fraction: number): number => Math.floor(fraction * 1e6 + 0.5);

/**
 * The count, sum and maximum of durations, for each of some groups. Whole milliseconds and nanoseconds are
 * summed apart: sums of integers are exact, so an average does not depend on the order of the rows.
 */
export class DurationTotals {
  /** Four numbers a group, side by side for the cache: count, milliseconds, nanoseconds, maximum. */
  private totals: Float64Array;

  constructor(groups: number) {
    this.totals = new Float64Array(groups * 4);
  }

  reserve(groups: number): void {
    if (this.totals.length >= groups * 4) return;
    const totals = new Float64Array(groups * 8);
    totals.set(this.totals);
    this.totals = totals;
  }

  add(group: number, duration: number): void {
    const { totals } = this;
    const at = group * 4;
    const whole = Math.floor(duration);
    totals[at]++;
    totals[at + 1] += whole;
    if (whole !== duration) totals[at + 2] += nanosOf(duration - whole);
    if (duration > totals[at + 3]) totals[at + 3] = duration;
  }

  /** Adds `rows[from..to)` to one group, and counts them in its bins. */
  addRun(
    group: number,
    bins: Uint32Array,
    durations: Float64Array,
    rows: Uint32Array,
    from: number,
    to: number,
  ): void {
    const halves = halvesOf(durations);
    let count = 0;
    let millis = this.totals[group * 4 + 1];
    let nanos = 0;
    let max = 0;
    for (let i = from; i < to; i++) {
      const row = rows[i];
      const duration = durations[row];
      if (!(duration >= 0)) continue;
      const whole = Math.floor(duration);
      count++;
      millis += whole;
      if (whole !== duration) nanos += nanosOf(duration - whole);
      if (duration > max) max = duration;
      bins[binOf(halves[row * 2 + 1])]++;
    }
    const { totals } = this;
    totals[group * 4] += count;
    totals[group * 4 + 1] = millis;
    totals[group * 4 + 2] += nanos;
    totals[group * 4 + 3] = Math.max(totals[group * 4 + 3], max);
  }

  count(group: number): number {
    return this.totals[group * 4];
  }

  /** NaN for a group without durations, as is `max`. */
  average(group: number): number {
    return (this.totals[group * 4 + 1] + this.totals[group * 4 + 2] / 1e6) / this.count(group);
  }

  max(group: number): number {
    return this.count(group) > 0 ? this.totals[group * 4 + 3] : NaN;
  }
}
