import type { Distribution, EntryClass, HistogramBar, Timeline } from '../../core/api/queries';
import { writeEquals } from '../../core/filter/write';
import { narrowToTime } from '../actions/navigation';
import { narrowToBars } from '../actions/ranges';
import type { OpenLog } from '../state/open-log';
import { formatBars, formatMeasure, formatMeasureTick } from '../text/number-terms';
import { formatBytes, formatDuration } from '../text/quantities';
import { formatRange } from '../text/times';
import { COUNTS } from './chart-model';
import type { ChartModel, Series } from './chart-model';
import { classColour, STACKED_CLASSES } from './class-colours';
import { numberTicks } from './number-ticks';
import { bucketTicks } from './time-ticks';

type Axis = Pick<ChartModel, 'buckets' | 'range' | 'ticks' | 'describe' | 'select'>;

function timeAxis(log: OpenLog, { from, step, entries }: Timeline, zone: string): Axis {
  const rangeOf = (first: number, last: number): { from: number; to: number } => ({
    from: from + first * step,
    to: from + (last + 1) * step,
  });
  return {
    buckets: entries.length,
    range: rangeOf(0, entries.length - 1),
    ticks: (most) => bucketTicks(from, step, entries.length, most, zone),
    describe: (first, last) => formatRange(rangeOf(first, last), zone),
    select: (first, last) => narrowToTime(log, rangeOf(first, last)),
  };
}

function classTerm(name: EntryClass): string | undefined {
  if (name === 'other') return undefined;
  return name.endsWith('xx') ? `status:${name}` : writeEquals('level', name);
}

export function volumeModel(log: OpenLog, timeline: Timeline, zone: string, only?: EntryClass[]): ChartModel {
  const names = STACKED_CLASSES.filter((name) => !only || only.includes(name));
  // By the log and not by the filter, so that a level keeps its colour.
  const hasStatuses = log.state.fields.includes('status');
  const series = names.flatMap((name): Series[] => {
    const values = timeline.classes[name];
    return values
      ? [{ title: name, colour: classColour(name, hasStatuses), values, term: classTerm(name) }]
      : [];
  });
  if (series.length === 1 && series[0].title === 'other')
    Object.assign(series[0], { title: 'entries', colour: 'calm' });
  return { ...COUNTS, ...timeAxis(log, timeline, zone), series };
}

/** The average and percentiles of the field that the timeline measured. */
export function measureModel(log: OpenLog, timeline: Timeline, zone: string, field = 'duration'): ChartModel {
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
    signed: Object.values(duration ?? {}).some((values) => values.some((value) => Number(value) < 0)),
    format: (value) => formatMeasure(field, value),
    formatTick: (value) => formatMeasureTick(field, value),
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

type Range = Omit<HistogramBar, 'count'>;

function barsModel(
  log: OpenLog,
  field: string,
  bars: HistogramBar[],
  describe: (range: Range) => string,
): ChartModel {
  const rangeOf = (first: number, last: number): Range => ({ from: bars[first].from, to: bars[last].to });
  return {
    ...COUNTS,
    buckets: bars.length,
    series: [{ title: 'entries', colour: 'calm', values: bars.map(({ count }) => count) }],
    ticks: (most) =>
      numberTicks(
        field,
        bars.map(({ from }) => from),
        most,
      ),
    describe: (first, last) => describe(rangeOf(first, last)),
    select: (first, last) => narrowToBars(log, field, rangeOf(first, last)),
  };
}

export const histogramModel = (log: OpenLog, bars: HistogramBar[]): ChartModel =>
  barsModel(log, 'duration', bars, ({ from, to }) => `${formatDuration(from)} – ${formatDuration(to)}`);

export const distributionModel = (log: OpenLog, distribution: Distribution, field: string): ChartModel =>
  barsModel(log, field, distribution.bars, (range) => formatBars(field, range, distribution));
