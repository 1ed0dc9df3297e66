import { formatMeasureTick } from '../text/number-terms';
import { formatNumber } from '../text/quantities';
import type { Tick } from './chart-model';

/** `most` counts labels of this many characters. */
const USUAL_LENGTH = 9;

const digitsOf = (edge: number): string =>
  Math.abs(edge)
    .toExponential()
    .replace(/\.|e.*/g, '');

/** Lower is rounder: 0, then 100, then 500, then 200, then 150. */
function roughness(edge: number): number {
  const digits = digitsOf(edge);
  return edge === 0
    ? 0
    : digits === '1'
      ? 1
      : digits.length * 4 + (digits.endsWith('5') ? 0 : Number(digits.at(-1)) % 2 ? 2 : 1);
}

/** Ticks at the roundest edges of some bars for which there is room. */
export function numberTicks(field: string, edges: number[], most: number): Tick[] {
  // A short label has three digits at most, and one with an exponent two.
  const labelOf = (edge: number): string =>
    digitsOf(edge).length > 2 && field !== 'duration' ? formatNumber(edge) : formatMeasureTick(field, edge);
  const ticks: Tick[] = [];
  const barsPerCharacter = edges.length / Math.max(1, most) / USUAL_LENGTH;
  for (const at of [...edges.keys()].sort((a, b) => roughness(edges[a]) - roughness(edges[b]))) {
    const label = labelOf(edges[at]);
    const isClear = (other: Tick): boolean =>
      Math.abs(other.at - at) >= ((label.length + other.label.length) / 2 + 2.5) * barsPerCharacter;
    if (ticks.every(isClear)) ticks.push({ at, label });
  }
  return ticks.sort((a, b) => a.at - b.at);
}
