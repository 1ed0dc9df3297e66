// Each spelling of a time, a unit or a level is read alike wherever it may stand.
import { describe, expect, test } from 'vitest';
import { LEVEL_WORDS, LEVELS } from '../../../core/fields/levels';
import { parseFilter } from '../../../core/filter/parse';
import { DURATION_UNITS, NANOS, UNIT_WORDS, unitNamed } from '../../../core/time/durations';
import { ZONE_HOURS } from '../../../core/time/zone';
import { read, TEN } from '../../formats/read';
import { fieldsIn, scratchFolder, withLog } from '../../support/engine';

const { write } = scratchFolder();
const REQUEST = '192.0.2.1 - - [01/Mar/2026:10:00:00 +0000] "GET /a HTTP/1.1" 200 5 "-" "curl"';
const first = async (...args) => (await read(...args)).rows[0];
const testOf = (text) => parseFilter(text, { fields: null, zone: 'UTC' }).tests[0];

describe('a strftime format gives one time in a format file and in a LogFormat', () => {
  const zones = Object.entries(ZONE_HOURS).map(([name, hours]) => [
    '%F %T %Z',
    `${new Date(Date.parse(TEN) + (hours ?? 0) * 3_600_000).toISOString().slice(0, 19).replace('T', ' ')} ${name}`,
  ]);
  test.each([
    ...zones,
    ['%F %T %Z', '2026-03-01 11:00:00 Europe/Paris'],
    ['%F %T %z', '2026-03-01 15:30:00 +0530'],
    ['%c', 'Sun Mar  1 10:00:00 2026'],
    ['%D %r', '03/01/26 10:00:00 AM'],
    ['%A, %-d %B %Y %k:%M', 'Sunday, 1 March 2026 10:00'],
    ['%s', '1772359200'],
  ])('%s: %s', async (format, text) => {
    const formatText = JSON.stringify({ version: 1, pattern: '<(?<time>.*)>', timeFormat: format });
    expect((await first(`<${text}> 200`, { formatText })).time).toBe(TEN);
    expect((await first(`<${text}> 200`, { logFormat: `<%{${format}}t> %>s` })).time).toBe(TEN);
  });
});

test.each([...UNIT_WORDS])('the unit %s is the same in a value and a filter', async (word, nanos) => {
  const millis = (2 * nanos) / 1e6;
  expect((await first(`time=${TEN} duration=2${word}`)).duration).toBe(millis);
  expect(testOf(`duration>2${word}`).value).toBe(millis);
});

test.each([...UNIT_WORDS].filter(([word]) => unitNamed(word) && /^\w+$/.test(word)))(
  'and %s at the end of a key, in logfmt and in an access log',
  async (word, nanos) => {
    for (const start of [`time=${TEN}`, REQUEST])
      expect((await first(`${start} latency_${word}=2`)).duration).toBe((2 * nanos) / 1e6);
  },
);

test.each(['rt', 'request_time', 'response_time', 'elapsed_s', 'req_time'])(
  '%s=0.123 is the same duration in an access log and in logfmt',
  async (key) => {
    expect((await first(`${REQUEST} ${key}=0.123`)).duration).toBe(123);
    expect((await first(`time=${TEN} method=GET status=200 ${key}=0.123`)).duration).toBe(123);
  },
);

test('every level word is the same in a filter, the plain reader and the kernel', async () => {
  const words = [...LEVEL_WORDS];
  for (const [word, level] of words) expect(testOf(`level>=${word}`).value).toBe(LEVELS.indexOf(level));
  const lines = words.map(([word]) => `{"time":"${TEN}","level":"${word.toUpperCase()}"}\n`);
  const path = write('levels.log', lines.join(''));
  for (const useKernel of [true, false]) {
    const rows = await fieldsIn(path, { useKernel });
    expect(rows.map(({ level }) => level)).toEqual(words.map(([, level]) => level));
    expect(rows.map(({ error }) => error)).toEqual(words.map(([, level]) => LEVELS.indexOf(level) >= 4));
  }
});

test.each(DURATION_UNITS)('the kernel counts in %s as the table does', async (durationUnit) => {
  const path = write('units.log', `${REQUEST} 250\n`.repeat(5));
  const { duration } = await withLog(path, ({ engine, id }) => engine.summary(id, {}), {
    request: { durationUnit },
  });
  expect(duration.avg).toBeCloseTo((250 * NANOS[durationUnit]) / 1e6, 9);
});
