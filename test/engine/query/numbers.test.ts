import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rangeTerms } from '../../../renderer/text/number-terms';
import { scratchFolder, withLog } from '../../support/engine';
import { wideLog, wideRecords } from '../../support/wide-log';

const scratch = scratchFolder();
const START = Date.UTC(2026, 2, 1);
const linesOf = (records) =>
  records
    .map(
      (record, n) =>
        `${JSON.stringify({ time: new Date(START + n * 1000).toISOString(), level: 'info', msg: 'a', ...record })}\n`,
    )
    .join('');

const any = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
const NUMBERS = {
  any,
  small: fc.integer({ min: -20, max: 20 }),
  tiny: fc.integer({ min: -999, max: 999 }).map((value) => value * 1e-200),
  close: fc.integer({ min: 0, max: 9 }).map((value) => 1.7e15 + value),
  tail: fc.double({ min: 0, max: 25, noNaN: true }).map(Math.exp),
  largest: fc.constantFrom(Number.MAX_VALUE, Number.MAX_VALUE, -1.5),
  spelt: fc.integer({ min: -999, max: 999 }).map((value) => String(value / 8)),
};
const FIELDS = Object.keys(NUMBERS);
const records = fc.sample(
  fc.record({
    kind: fc.constantFrom('a', 'b', 'c'),
    ...Object.fromEntries(
      Object.entries(NUMBERS).map(([name, number]) => [
        name,
        fc.oneof(
          { weight: 4, arbitrary: number as fc.Arbitrary<unknown> },
          fc.constantFrom(undefined, null, 'n/a', true),
        ),
      ]),
    ),
  }),
  { seed: 16, numRuns: 900 },
);

const numbersOf = (some, field) =>
  some
    .map((record) => record[field])
    .filter((value) => typeof value === 'number' || /\d/.test(value))
    .map(Number)
    .sort((a, b) => a - b);

function expectFigures({ avg, p50, p95, p99 }, sorted) {
  const at = (percent) => sorted[Math.ceil((percent * sorted.length) / 100) - 1];
  expect({ p50, p95, p99 }).toEqual({ p50: at(50), p95: at(95), p99: at(99) });
  const expected = sorted.reduce((sum, value) => sum + value / sorted.length, 0);
  expect(Math.abs(avg - expected)).toBeLessThanOrEqual(1e-12 * Math.max(-sorted[0], sorted.at(-1)));
}

test('groups and timelines give the figures of any numbers, and count the text among them', async () => {
  await withLog(scratch.write('any.jsonl', linesOf(records)), async ({ engine, id, filter }) => {
    for (const of of FIELDS) {
      const { groups, others } = await engine.group(id, { by: ['kind'], of, zone: 'UTC', sort: 'p50' });
      expect(others).toBe(records.filter((record) => ['n/a', true].includes(record[of])).length);
      expect(groups.map(({ p50 }) => p50)).toEqual(groups.map(({ p50 }) => p50).sort((a, b) => b - a));
      for (const group of groups) {
        const sorted = numbersOf(
          records.filter(({ kind }) => kind === group.key[0]),
          of,
        );
        expectFigures(group, sorted);
        expect(group.max).toBe(sorted.at(-1));
      }
      const query = { of, zone: 'UTC', buckets: 5000, step: 60_000, filter: filter('kind:a') };
      const { step, duration } = await engine.timeline(id, query);
      expect([step, duration.avg.length]).toEqual([60_000, 15]);
      duration.avg.forEach((avg, at) => {
        const minute = records.slice(at * 60, at * 60 + 60).filter(({ kind }) => kind === 'a');
        expectFigures(
          { avg, p50: duration.p50[at], p95: duration.p95[at], p99: duration.p99[at] },
          numbersOf(minute, of),
        );
      });
    }
  });
});

test("the filter that a bar writes keeps just that bar's entries", async () => {
  await withLog(scratch.write('any.jsonl', linesOf(records)), async ({ engine, id, filter }) => {
    for (const of of FIELDS) {
      const sorted = numbersOf(records, of);
      const { bars, stats } = await engine.distribution(id, { of, bars: 8 });
      expect([stats.min, stats.max]).toEqual([sorted[0], sorted.at(-1)]);
      expect(bars.reduce((sum, { count }) => sum + count, 0)).toBe(sorted.length);
      for (const bar of bars) {
        const terms = rangeTerms(of, bar).join(' ');
        expect((await engine.summary(id, { filter: filter(terms) })).entries, terms).toBe(bar.count);
      }
    }
  });
});

test('a field without numbers is refused, but a filter or group without any has no figures', async () => {
  const text = linesOf([
    { kind: 'a', size: -2, bytes: 10 },
    { kind: 'b', bytes: 30 },
    { kind: 'c', size: -Number.MAX_VALUE },
  ]);
  await withLog(scratch.write('few.jsonl', text), async ({ engine, id, filter }) => {
    const group = (of, query = {}) =>
      engine.group(id, { by: ['kind'], of, zone: 'UTC', sort: 'avg', ...query });
    for (const of of ['kind', 'level', 'time', 'duration', 'error'])
      await expect(group(of)).rejects.toThrow(`The field "${of}" holds no numbers`);
    await expect(group('siez')).rejects.toThrow('Did you mean "size"?');
    expect((await group('SIZE')).groups.map(({ avg }) => avg)).toEqual([-2, -Number.MAX_VALUE, null]);
    expect((await group('bytes')).groups.map(({ max }) => max)).toEqual([30, 10, null]);
    expect((await group('size', { measures: ['p50'], sort: 'key' })).groups[0]).toEqual({
      key: ['a'],
      count: 1,
      p50: -2,
    });
    expect((await group('size', { filter: filter('nowhere') })).groups).toEqual([]);
    const none = await engine.distribution(id, { of: 'size', bars: 6, filter: filter('kind:b') });
    expect(none).toMatchObject({ stats: null, bars: [], others: 0 });
  });
});

test("a small log's fields are counted exactly", async () => {
  const { isSample, entries, fields } = await withLog(
    scratch.write('wide.jsonl', wideLog(300)),
    ({ engine, id }) => engine.survey(id),
  );
  const named = Object.fromEntries(fields.map((use) => [use.name, use]));
  expect([isSample, entries]).toEqual([false, 300]);
  expect(named.risk).toMatchObject({ count: 300, numbers: 285 });
  expect(named.coupon).toMatchObject({ count: 75, numbers: 0, distinct: 2 });
  expect(named['debug.probe3'].count).toBe(wideRecords(300).filter(({ debug }) => debug.probe3).length);
});

test("a large log's sample says that it is one, and is fooled neither by a rhythm nor by the start", async () => {
  const text = linesOf(
    Array.from({ length: 20_000 }, (_, n) => ({
      tenth: n % 10 ? undefined : 1,
      late: n < 15_000 ? undefined : 1,
    })),
  );
  const survey = await withLog(scratch.write('long.jsonl', text), ({ engine, id }) => engine.survey(id));
  const share = (field) => survey.fields.find(({ name }) => name === field).count / survey.entries;
  expect(survey).toMatchObject({ isSample: true, rows: 20_000, entries: 2000 });
  expect(share('tenth')).toBeCloseTo(0.1, 1);
  expect(share('late')).toBe(0.25);
});
