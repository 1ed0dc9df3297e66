// The SQL versions of store/aggregate/duration-bins.ts and duration-totals.ts, so that both engines give the very same figures.
import type { DurationStats } from '../../core/api/queries';
import * as B from '../../store/aggregate/duration-bins';

// Where the logarithm rounds to the wrong side of a power of two, the second term makes up for it.
const EXPONENT = 'floor(log2(duration))';
const STEPS = `(${EXPONENT} - 1) * ${B.PER_DOUBLING} + floor(duration * ${B.PER_DOUBLING} * pow(2, -${EXPONENT}))`;

/** A row's bin, or null. */
export const BIN = `int(CASE
  WHEN duration >= 1024 THEN IF(duration >= 1099511627776, ${B.BIN_COUNT - 1}, ${STEPS} + ${B.FIRST_LONG_BIN - 10 * B.PER_DOUBLING})
  WHEN duration >= 128 THEN floor(duration) + ${B.FIRST_WHOLE_BIN - 128}
  WHEN duration >= ${2 ** B.SMALLEST_EXPONENT}D THEN ${STEPS} + ${-B.SMALLEST_EXPONENT * B.PER_DOUBLING}
  WHEN duration >= 0 THEN 0 END)`;

/** What each row adds to the sums from which an average comes. They are of whole numbers, so their order is no matter. */
export const DURATION_SUMS = {
  timed: 'int(duration IS NOT NULL)',
  millis: 'IF(duration < 9e15, double(floor(duration)), duration)',
  nanos: 'IF(duration < 9e15, double(floor((duration - floor(duration)) * 1e6 + 5e-1)), 0D)',
};

export const AVERAGE = '(millis + nanos / 1e6) / nullif(timed, 0)';

export const PERCENTS = [50, 95, 99] as const;

const rankOf = (percent: number): string => `(${percent} * timed + 99) div 100`;

/** The bin of a percentile, from a group's `bins`: a sorted list of each `bin` with its `size`. */
export const percentileBin = (percent: number): string =>
  `aggregate(bins, named_struct('below', 0L, 'bin', 0), (seen, next) ->
    IF(seen.below >= ${rankOf(percent)}, seen, named_struct('below', seen.below + next.size, 'bin', next.bin))).bin`;

/** The percentile itself, from its column `bin50` or the like. It is long, and needed only to sort by. */
export function percentileValue(percent: number): string {
  const values = Array.from({ length: B.BIN_COUNT }, (_, bin) => B.binValue(bin)).join();
  const ofBin = `CAST(split('${values}', ',') AS ARRAY<DOUBLE>)[bin${percent}]`;
  return `IF(${rankOf(percent)} = timed, max, least(max, ${ofBin}))`;
}

/** From the columns `timed`, `max` and `bin50` to `bin99`. */
export function percentilesIn(
  totals: Record<string, number | null>,
): Pick<DurationStats, 'p50' | 'p95' | 'p99'> | null {
  const { timed, max } = totals;
  return timed ? B.percentiles(timed, max ?? 0, (_, percent) => totals[`bin${percent}`] ?? 0) : null;
}
