import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { scaleFor } from '../../renderer/charts/chart-model';
import { timeTicks } from '../../renderer/charts/time-ticks';
import { prettyJson } from '../../renderer/panels/detail/pretty-json';
import { parseDestination } from '../../renderer/panels/dialogs/destination';
import { Pacer } from '../../renderer/state/pacer';
import { formatBytes, formatDuration, formatShare } from '../../renderer/text/quantities';

const laidOut = (text) =>
  prettyJson(text)
    ?.map((line) => line.map((piece) => piece.text).join(''))
    .join('\n');

afterEach(() => void vi.useRealTimers());

test('JSON is laid out as JSON.stringify would, with its numbers as written', () => {
  fc.assert(
    fc.property(fc.jsonValue(), (value) => {
      expect(laidOut(JSON.stringify({ value }))).toBe(JSON.stringify({ value }, null, 2));
    }),
    { seed: 4 },
  );
  expect(laidOut('sent {"id":18446744073709551615,"x":1.0}')).toBe(
    'sent \n{\n  "id": 18446744073709551615,\n  "x": 1.0\n}',
  );
  expect(prettyJson('{"cut":')).toBeNull();
});

test('quantities take the unit that they round to', () => {
  expect([0, 0.25, 999, 999.7, 90_000].map(formatDuration)).toEqual([
    '0 ms',
    '250 µs',
    '999 ms',
    '1 s',
    '1.5 min',
  ]);
  expect([0, 999_999, 28_696_433].map(formatBytes)).toEqual(['0 B', '1 MB', '28.7 MB']);
  expect([0, 1e-6, 0.9999, 1].map(formatShare)).toEqual(['0%', '<0.1%', '>99.9%', '100%']);
});

test("a chart's scale has room for every value, and gives each some height", () => {
  fc.assert(
    fc.property(
      fc.array(fc.integer({ min: 1, max: 1e9 }), { minLength: 1 }),
      fc.boolean(),
      fc.boolean(),
      (counts, logarithmic, whole) => {
        const values = whole ? counts : counts.map((count) => count / 1000);
        const { heightOf, marks } = scaleFor(values, logarithmic, whole);
        expect(values.every((value) => heightOf(value) > 0 && heightOf(value) <= 1)).toBe(true);
        expect(!whole || marks.every(Number.isInteger)).toBe(true);
      },
    ),
    { seed: 4 },
  );
});

test("ticks fall on round times of the zone's clock, across a change of clocks", () => {
  const range = { from: Date.parse('2026-03-28T17:00+01:00'), to: Date.parse('2026-03-29T13:00+02:00') };
  expect(timeTicks(range, 4, 'Europe/Paris').map(({ label }) => label)).toEqual([
    '18:00',
    'Mar 29',
    '06:00',
    '12:00',
  ]);
});

test('a destination is a line, a clock time on the day in view, or a date', () => {
  const to = (text) => parseDestination(text, '+02:00', Date.parse('2026-03-01T23:00Z'));
  expect(to('1,200')).toEqual({ line: 1200 });
  expect(to('9:30')).toEqual({ time: Date.parse('2026-03-02T09:30+02:00') });
  expect(to('03-05 10:00:01')).toEqual({ time: Date.parse('2026-03-05T10:00:01+02:00') });
  expect([to('0'), to('25:00'), to('soon'), to('')]).toEqual([null, null, null, null]);
});

test('while a log is read, a refresh waits for the last one and then three times as long again', async () => {
  vi.useFakeTimers({ now: 0 });
  const starts = [];
  const pacer = new Pacer(() => {
    starts.push(Date.now());
    void pacer.afterRows(() => new Promise((done) => setTimeout(done, 500)));
  });
  pacer.refreshNow();
  for (let tick = 0; tick < 90; tick++) {
    pacer.refreshSoon();
    await vi.advanceTimersByTimeAsync(50);
  }
  expect(starts).toEqual([0, 2000, 4000]);
});

test("figures are asked for after a log's first rows, unless those take long", async () => {
  vi.useFakeTimers({ now: 0 });
  const askedAfter = async (pacer, millis) => {
    const start = Date.now();
    const asked = pacer.afterRows(async () => Date.now() - start);
    void pacer.first(new Promise((done) => setTimeout(done, millis)));
    await vi.runAllTimersAsync();
    return asked;
  };
  const [quick, slow] = [new Pacer(() => {}), new Pacer(() => {})];
  expect([await askedAfter(quick, 40), await askedAfter(slow, 5000), await askedAfter(quick, 40)]).toEqual([
    40, 150, 0,
  ]);
});

test('answers that come close together are given out together, and none waits long', async () => {
  vi.useFakeTimers({ now: 0 });
  const givenAt = async (...delays) => {
    const [pacer, start] = [new Pacer(() => {}), Date.now()];
    const times = delays.map((millis) =>
      pacer.afterRows(() => new Promise((done) => setTimeout(done, millis))).then(() => Date.now() - start),
    );
    await vi.runAllTimersAsync();
    return Promise.all(times);
  };
  expect(await givenAt(10, 60)).toEqual([60, 60]);
  expect(await givenAt(10, 5000)).toEqual([150, 5000]);
});
