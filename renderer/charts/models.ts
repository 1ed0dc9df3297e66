import type { EntryClass, Group, HistogramBar, Timeline } from '../../core/api/queries';
import { writeEquals } from '../../core/filter/write';
import { DAY, HOUR, startOf, zoneNamed } from '../../core/time/zone';
import { narrow, narrowToTime } from '../actions/navigation';
import type { OpenLog } from '../state/open-log';
import { formatBytes, formatCompact, formatCount, formatDuration } from '../text/quantities';
import { formatDay, formatRange } from '../text/times';
import type { ChartModel, Series, Tick } from './chart-model';
import { timeTicks } from './time-ticks';

const COUNTS = { shape: 'bars', whole: true, format: formatCount, formatTick: formatCompact } as const;

type Axis = Pick<ChartModel, 'buckets' | 'range' | 'ticks' | 'describe' | 'select'>;

function timeAxis(log: OpenLog, { from, step, entries }: Timeline, zone: string): Axis {
  const rangeOf = (first: number, last: number): { from: number; to: number } => ({
    from: from + first * step,
    to: from + (last + 1) * step,
  });
  return {
    buckets: entries.length,
    range: rangeOf(0, entries.length - 1),
    ticks: (most) =>
      timeTicks(rangeOf(0, entries.length - 1), most, zone).map(({ time, label }) => ({
        at: (time - from) / step,
        label,
      })),
    describe: (first, last) => formatRange(rangeOf(first, last), zone),
    select: (first, last) => narrowToTime(log, rangeOf(first, last)),
  };
}

/** The worst come first, at the foot of the bars, where they share a baseline and a log scale shows them. */
const CLASS_COLOURS: Record<EntryClass, string> = {
  '5xx': 'red',
  fatal: 'purple',
  error: 'red',
  '4xx': 'amber',
  warn: 'amber',
  '3xx': 'teal',
  '2xx': 'calm',
  info: 'calm',
  '1xx': 'grey',
  debug: 'teal',
  trace: 'grey',
  other: 'grey',
};

function classTerm(name: EntryClass): string | undefined {
  if (name === 'other') return undefined;
  return name.endsWith('xx') ? `status:${name}` : writeEquals('level', name);
}

export function volumeModel(log: OpenLog, timeline: Timeline, zone: string, only?: EntryClass[]): ChartModel {
  const names = (Object.keys(CLASS_COLOURS) as EntryClass[]).filter((name) => !only || only.includes(name));
  const series = names.flatMap((name): Series[] => {
    const values = timeline.classes[name];
    return values ? [{ title: name, colour: CLASS_COLOURS[name], values, term: classTerm(name) }] : [];
  });
  if (series.length === 1 && series[0].title === 'other')
    Object.assign(series[0], { title: 'entries', colour: 'calm' });
  return { ...COUNTS, ...timeAxis(log, timeline, zone), series };
}

export function latencyModel(log: OpenLog, timeline: Timeline, zone: string): ChartModel {
  const { duration } = timeline;
  const lines = [
    ['p99', 'purple'],
    ['p95', 'amber'],
    ['p50', 'blue'],
    ['avg', 'grey'],
  ] as const;
  return {
    ...timeAxis(log, timeline, zone),
    shape: 'lines',
    whole: false,
    format: formatDuration,
    formatTick: formatDuration,
    series: duration ? lines.map(([title, colour]) => ({ title, colour, values: duration[title] })) : [],
  };
}

export function bytesModel(log: OpenLog, timeline: Timeline, zone: string): ChartModel {
  const series = [{ title: 'sent', colour: 'teal', values: timeline.bytes }];
  return {
    ...COUNTS,
    ...timeAxis(log, timeline, zone),
    format: formatBytes,
    formatTick: formatBytes,
    series,
  };
}

function spacedTicks(count: number, most: number, tickAt: (bucket: number) => Tick): Tick[] {
  const every = Math.ceil(count / Math.max(1, most));
  return Array.from({ length: Math.ceil(count / every) }, (_, at) => tickAt(at * every));
}

export function histogramModel(log: OpenLog, bars: HistogramBar[]): ChartModel {
  const decades = bars.flatMap(({ from }, at) => (Number.isInteger(Math.log10(from)) ? [at] : []));
  const edges = decades.length > 1 ? decades : bars.map((_, at) => at);
  return {
    ...COUNTS,
    buckets: bars.length,
    series: [{ title: 'entries', colour: 'calm', values: bars.map(({ count }) => count) }],
    ticks: (most) =>
      spacedTicks(edges.length, most * 1.5, (at) => ({
        at: edges[at],
        label: formatDuration(bars[edges[at]].from),
      })),
    describe: (first, last) => `${formatDuration(bars[first].from)} – ${formatDuration(bars[last].to)}`,
    select: (first, last) =>
      narrow(log, `duration>=${bars[first].from}ms duration<${bars[last].to}ms`, { replacing: 'duration' }),
  };
}

const MAX_DAYS = 1500;

export function dailyClientsModel(log: OpenLog, groups: Group[], zone: string): ChartModel {
  const nextDay = (day: number): number => startOf('day', day + DAY + 3 * HOUR, zoneNamed(zone));
  const clients = new Map(groups.map(({ key, clients }) => [Number(key[0]), clients ?? 0]));
  let days = [...clients.keys()];
  const lastDay = days[days.length - 1];
  // Days without entries are shown too, unless a stray date would fill the chart with them.
  if (lastDay - days[0] < MAX_DAYS * DAY) {
    days = [days[0]];
    while (days[days.length - 1] < lastDay) days.push(nextDay(days[days.length - 1]));
  }
  const rangeOf = (first: number, last: number): { from: number; to: number } => ({
    from: days[first],
    to: nextDay(days[last]),
  });
  return {
    ...COUNTS,
    buckets: days.length,
    series: [{ title: 'clients', colour: 'calm', values: days.map((day) => clients.get(day) ?? 0) }],
    ticks: (most) =>
      spacedTicks(days.length, most, (at) => ({ at: at + 0.5, label: formatDay(days[at], zone) })),
    describe: (first, last) => formatRange(rangeOf(first, last), zone),
    select: (first, last) => narrowToTime(log, rangeOf(first, last)),
  };
}
