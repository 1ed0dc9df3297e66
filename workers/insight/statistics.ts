/** Of numbers in rising order; 0 if there are none. */
export const quantile = (sorted: ArrayLike<number>, share: number): number =>
  sorted[Math.max(0, Math.ceil(sorted.length * share) - 1)] ?? 0;

export const ascending = (numbers: ArrayLike<number>): Float64Array => new Float64Array(numbers).sort();

const logTerm = (count: number, expected: number): number =>
  count > 0 ? count * Math.log(count / expected) : 0;

/**
 * How far a count lies from what was expected, in standard deviations: the signed root of its deviance,
 * which stays honest for small counts. `spread` is the squared relative variation of the rate itself.
 */
export function surprise(count: number, expected: number, spread = 0): number {
  const size = 1 / spread;
  const rest = spread > 0 ? logTerm(count + size, expected + size) : count - expected;
  return Math.sign(count - expected) * Math.sqrt(Math.max(0, 2 * (logTerm(count, expected) - rest)));
}

/** The same for two shares, `a` of `ofA` against `b` of `ofB`: the signed root of the G statistic. */
export function contrast(a: number, ofA: number, b: number, ofB: number): number {
  const pooled = (a + b) / (ofA + ofB);
  const half = (count: number, of: number): number =>
    logTerm(count, of * pooled) + logTerm(of - count, of * (1 - pooled));
  return Math.sign(a * ofB - b * ofA) * Math.sqrt(Math.max(0, 2 * (half(a, ofA) + half(b, ofB))));
}

/** The same for two rates: `part` of `count` events fell in a stretch of size `size`, out of `whole`. */
export function split(part: number, size: number, count: number, whole: number): number {
  const expected = (count * size) / whole;
  const deviance = 2 * (logTerm(part, expected) + logTerm(count - part, count - expected));
  return Math.sign(part - expected) * Math.sqrt(Math.max(0, deviance));
}

/** A fixed lot for each row, from 0 to 2³². A sample drawn by it is the same however the log was sharded. */
export function lotOf(id: number): number {
  let mixed = Math.imul(id ^ (id >>> 16) ^ 0x5bd1e995, 0x7feb352d);
  mixed = Math.imul(mixed ^ (mixed >>> 15), 0x846ca68b);
  return (mixed ^ (mixed >>> 16)) >>> 0;
}

/** The lot below which about `wanted` of `count` rows fall. */
export const lotLimit = (wanted: number, count: number): number => (wanted / Math.max(1, count)) * 2 ** 32;

export const byText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);
