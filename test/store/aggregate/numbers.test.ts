import fc from 'fast-check';
import { expect, test } from 'vitest';
import { barsOfValues } from '../../../store/aggregate/number-bars';
import { averageOf } from '../../../store/aggregate/number-stats';

test('an average loses nothing to rounding or overflow', () => {
  const average = (...values) => averageOf(Float64Array.from(values));
  expect(average(1e20, 3, -1e20)).toBe(1);
  expect(average(0.1, 0.1, 0.1)).toBe(0.1);
  expect(average(Number.MAX_VALUE, Number.MAX_VALUE)).toBe(Number.MAX_VALUE);
  expect(average(5e-324, 5e-324)).toBe(5e-324);
});

test('bars are few, leave no gaps, and hold each number once', () => {
  const any = fc.double({ noNaN: true, noDefaultInfinity: true });
  const near = fc
    .tuple(any, fc.array(fc.integer({ min: 0, max: 40 }), { minLength: 1 }))
    .map(([base, steps]) => steps.map((step) => base * (1 - step * 2 ** -52)));
  const lists = fc.oneof(
    near,
    ...[any, fc.integer(), fc.nat(30)].map((each) => fc.array(each, { minLength: 1 })),
  );
  fc.assert(
    fc.property(lists, fc.integer({ min: 4, max: 40 }), (values, most) => {
      const bars = barsOfValues(Float64Array.from(values), most);
      const within = ({ from, to }) =>
        values.filter((value) => value >= from && (value < to || to === Number.MAX_VALUE));
      expect(bars.length).toBeLessThanOrEqual(most);
      expect(bars.map(({ count }) => count)).toEqual(bars.map((bar) => within(bar).length));
      expect(bars.flatMap(within)).toHaveLength(values.length);
      expect(bars.slice(1).map(({ from }) => from)).toEqual(bars.slice(0, -1).map(({ to }) => to));
    }),
    { seed: 16, numRuns: 600 },
  );
});

test('bars are even, unless there is a long tail', () => {
  const edges = (valueOf) =>
    barsOfValues(
      new Float64Array(100).map((_, n) => valueOf(n)),
      6,
    ).map(({ from }) => from);
  expect(edges((n) => n / 100 - 0.3)).toEqual([-0.4, -0.2, 0, 0.2, 0.4, 0.6]);
  expect(edges((n) => Math.floor(1.12 ** n))).toEqual([1, 10, 100, 1000, 10_000]);
});
