import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { read, TEN } from '../read';

const folder = mkdtempSync(join(tmpdir(), 'sluice-user-'));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

describe('a format file', () => {
  const LINE = '01.03.2026 11:00:00 +0100|W|FAIL|0.25|007|17|no stock';
  const shop = {
    version: 1,
    name: 'Shop',
    pattern: String.raw`^(?<time>[^|]+)\|(?<level>\w)\|(?<result>\w+)\|(?<duration>[^|]+)\|(?<till>\d+)\|(?<cart>\w+)\|(?<message>.*)$`,
    timeFormat: '%d.%m.%Y %T %z',
    durationUnit: 's',
    types: { till: 'number', cart: 'text' },
    levels: { W: 'warn' },
    error: { field: 'result', matches: '^FAIL' },
    multiline: true,
    samples: [LINE, { text: `${LINE}\n  detail`, expect: { time: TEN, error: true, till: 7 } }],
  };
  const withFormat = (changes, lines = LINE) =>
    read(lines, { formatText: JSON.stringify({ ...shop, ...changes }) });

  it('gives fields, typed columns, its own errors and entries of several lines', async () => {
    const format = saved('shop.json', `\ufeff${JSON.stringify(shop)}`);
    expect(await read(['stray', LINE, '  detail', LINE.replace('FAIL', 'OK')], { format })).toMatchObject({
      title: 'Shop',
      durationUnit: 's',
      rows: [
        { parse: 'unparsed' },
        {
          time: TEN,
          level: 'warn',
          duration: 250,
          till: 7,
          cart: '17',
          error: true,
          message: 'no stock\n  detail',
          parse: 'ok',
        },
        { error: false },
      ],
    });
  });

  it('keeps a value that does not fit, and marks its entry repaired', async () => {
    const { rows } = await withFormat({}, LINE.replace('01.03', '41.03').replace('0.25', 'long'));
    expect(rows).toMatchObject([
      { time: null, _time: '41.03.2026 11:00:00 +0100', _duration: 'long', parse: 'repaired' },
    ]);
  });

  it('lets a pattern span lines, and tries several in turn', async () => {
    const formatText = JSON.stringify({
      version: 1,
      pattern: ['^# (?<time>.*?)\\nby (?<user>\\w+)', '^# (?<request>.*)'],
      multiline: { start: '^# ' },
    });
    const { rows } = await read([`# ${TEN}`, 'by ann', 'select 1', '# GET /a HTTP/1.1'], { formatText });
    expect(rows).toMatchObject([{ time: TEN, user: 'ann', message: 'select 1' }, { path: '/a' }]);
  });

  it.each([
    [{ version: 3 }, /version 3.*newer Sluice/],
    [{ version: undefined }, /"version": 1/],
    [{ pattern: undefined }, /"pattern"/],
    [{ pattern: '(?<a>' }, /"pattern": Invalid regular expression/],
    [{ pattern: '.*' }, /no named group/],
    [{ timeformat: '%Y' }, /timeformat/],
    [{ timeFormat: '%Q' }, /%Q/],
    [{ timeFormat: 'yyyy-MM-dd' }, /strftime/],
    [{ timeFormat: '%F %T' }, /Sample 1 has "01.03.2026.*timeFormat/],
    [{ types: { tll: 'number' } }, /group named "tll"/],
    [{ types: { result: 'number' } }, /Sample 1 has "FAIL".*result/],
    [{ samples: ['noise'] }, /Sample 1 does not match/],
    [{ samples: [{ text: LINE, expect: { duration: 25 } }] }, /duration 250, not 25/],
    [{ multiline: false }, /Sample 2 is read as 2 rows/],
  ])('is refused for %j, with the cause', async (changes, message) => {
    await expect(withFormat(changes)).rejects.toMatchObject({
      code: 'usage',
      message: expect.stringMatching(message),
    });
  });

  it('explains a single backslash', async () => {
    await expect(read(LINE, { formatText: String.raw`{"pattern":"\d"}` })).rejects.toThrow(
      /backslash is written twice/,
    );
  });
});

describe('a parser module', () => {
  it.each([
    ['named.mjs', 'export const parse = (line) => ({ user: line });'],
    ['default.mjs', 'export default (line) => ({ user: line });'],
    ['whole.cjs', 'module.exports = (line) => ({ user: line });'],
    ['named.cjs', 'exports.parse = (line) => ({ user: line });'],
  ])('may be written as %s', async (name, source) => {
    expect(await read('ann', { parser: saved(name, source) })).toMatchObject({
      title: name,
      rows: [{ user: 'ann' }],
    });
  });

  it('has its results checked, and an exception marks only that line unparsed', async () => {
    const source = `
      export const continues = (line) => line[0] === ' ';
      export function parse(text) {
        if (text === 'throw') throw new Error('no good');
        if (text === 'odd') return { status: 'fine', bytes: -1, duration: NaN, time: 1e300 };
        if (text === 'word') return 'word';
        if (text === 'later') return Promise.reject(new Error('later'));
        return { time: new Date('${TEN}'), level: 'WARNING', message: text, error: true, cart: { id: 2n ** 63n } };
      }`;
    const { rows, warnings } = await read(['one', ' two', 'throw', 'odd', 'word', 'later'], {
      parser: saved('shop.mjs', source),
    });
    expect(warnings).toEqual([expect.stringContaining('line 3: no good')]);
    expect(rows).toMatchObject([
      { time: TEN, level: 'warn', message: 'one\n two', error: true, 'cart.id': '9223372036854775808' },
      { parse: 'unparsed' },
      { parse: 'repaired', status: null, _status: 'fine', bytes: null, duration: null, time: null },
      { parse: 'unparsed' },
      { parse: 'unparsed' },
    ]);
  });

  it.each([
    [() => join(folder, 'absent.mjs'), /no parser module/],
    [() => saved('empty.mjs', 'export const a = 1;'), /must export a function/],
    [() => saved('broken.mjs', 'throw new Error("bad start");'), /could not be loaded: bad start/],
  ])('is refused with the cause: %#', async (path, message) => {
    await expect(read('a', { parser: path() })).rejects.toMatchObject({
      code: 'usage',
      message: expect.stringMatching(message),
    });
  });
});
