// Exact figures for numbers of any sign and size. Durations have fixed bins instead, which are faster.
import type { Percentiles } from './duration-bins';

export function extremesOf(values: Float64Array): { min: number; max: number } {
  let [min, max] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < min) min = values[i];
    if (values[i] > max) max = values[i];
  }
  return { min, max };
}

export function areWhole(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (!Number.isInteger(values[i])) return false;
  return true;
}

/** Neumaier's sum, which keeps what small values add beside large ones. */
function sumOf(values: Float64Array, scale: number): number {
  let [sum, lost] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    const value = values[i] * scale;
    const next = sum + value;
    lost += Math.abs(sum) >= Math.abs(value) ? sum - next + value : value - next + sum;
    sum = next;
  }
  return sum + lost;
}

/** A sum that overflows is taken again this much smaller. A power of two loses no digits. */
const SHRINK = 2 ** -40;

/** NaN for no values. */
export function averageOf(values: Float64Array): number {
  if (values.length === 0) return NaN;
  const plain = sumOf(values, 1) / values.length;
  const average = Number.isFinite(plain) ? plain : sumOf(values, SHRINK) / values.length / SHRINK;
  // Rounding must not put the average of equal values beside them.
  const { min, max } = extremesOf(values);
  return Math.min(max, Math.max(min, average));
}

/** Hoare's selection: moves the value that belongs at `place` there. Random pivots keep it linear on any input. */
function select(values: Float64Array, place: number, from: number): number {
  for (let low = from, high = values.length - 1; low < high;) {
    const pivot = values[low + Math.floor(Math.random() * (high - low + 1))];
    let [left, right] = [low, high];
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const swapped = values[left];
      values[left++] = values[right];
      values[right--] = swapped;
    }
    if (place > right) low = left;
    if (place < left) high = right;
  }
  return values[place];
}

/** The nearest-rank value for each percent, which must rise. Reorders the values, of which there must be some. */
export function valuesAtPercents(values: Float64Array, percents: number[]): number[] {
  let settled = 0;
  return percents.map((percent) => {
    const from = settled;
    settled = Math.ceil((percent * values.length) / 100) - 1;
    return select(values, settled, from);
  });
}

export function percentilesOfValues(values: Float64Array): Percentiles | null {
  if (values.length === 0) return null;
  const [p50, p95, p99] = valuesAtPercents(values, [50, 95, 99]);
  return { p50, p95, p99 };
}
