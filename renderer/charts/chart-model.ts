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
  /** Lines that go below 0, which no logarithmic scale can show. */
  signed?: boolean;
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

/** Under this, powers of ten lose their digits. */
const SMALLEST = 1e-300;

/** Half of a round number that is at least `most`. */
function roundHalf(most: number, whole: boolean): number {
  const power = Math.floor(Math.log10(Math.max(most, SMALLEST) / 2));
  const steps = [1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10].map((times) => Number(`${times}e${power}`));
  return steps.find((step) => step * 2 >= most && (!whole || Number.isInteger(step))) ?? 1;
}

/** For values of which some are below 0. It is as deep as it is high, unless none is above. */
export function signedScale(values: number[]): Scale {
  const half = roundHalf(Math.max(...values.map(Math.abs)), false);
  const top = Math.min(2 * half, Number.MAX_VALUE);
  return values.some((value) => value > 0)
    ? { heightOf: (value) => (value / top + 1) / 2, marks: [-top, 0, top] }
    : { heightOf: (value) => value / top + 1, marks: [-top, -half, 0] };
}

export function scaleFor(values: number[], logarithmic: boolean, whole: boolean): Scale {
  const positive = values.filter((value) => value > 0);
  const most = positive.length > 0 ? Math.max(...positive) : 1;
  if (!logarithmic) {
    const half = roundHalf(most, whole);
    return { heightOf: (value) => value / half / 2, marks: [0, half, 2 * half].filter(Number.isFinite) };
  }
  const lowest = whole ? 0 : Math.floor(Math.log10(Math.min(most, ...positive)));
  const highest = Math.max(lowest + 1, Math.ceil(Math.log10(most)));
  // The floor lies under the lowest mark, so that a bar of 1 has some height.
  const floor = lowest - 0.35;
  const every = Math.ceil((highest - lowest) / 3);
  const marks = [];
  for (let power = highest; power >= lowest; power -= every) marks.unshift(Number(`1e${power}`));
  return {
    heightOf: (value) => Math.max(0, (Math.log10(value) - floor) / (highest - floor)),
    marks: marks.filter(Number.isFinite),
  };
}
