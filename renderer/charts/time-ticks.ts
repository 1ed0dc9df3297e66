import type { TimeRange } from '../../core/api/queries';
import { DAY, HOUR, MINUTE, zoneNamed } from '../../core/time/zone';
import { formatClock, formatDay, fullTime } from '../text/times';

const times = (unit: number, ...counts: number[]): number[] => counts.map((count) => count * unit);

const STEPS = [
  ...times(1, 1, 2, 5, 10, 20, 50, 100, 200, 500),
  ...times(1000, 1, 2, 5, 10, 15, 30),
  ...times(MINUTE, 1, 2, 5, 10, 15, 30),
  ...times(HOUR, 1, 2, 3, 6, 12),
  ...times(DAY, 1, 2, 4, 7, 14, 28, 91, 182, 365),
];

/** At most about `most` instants in the range that are round on the zone's clock. */
export function timeTicks(
  { from, to }: TimeRange,
  most: number,
  zoneName: string,
): { time: number; label: string }[] {
  const zone = zoneNamed(zoneName);
  const least = (to - from) / Math.max(1, most);
  const step = STEPS.find((size) => size >= least) ?? Math.ceil(least / (365 * DAY)) * 365 * DAY;
  const ticks = [];
  for (let wall = Math.ceil((from + zone.offsetAt(from)) / step) * step; ; wall += step) {
    const time = zone.toInstant(wall);
    if (time >= to) return ticks;
    const day = step >= 91 * DAY ? fullTime(time, zoneName).slice(0, 7) : formatDay(time, zoneName);
    if (time >= from) ticks.push({ time, label: wall % DAY === 0 ? day : formatClock(time, zoneName) });
  }
}
