import type { TimeRange } from '../../core/api/queries';
import { DAY, HOUR, MINUTE, zoneNamed } from '../../core/time/zone';
import { formatClock, formatDay, fullTime } from '../text/times';
import type { Tick } from './chart-model';

const times = (unit: number, ...counts: number[]): number[] => counts.map((count) => count * unit);

const STEPS = [
  ...times(1, 1, 2, 5, 10, 20, 50, 100, 200, 500),
  ...times(1000, 1, 2, 5, 10, 15, 30),
  ...times(MINUTE, 1, 2, 5, 10, 15, 30),
  ...times(HOUR, 1, 2, 3, 6, 12),
  ...times(DAY, 1, 2, 4, 7, 14),
];

const LONGEST_MONTH = 31 * DAY;
const MONTH_STEPS = [1, 2, 3, 6, ...times(12, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000)];

interface TimeTick {
  time: number;
  label: string;
}

/** Months and years differ in length, so their ticks follow the calendar. */
function calendarTicks({ from, to }: TimeRange, least: number, zoneName: string): TimeTick[] {
  const zone = zoneNamed(zoneName);
  const step = MONTH_STEPS.find((months) => months * LONGEST_MONTH >= least) ?? Math.max(...MONTH_STEPS);
  const start = new Date(from + zone.offsetAt(from));
  const ticks = [];
  for (let month = Math.ceil((start.getUTCFullYear() * 12 + start.getUTCMonth()) / step) * step; ;) {
    const time = zone.toInstant(new Date(0).setUTCFullYear(0, month));
    if (!(time < to)) return ticks;
    if (time >= from) ticks.push({ time, label: fullTime(time, zoneName).slice(0, step < 12 ? 7 : 4) });
    month += step;
  }
}

/** At most about `most` instants in the range that are round on the zone's clock. */
export function timeTicks({ from, to }: TimeRange, most: number, zoneName: string): TimeTick[] {
  const zone = zoneNamed(zoneName);
  const least = (to - from) / Math.max(1, most);
  const step = STEPS.find((size) => size >= least);
  if (!step) return calendarTicks({ from, to }, least, zoneName);
  const ticks = [];
  for (let wall = Math.ceil((from + zone.offsetAt(from)) / step) * step; ; wall += step) {
    const time = zone.toInstant(wall);
    if (time >= to) return ticks;
    if (time >= from)
      ticks.push({ time, label: (wall % DAY === 0 ? formatDay : formatClock)(time, zoneName) });
  }
}

/** A label such as `10:00:01` or `Mar 1` names the whole of a bucket this wide. */
const NAMED_WHOLE = [1, 1000, MINUTE, DAY];

/** Ticks for buckets of time. They are no closer than the buckets, since a bar cannot tell finer times. */
export function bucketTicks(from: number, step: number, buckets: number, most: number, zone: string): Tick[] {
  const ticks = timeTicks({ from, to: from + buckets * step }, Math.min(most, buckets), zone);
  const isCentred = NAMED_WHOLE.includes(step) || (step < DAY && ticks.length === buckets);
  return ticks.map(({ time, label }) => ({ at: (time - from) / step + (isCentred ? 0.5 : 0), label }));
}
