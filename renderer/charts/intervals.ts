// Which widths of bucket suit a stretch of time.
import { MOST_BUCKETS } from '../../core/api/queries';
import type { TimeRange } from '../../core/api/queries';
import { DAY, HOUR, MINUTE, startOf, TIME_UNITS, UNIT_MILLIS, zoneNamed } from '../../core/time/zone';
import type { TimeUnit } from '../../core/time/zone';

/** Those that the user may choose. */
export const INTERVALS = [1000, 10_000, MINUTE, 5 * MINUTE, 15 * MINUTE, HOUR, 6 * HOUR, DAY];

/** The range may begin and end inside a bucket. */
export const fitsChart = (step: number, { from, to }: TimeRange): boolean =>
  (to - from) / step + 2 <= MOST_BUCKETS;

/** The unit that was asked for, or else the nearest that gives several bars and not too many. Null if none does. */
export function unitToChart(wanted: TimeUnit, range: TimeRange, zoneName: string): TimeUnit | null {
  const zone = zoneNamed(zoneName);
  const suitable = TIME_UNITS.filter(
    (unit) =>
      startOf(unit, range.from, zone) < startOf(unit, range.to - 1, zone) &&
      (unit === 'day' || fitsChart(UNIT_MILLIS[unit], range)),
  );
  return suitable.find((unit) => UNIT_MILLIS[unit] >= UNIT_MILLIS[wanted]) ?? suitable.at(-1) ?? null;
}
