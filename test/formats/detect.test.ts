import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { FORMATS } from '../../formats/registry';
import { trialEnvironment } from '../../formats/text/text-format';
import { read, repeat, TEN } from './read';

const ACCESS = '192.0.2.1 - - [01/Mar/2026:10:00:00 +0000] "GET /a HTTP/1.1" 200 5 "-" "Demo"';
const NGINX_ERROR = '2026/03/01 10:00:00 [error] 7#7: *1 open() failed, client: 192.0.2.2';
const APP = '2026-03-01 10:00:00,000 ERROR save failed';
const JSON_LINE = `{"time":"${TEN}","level":"info","msg":"saved"}`;
const FRAME = '\tat com.example.Store.save(Store.java:40)';

const samples = FORMATS.flatMap(({ name, samples }) => samples.map((text, at) => ({ name, at, text })));

it('has samples of every format, without which the tests below would pass it by', () => {
  expect(FORMATS.filter(({ samples }) => samples.length === 0)).toEqual([]);
});

describe.each(samples)('sample $at of $name', ({ name, text }) => {
  it('is detected among all formats, and read whole', async () => {
    const log = await read(text);
    expect(log.name).toBe(name);
    expect(log.rows.length).toBeGreaterThan(0);
    expect(log.rows.filter(({ parse }) => parse === 'unparsed')).toEqual([]);
  });

  it('reads the same with CRLF, blank lines and colour codes around it', async () => {
    const fields = ({ rows }) => rows.map((row) => ({ ...row, line: 0 }));
    expect(fields(await read(`\n\x1b[0m${text.replaceAll('\n', '\r\n')}\r\n\n`))).toEqual(
      fields(await read(text)),
    );
  });

  it('is detected below a title', async ({ skip }) => {
    skip(text.startsWith('[\n'), 'a JSON list must be the whole file');
    expect((await read(`Log of the shop, from Monday\n\n${text}`)).name).toBe(name);
  });
});

it.each([
  ['a long stack trace at the top', [...repeat(3000, FRAME), APP, ...repeat(3000, FRAME)], 'app'],
  ['a long message that is not indented', [APP, ...repeat(200, 'select * from carts')], 'app'],
  ['a cut-off first line', [ACCESS.slice(30), ACCESS], 'combined'],
  ['a banner before JSON lines', [...repeat(20, '*** Shop ***'), JSON_LINE, JSON_LINE], 'json'],
  [
    'a banner longer than the first look',
    [...repeat(100, '*** Shop ***'), ...repeat(8, JSON_LINE), ...repeat(99, FRAME)],
    'json',
  ],
  ['start-up lines before JSON lines', [...repeat(4, APP), ...repeat(200, JSON_LINE)], 'json'],
  ['a few error lines in an access log', [NGINX_ERROR, ...repeat(5, ACCESS)], 'combined'],
  ['JSON dumped inside entries', repeat(20, `${APP}\n{"cart":17}`), 'app'],
  ['commas in an application log', repeat(5, `${APP}, time, status`), 'app'],
  ['pairs in an application log', repeat(5, `${APP} cart=17 user=ann`), 'app'],
  ['a level in front of a bar', repeat(5, 'INFO | 2026-03-01 10:00:00 | saved'), 'app'],
  ['a timestamp in front of JSON', repeat(5, `${TEN} ${JSON_LINE}`), 'compose'],
  ['a CSV with a header and no rows', ['time,status,path'], 'csv'],
  ['no lines', [''], 'plain'],
  [
    'prose',
    [
      'Dear Ann, dear Bob',
      'We met, as planned',
      '2026-03-01 10:00 was the time',
      'Note: bring cake',
      'Yours, Cy',
    ],
    'plain',
  ],
  ['a table in Markdown', ['name | size', '--- | ---', 'disk | 5'], 'plain'],
  ['a file of settings', ['HOME=/root', 'LANG=C'], 'plain'],
  ['a JSON document', JSON.stringify({ name: 'shop', scripts: { test: 'x' } }, null, 2), 'plain'],
])('is not misled by %s', async (_, lines, name) => {
  expect(await read(lines)).toMatchObject({ name, title: expect.not.stringContaining(' and ') });
});

it('leaves source code plain', async () => {
  for (const folder of ['core/api', 'core/text', 'formats/text'])
    for (const file of readdirSync(folder).filter((name) => name.endsWith('.ts')))
      expect((await read(readFileSync(`${folder}/${file}`, 'utf8'))).name, file).toBe('plain');
});

it.each([10, 40])('reads both formats of a stream with 20 requests and %i errors', async (errors) => {
  const { rows } = await read([...repeat(10, ACCESS), ...repeat(errors, NGINX_ERROR), ...repeat(10, ACCESS)]);
  expect(rows.filter(({ status }) => status === 200)).toHaveLength(20);
  expect(rows.filter(({ level }) => level === 'error')).toHaveLength(errors);
});

describe('a format that the user names', () => {
  it('overrides detection, with a warning if it reads nothing', async () => {
    expect(await read(JSON_LINE, { format: 'plain' })).toMatchObject({
      rows: [{ message: JSON_LINE }],
      warnings: [],
    });
    expect((await read(ACCESS, { format: 'json' })).warnings).toEqual([
      expect.stringContaining('None of the first lines'),
      expect.stringContaining('look like requests'),
    ]);
  });

  it('gets the list of names if there is none such', async () => {
    await expect(read(APP, { format: 'jsno' })).rejects.toMatchObject({
      code: 'usage',
      message: expect.stringMatching(/"jsno".*json, .*logfmt/),
    });
  });

  it("can be the server's own", async () => {
    const { rows } = await read('404 0.250', { logFormat: '$status $request_time' });
    expect(rows).toMatchObject([{ status: 404, duration: 250 }]);
  });
});

it('a format that a search rules out can read nothing in the line', () => {
  const lines = FORMATS.flatMap(({ samples }) => samples.flatMap((sample) => sample.split('\n')));
  const pieces = lines.flatMap((line) => [line, ` ${line}`, line.slice(line.indexOf(': ') + 2)]);
  for (const format of FORMATS) {
    for (const line of pieces.filter((piece) => format.needs?.test(piece) === false)) {
      const reader = format.reader(format.learn([line]), trialEnvironment());
      expect(reader.directive?.(line) || reader.parse(line), `${format.name}: ${line}`).toBeNull();
    }
  }
});
