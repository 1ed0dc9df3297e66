import type { Test } from './tree';

/** The nearest double above or below. */
function nextTo(number: number, direction: 1 | -1): number {
  if (number === 0) return direction * Number.MIN_VALUE;
  const doubles = Float64Array.of(number);
  new BigInt64Array(doubles.buffer)[0] += BigInt(direction * Math.sign(number));
  return doubles[0];
}

/** The numbers that pass a test, both ends included; null if they are no range. */
export function rangeOf(test: Test): [low: number, high: number] | null {
  if (test.is === 'present') return [-Infinity, Infinity];
  if (test.is === 'within') return [test.from, nextTo(test.to, -1)];
  if ((test.is !== 'exactly' && test.is !== 'compare') || typeof test.value !== 'number') return null;
  const { value } = test;
  if (test.is === 'exactly') return [value, value];
  if (test.comparison[0] === '<') return [-Infinity, test.comparison === '<' ? nextTo(value, -1) : value];
  return [test.comparison === '>' ? nextTo(value, 1) : value, Infinity];
}
