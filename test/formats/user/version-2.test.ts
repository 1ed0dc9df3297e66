import { describe, expect, it } from 'vitest';
import { read, TEN } from '../read';

const readBy = (definition, lines) =>
  read(lines, { formatText: JSON.stringify({ version: 2, ...definition }) });
const rowsBy = async (definition, lines) => (await readBy(definition, lines)).rows;

describe('a format file with patterns', () => {
  it('joins groups into values, and gives fixed ones', async () => {
    const definition = {
      pattern: String.raw`^(?<clock>\S+) (?<message>.*) on (?<day>\S+)$`,
      values: { time: '{day} {clock}', level: 'warn' },
      dateOrder: 'dmy',
    };
    const [row] = await rowsBy(definition, '10:00:00 door ajar on 01/03/2026');
    expect(row).toMatchObject({ time: TEN, level: 'warn', message: 'door ajar', parse: 'ok' });
    expect(row).not.toHaveProperty('clock');
  });

  it('lets each pattern have its own unit, time format and values', async () => {
    const pattern = [
      String.raw`^a (?<duration>\d+)`,
      {
        match: String.raw`^b (?<duration>\d+) (?<time>\d+)`,
        durationUnit: 's',
        timeFormat: '%H%d%m%Y',
        values: { kind: 'batch' },
      },
    ];
    expect(await rowsBy({ pattern, durationUnit: 'us' }, ['a 2000', 'b 2 1001032026'])).toMatchObject([
      { duration: 2 },
      { duration: 2000, time: TEN, kind: 'batch' },
    ]);
  });

  it('gives groups other meanings, and decodes them', async () => {
    const definition = {
      pattern: String.raw`^(?<took>\d+) (?<status>\d+) (?<agent>\S+)`,
      fields: { took: 'duration', status: null },
      types: { agent: 'percent-encoded' },
    };
    expect(await rowsBy(definition, '12 500 Demo%20One')).toMatchObject([
      { duration: 12, status: null, _status: 500, agent: 'Demo One', parse: 'ok' },
    ]);
  });

  it('keeps a start line with the heading above it', async () => {
    const definition = {
      pattern: String.raw`^(?:at (?<time>\S+)\n)?by (?<user>\w+)`,
      multiline: { start: '^(?:at|by) ', unlessAfter: '^at ' },
    };
    expect(await rowsBy(definition, [`at ${TEN}`, 'by ann', 'one', 'by bob', 'two'])).toMatchObject([
      { time: TEN, user: 'ann', message: 'one' },
      { time: null, user: 'bob', message: 'two' },
    ]);
  });

  it('is left to a cluster only if version 1 could say the same', async () => {
    const pattern = '(?<message>.*)';
    expect((await readBy({ pattern }, 'a')).name).toBe('format-file');
    expect((await readBy({ pattern, values: { level: 'info' } }, 'a')).name).not.toBe('format-file');
  });
});

describe('a format file with a base', () => {
  const ACCESS = '192.0.2.1 - - [01/Mar/2026:10:00:00 +0000] "GET /a HTTP/1.1" 200 5 "-" "Demo"';
  const record = JSON.stringify({ at: '10h 01.03.2026', job: { spent: 1.5 }, grade: 'B', outcome: 'lost' });

  it('makes fields of columns, by its own unit, levels, time format and errors', async () => {
    const definition = {
      base: 'auto',
      fields: { at: 'time', 'job.spent': 'duration', grade: 'level' },
      timeFormat: '%Hh %d.%m.%Y',
      durationUnit: 's',
      levels: { B: 'warn' },
      error: { field: 'outcome', matches: 'lost' },
      samples: [{ text: record, expect: { duration: 1500 } }],
    };
    const { rows, warnings, reader } = await readBy(definition, record);
    expect(rows).toMatchObject([{ time: TEN, duration: 1500, level: 'warn', error: true, parse: 'ok' }]);
    expect(rows[0]).not.toHaveProperty('grade');
    expect(warnings).toEqual([]);
    expect(reader.template).toBeUndefined();
  });

  it('swaps two fields, and turns one into a column', async () => {
    const fields = { status: 'bytes', bytes: 'status', agent: null };
    expect(await rowsBy({ base: 'combined', fields }, ACCESS)).toMatchObject([
      { status: 5, bytes: 200, agent: null, _agent: 'Demo' },
    ]);
  });

  it('gives back as columns the keys that the base took for fields', async () => {
    const line = JSON.stringify({ time: TEN, method: 'GET', code: 404, latency: 7, spent: 9 });
    expect(await rowsBy({ base: 'json', fields: { code: null, spent: 'duration' } }, line)).toMatchObject([
      { status: null, code: 404, duration: 9, latency: 7 },
    ]);
  });

  it('keeps a value that does not fit, and marks its entry repaired', async () => {
    expect(await rowsBy({ base: 'json', fields: { outcome: 'bytes' } }, record)).toMatchObject([
      { bytes: null, outcome: 'lost', parse: 'repaired' },
    ]);
  });

  it("follows the base's headers", async () => {
    const lines = [
      '#Fields: date time x-spent',
      '2026-03-01 10:00:00 7',
      '#Fields: x-spent date time',
      '8 2026-03-01 10:00:00',
    ];
    const { rows, reader } = await readBy({ base: 'w3c', fields: { 'x-spent': 'duration' } }, lines);
    expect(rows).toMatchObject([{ duration: 7 }, { duration: 8 }]);
    expect(reader.context).toContain('x-spent date');
  });
});

it.each([
  [{ base: 'auto', pattern: '(?<a>.)' }, /not both/],
  [{ base: 'jsno' }, /"jsno"/],
  [{ base: 'auto', fields: { a: 'speed' } }, /"fields.a"/],
  [{ base: 'auto', timeFormat: '%F' }, /name the key/],
  [{ base: 'json', samples: ['noise'] }, /Sample 1 does not match/],
  [{ pattern: '(?<a>.)', values: { time: '{b}' } }, /"values" needs a group named "b"/],
  [{ pattern: [{ match: '(?<time>.)', timeFormat: '%Q' }] }, /%Q/],
  [{ version: 1, pattern: '(?<a>.)', dateOrder: 'dmy' }, /dateOrder/],
])('refuses %j, with the cause', async (definition, message) => {
  await expect(readBy(definition, 'a')).rejects.toThrow(message);
});
