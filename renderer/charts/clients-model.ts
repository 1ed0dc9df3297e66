import { MOST_BUCKETS } from '../../core/api/queries';
import type { Group, TimeRange } from '../../core/api/queries';
import { endOf, UNIT_MILLIS, zoneNamed } from '../../core/time/zone';
import type { TimeUnit } from '../../core/time/zone';
import { narrowToTime } from '../actions/navigation';
import type { OpenLog } from '../state/open-log';
import { formatDay, formatRange } from '../text/times';
import { COUNTS } from './chart-model';
import type { ChartModel, Tick } from './chart-model';
import { bucketTicks } from './time-ticks';

function spacedTicks(count: number, most: number, tickAt: (bucket: number) => Tick): Tick[] {
  const every = Math.ceil(count / Math.max(1, most));
  return Array.from({ length: Math.ceil(count / every) }, (_, at) => tickAt(at * every));
}

/** Distinct clients in each minute, hour or day. The groups are in order of time. */
export function clientsModel(log: OpenLog, groups: Group[], unit: TimeUnit, zone: string): ChartModel {
  const next = (start: number): number => endOf(unit, start, zoneNamed(zone));
  const clients = new Map(groups.map(({ key, clients }) => [Number(key[0]), clients ?? 0]));
  const starts = [...clients.keys()];
  // Stretches without entries are shown too, unless a stray date would fill the chart with them.
  if (starts[starts.length - 1] - starts[0] < MOST_BUCKETS * UNIT_MILLIS[unit]) {
    for (let at = 1; at < starts.length; at++)
      if (next(starts[at - 1]) < starts[at]) starts.splice(at, 0, next(starts[at - 1]));
  }
  const rangeOf = (first: number, last: number): TimeRange => ({
    from: starts[first],
    to: next(starts[last]),
  });
  return {
    ...COUNTS,
    buckets: starts.length,
    series: [{ title: 'clients', colour: 'calm', values: starts.map((start) => clients.get(start) ?? 0) }],
    ticks: (most) =>
      unit === 'day'
        ? spacedTicks(starts.length, most, (at) => ({ at: at + 0.5, label: formatDay(starts[at], zone) }))
        : bucketTicks(starts[0], UNIT_MILLIS[unit], starts.length, most, zone),
    describe: (first, last) => formatRange(rangeOf(first, last), zone),
    select: (first, last) => narrowToTime(log, rangeOf(first, last)),
  };
}
