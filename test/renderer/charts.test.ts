import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DAY, HOUR, ZONE_HOURS, zoneNamed } from '../../core/time/zone';
import { regions } from '../../core/time/zone-names';
import { scaleFor, signedScale } from '../../renderer/charts/chart-model';
import { classColour, STACKED_CLASSES } from '../../renderer/charts/class-colours';
import { unitToChart } from '../../renderer/charts/intervals';
import { numberTicks } from '../../renderer/charts/number-ticks';
import { bucketTicks, timeTicks } from '../../renderer/charts/time-ticks';
import { formatMeasure } from '../../renderer/text/number-terms';

const TEN = Date.UTC(2026, 2, 1, 10);

test('no two classes of one chart share a colour', () => {
  const levels = STACKED_CLASSES.filter((name) => !name.endsWith('xx'));
  expect(new Set(STACKED_CLASSES.map((name) => classColour(name, true))).size).toBe(STACKED_CLASSES.length);
  expect(new Set(levels.map((name) => classColour(name, false))).size).toBe(levels.length);
});

test('the bar of a second stands over that second, and no tick is finer than the bars', () => {
  expect(bucketTicks(TEN + 7000, 1000, 1, 8, 'UTC')).toEqual([{ at: 0.5, label: '10:00:07' }]);
  expect(bucketTicks(TEN + 250, 1, 1, 8, 'UTC')).toEqual([{ at: 0.5, label: '10:00:00.250' }]);
  expect(bucketTicks(TEN, 1000, 3, 8, 'UTC').map(({ at }) => at)).toEqual([0.5, 1.5, 2.5]);
  expect(bucketTicks(TEN, HOUR, 12, 2, 'UTC')[0]).toEqual({ at: 2, label: '12:00' });
});

test('ticks for months and years fall on the first of one, in any zone', () => {
  const zones = fc.constantFrom('UTC', 'Asia/Kolkata', 'America/Los_Angeles');
  fc.assert(
    fc.property(fc.nat(20_000), fc.integer({ min: 120, max: 30_000 }), zones, (start, days, zone) => {
      const ticks = timeTicks({ from: start * DAY, to: (start + days) * DAY }, 6, zone);
      expect(ticks.length).toBeGreaterThan(1);
      expect(ticks.length).toBeLessThan(8);
      for (const { time, label } of ticks)
        expect(time + zoneNamed(zone).offsetAt(time)).toBe(Date.parse(label));
    }),
    { seed: 16 },
  );
});

test('a scale has room for numbers of any sign and size', () => {
  fc.assert(
    fc.property(fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }), { minLength: 1 }), (values) => {
      const { heightOf, marks } = values.some((value) => value < 0)
        ? signedScale(values)
        : scaleFor(values, false, false);
      expect([...values, ...marks].every((value) => heightOf(value) >= 0 && heightOf(value) <= 1)).toBe(true);
    }),
    { seed: 16 },
  );
});

test("a histogram's ticks are its roundest edges, each with the digits that it needs", () => {
  const labels = (first, step) =>
    numberTicks(
      'x',
      Array.from({ length: 20 }, (_, at) => first + at * step),
      2,
    ).map(({ label }) => label);
  expect(labels(-50, 5)).toEqual(expect.arrayContaining(['-50', '0']));
  expect(labels(1_700_000_001, 1)).toContain('1,700,000,020');
});

test('a measure keeps its sign and size', () => {
  expect(
    [-0.25, 1 / 3, 1234.567, 1_700_000_123.4, 4.971e-7, -2.5e21].map((value) => formatMeasure('x', value)),
  ).toEqual(['-0.25', '0.33333', '1,234.6', '1,700,000,123', '4.971e-7', '-2.5e21']);
});

test('clients are charted in the nearest unit that gives several bars', () => {
  const unit = (wanted, length) => unitToChart(wanted, { from: TEN, to: TEN + length }, 'UTC');
  expect([unit('day', 3 * DAY), unit('day', 5 * HOUR), unit('day', HOUR), unit('day', 1000)]).toEqual([
    'day',
    'hour',
    'minute',
    null,
  ]);
  expect([unit('minute', DAY), unit('minute', 30 * DAY)]).toEqual(['minute', 'hour']);
});

test("zones go by today's names, and every abbreviation that logs use leads to a region that has its offset", () => {
  const all = regions();
  const names = all.map(({ name }) => name);
  expect(names).toEqual(
    expect.arrayContaining(['Asia/Kolkata', 'Europe/Kyiv', 'Asia/Ho_Chi_Minh', 'America/Nuuk']),
  );
  expect(names).not.toContain('Asia/Calcutta');
  for (const [abbreviation, hours] of Object.entries(ZONE_HOURS)) {
    const called = all.filter(({ otherNames }) => otherNames.includes(abbreviation));
    expect(called.length, abbreviation).toBeGreaterThan(0);
    for (const { name } of hours === null ? [] : called)
      expect(
        [0, 6].map((month) => zoneNamed(name).offsetAt(Date.UTC(2025, month)) / HOUR),
        name,
      ).toContain(hours);
  }
});
