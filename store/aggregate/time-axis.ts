import { MOST_BUCKETS, STATUS_CLASSES } from '../../core/api/queries';
import type { DurationStats, EntryClass, Timeline, TimelineQuery } from '../../core/api/queries';
import { LEVELS } from '../../core/fields/levels';
import { DAY, HOUR, MINUTE, zoneNamed } from '../../core/time/zone';

const STEPS = [
  ...[1, 2, 5, 10, 20, 50, 100, 200, 500],
  ...[1000, MINUTE].flatMap((unit) => [1, 2, 5, 10, 15, 30].map((count) => count * unit)),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 7, 14, 30, 91, 365].map((count) => count * DAY),
];

export const CLASSES: EntryClass[] = ['other', ...LEVELS, ...STATUS_CLASSES];

/** Bucket `i`, of `count`, begins at `from + i * step`. */
export interface TimeAxis {
  from: number;
  step: number;
  count: number;
}

export const NO_AXIS: TimeAxis = { from: 0, step: 1000, count: 0 };

/** Round buckets from one instant to another, both included. `hasFractions`: the log's clock is finer than seconds. */
export function timeAxis(first: number, last: number, query: TimelineQuery, hasFractions: boolean): TimeAxis {
  const most = Math.min(Math.max(query.buckets, 2), MOST_BUCKETS);
  const offset = zoneNamed(query.zone).offsetAt(first);
  const startFor = (step: number): number => Math.floor((first + offset) / step) * step - offset;
  const countFor = (step: number): number => Math.floor((last - startFor(step)) / step) + 1;
  // Finer buckets than the log's clock would leave all but one in each second empty.
  const finest = Math.max(query.step ?? 1, hasFractions ? 1 : 1000);
  let step = STEPS.find((size) => size >= finest && countFor(size) <= most) ?? STEPS[STEPS.length - 1];
  while (countFor(step) > most) step *= 2;
  return { from: startFor(step), step, count: countFor(step) };
}

export interface Bucket {
  /** The entries in each of `CLASSES`. */
  classes: ArrayLike<number>;
  bytes: number;
  duration: Omit<DurationStats, 'max'> | null;
}

export function timelineAlong(
  { from, step, count }: TimeAxis,
  bucketAt: (index: number) => Bucket,
): Timeline {
  const buckets = Array.from({ length: count }, (_, index) => bucketAt(index));
  const series = CLASSES.map((_, index) => buckets.map(({ classes }) => classes[index]));
  const line = (name: 'avg' | 'p50' | 'p95' | 'p99'): (number | null)[] =>
    buckets.map(({ duration }) => duration?.[name] ?? null);
  return {
    from,
    step,
    entries: buckets.map((_, index) => series.reduce((sum, counts) => sum + counts[index], 0)),
    bytes: buckets.map(({ bytes }) => bytes),
    classes: Object.fromEntries(
      CLASSES.flatMap((name, i) => (series[i].some(Boolean) ? [[name, series[i]]] : [])),
    ),
    duration: buckets.some(({ duration }) => duration)
      ? { avg: line('avg'), p50: line('p50'), p95: line('p95'), p99: line('p99') }
      : null,
  };
}
