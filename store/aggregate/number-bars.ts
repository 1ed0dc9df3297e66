// Bars for numbers of any sign and size. Their edges are short decimals, so a filter can name them exactly.
import type { HistogramBar } from '../../core/api/queries';
import { areWhole, extremesOf, valuesAtPercents } from './number-stats';

const decimal = (digits: number, power: number): number =>
  Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, Number(`${digits}e${power}`)));

const powerOf = (number: number): number => Math.max(-300, Math.floor(Math.log10(number)));

/** From the last edge at or under `min` to the first above `max`. */
function covering(edges: number[], min: number, max: number): number[] {
  const distinct = [...new Set(edges)];
  return distinct.filter((_, at) => !(distinct[at + 1] <= min) && !(distinct[at - 1] > max));
}

function evenEdges(min: number, max: number, most: number, isWhole: boolean): number[] {
  const size = Math.max(-min, max);
  // A double has no room for edges closer than this.
  const finest = Math.max(isWhole ? 1 : 0, size * (min === max && !isWhole ? 1e-3 : 1e-14));
  for (let power = powerOf(Math.max(finest, max / most - min / most)); ; power++) {
    for (const times of [1, 2, 5]) {
      const step = decimal(times, power);
      const [first, last] = [Math.floor(min / step) - 1, Math.floor(max / step) + 2];
      if (step < finest || last - first > most + 4) continue;
      const all = Array.from({ length: last - first + 1 }, (_, at) => decimal((first + at) * times, power));
      const edges = covering(all, min, max);
      if (edges.length <= most + 1) return edges;
    }
  }
}

const DIGITS = [[1, 1.5, 2, 3, 4, 5, 6, 8], [1, 2, 5], [1, 3], [1]];

/** Edges that widen away from 0, on both sides of it. `least` is the smallest size other than 0. */
function wideningEdges(min: number, max: number, most: number, least: number, isWhole: boolean): number[] {
  const [lowest, highest] = [powerOf(least), powerOf(Math.max(-min, max)) + 1];
  for (let attempt = 0; ; attempt++) {
    const digits = DIGITS[Math.min(attempt, DIGITS.length - 1)];
    const stride = Math.max(1, attempt - DIGITS.length + 2);
    const sizes = [];
    for (let power = highest; power >= lowest; power -= stride)
      sizes.unshift(...digits.map((digit) => decimal(digit, power)));
    const usable = sizes.filter((size) => !isWhole || Number.isInteger(size));
    const edges = covering([...usable.map((size) => -size).reverse(), 0, ...usable], min, max);
    if (edges.length <= most + 1) return edges;
  }
}

function edgesFor(values: Float64Array, most: number): number[] {
  const { min, max } = extremesOf(values);
  const isWhole = areWhole(values);
  let least = Infinity;
  for (let i = 0; i < values.length; i++) if (values[i] !== 0) least = Math.min(least, Math.abs(values[i]));
  // With a long tail, even bars would put nearly all in one.
  const [low, high] = valuesAtPercents(values, [25, 75]);
  const hasTail = high - low < max / 12 - min / 12 && Math.max(-min, max) >= 100 * least;
  return hasTail ? wideningEdges(min, max, most, least, isWhole) : evenEdges(min, max, most, isWhole);
}

/** At most `most` bars, and no fewer than 4 may be asked for. Reorders the values. */
export function barsOfValues(values: Float64Array, most: number): HistogramBar[] {
  if (values.length === 0) return [];
  const edges = edgesFor(values, Math.max(4, most));
  // The largest double has no edge above it.
  if (edges.length === 1) edges.push(edges[0]);
  const counts = new Uint32Array(edges.length - 1);
  for (let i = 0; i < values.length; i++) {
    let low = 0;
    for (let high = counts.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (edges[middle] <= values[i]) low = middle;
      else high = middle - 1;
    }
    counts[low]++;
  }
  return Array.from(counts, (count, bar) => ({ from: edges[bar], to: edges[bar + 1], count }));
}
