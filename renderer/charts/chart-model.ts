import { formatCompact, formatCount } from '../text/quantities';

/** One kind of chart serves time, durations and days: along the bottom are buckets, counted from 0. */
export interface ChartModel {
  buckets: number;
  /** For a chart over time: the time that it covers. */
  range?: { from: number; to: number };
  /** Bars are stacked, with the first series at the bottom. */
  shape: 'bars' | 'lines';
  series: Series[];
  /** Values are counts, so the scale has no fractions. */
  whole: boolean;
  format(value: number): string;
  /** Shorter, for the scale. */
  formatTick(value: number): string;
  ticks(most: number): Tick[];
  /** Names the buckets from `first` to `last`. */
  describe(first: number, last: number): string;
  select(first: number, last: number): void;
}

export interface Series {
  title: string;
  /** The name of a colour in the style sheet. */
  colour: string;
  values: (number | null)[];
  /** The filter term for this series. Without one, a click on its name hides it. */
  term?: string;
}

export interface Tick {
  at: number;
  label: string;
}

export const COUNTS = { shape: 'bars', whole: true, format: formatCount, formatTick: formatCompact } as const;

export function spacedTicks(count: number, most: number, tickAt: (bucket: number) => Tick): Tick[] {
  const every = Math.ceil(count / Math.max(1, most));
  return Array.from({ length: Math.ceil(count / every) }, (_, at) => tickAt(at * every));
}

/** The heights at which each series ends. */
export function stacked(series: Series[]): (number | null)[][] {
  let sums: number[] = [];
  return series.map(({ values }) => {
    sums = values.map((value, at) => (sums[at] ?? 0) + (value ?? 0));
    return sums.map((sum, at) => (values[at] ? sum : null));
  });
}

export interface Scale {
  /** From 0 at the bottom to 1 at the top. */
  heightOf(value: number): number;
  marks: number[];
}

export function scaleFor(values: number[], logarithmic: boolean, whole: boolean): Scale {
  const positive = values.filter((value) => value > 0);
  const most = positive.length > 0 ? Math.max(...positive) : 1;
  if (!logarithmic) {
    const size = 10 ** Math.floor(Math.log10(most / 2));
    const steps = [1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10].map((times) => times * size);
    const half = steps.find((step) => step * 2 >= most && (!whole || Number.isInteger(step))) ?? 1;
    return { heightOf: (value) => value / (2 * half), marks: [0, half, 2 * half] };
  }
  const lowest = whole ? 0 : Math.floor(Math.log10(Math.min(most, ...positive)));
  const highest = Math.max(lowest + 1, Math.ceil(Math.log10(most)));
  // The floor lies under the lowest mark, so that a bar of 1 has some height.
  const floor = lowest - 0.35;
  const every = Math.ceil((highest - lowest) / 3);
  const marks = [];
  for (let power = highest; power >= lowest; power -= every) marks.unshift(10 ** power);
  return { heightOf: (value) => Math.max(0, (Math.log10(value) - floor) / (highest - floor)), marks };
}
