import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { cleanLine, isBlank } from '../../../formats/entries';
import { randomLog } from '../../support/random-layouts';
import { read, repeat, TEN } from '../read';

const INFO = '2026-03-01 10:00:00,000 INFO [main] shop.Store - ';
const ACCESS = '192.0.2.1 - - [01/Mar/2026:10:00:00 +0000] "GET /a HTTP/1.1" 502 5 "-" "Demo/1.0"';
const record = (values) => JSON.stringify({ time: TEN, ...values });

describe('a message', () => {
  it.each([
    ['served id=r1 duration=12ms user=ann', { id: 'r1', duration: 12, user: 'ann' }],
    ['saved (ids=1,2,3, note="a b")', { ids: '1,2,3', note: 'a b' }],
    ['saved {"cart":{"id":7}}', { 'cart.id': 7 }],
    ['exited status=255', { status: null, _status: 255, error: false }],
    ['Completed 404 Not Found in 1,250 ms', { status: 404, duration: 1250 }],
    ['connection failed, retrying in 5s', { duration: null }],
    ['timeout is 30s', { duration: null }],
    [
      'GET /a?b=1 -> 503 in 12ms from 192.0.2.9',
      { path: '/a', query: 'b=1', status: 503, duration: 12, client: '192.0.2.9' },
    ],
    ['GET /a sent to 192.0.2.9', { method: 'GET', client: null, status: null }],
    ['the DELETE of an old file failed under /tmp/x', { method: null, path: null }],
    [ACCESS, { client: '192.0.2.1', status: 502, agent: 'Demo/1.0' }],
  ])('%s', async (message, expected) => {
    const { rows, warnings } = await read([`${INFO}started`, `${INFO}ready`, INFO + message]);
    expect(rows[2]).toMatchObject({ message, level: 'info', ...expected });
    expect(warnings).toEqual([]);
  });
});

it.each([
  ['access.log:17:', 'access.log:17'],
  [`${TEN} stdout `, `${TEN} stdout`],
  ['build\tRun tests\t', 'build\tRun tests'],
])('text in front, such as %j, is a column', async (front, prefix) => {
  expect((await read(repeat(2, front + ACCESS))).rows[0]).toMatchObject({
    prefix,
    client: '192.0.2.1',
    host: null,
    status: 502,
  });
});

it('keeps the parts of an entry out of its prefix', async () => {
  const { rows } = await read(repeat(3, `api.log:7:503 | 20 ms | /a | ${TEN} | GET | busy`));
  expect(rows[0]).toMatchObject({ prefix: 'api.log:7', status: 503, duration: 20, path: '/a', time: TEN });
});

it.each([
  [['panic: no cart', 'goroutine 1 [running]:', 'main.save()'], 'fatal'],
  [['Exception in thread "main" java.io.IOException', '\tat Store.save'], 'fatal'],
  [['Traceback (most recent call last):', '  File "a.py", line 1, in save', 'KeyError: 7'], 'error'],
  [['TypeError: no cart', '    at save (a.js:1:1)'], 'error'],
])('%j after an INFO line is an entry of its own', async (lines, level) => {
  const { rows } = await read([`${INFO}ready`, ...lines, `${INFO}started`]);
  expect(rows).toMatchObject([
    { message: 'ready' },
    { level, message: lines.join('\n') },
    { message: 'started' },
  ]);
});

it('keeps a stack trace, and a time that a message mentions, in their entry', async () => {
  const further = [
    'Traceback (most recent call last):',
    'KeyError: 7',
    "WHERE made > '2026-01-01 00:00:00' LIMIT 1",
  ];
  expect((await read([INFO.replace('INFO', 'ERROR') + 'failed', ...further])).rows).toHaveLength(1);
});

it.each([
  [
    'a time in an unknown spelling',
    [`${INFO}a`, `${INFO}b`, '1 Thermidor 10:00:02 ready'],
    /lines that look like entries with a time/,
  ],
  [
    'an error that joins an INFO line',
    [`${INFO}a`, `${INFO}b`, 'the worker says ERROR and stops'],
    /lines that look like errors/,
  ],
  ['a level that is not known', [record({ level: 7, msg: 'a' })], /level that Sluice does not know/],
  [
    'two numbers that could be the status',
    repeat(4, (at) => `${TEN} ${at % 2 ? '200 500' : '404 200'} GET /a`),
    /may or may not be their status/,
  ],
  ['a zone that means several', ['2026-03-01 10:00:00 IST INFO ready'], /--log-tz/],
  [
    'dates in two orders',
    ['13/02/2026', '14/02/2026', '02/15/2026'].map((day) => `${day} 10:00:00 INFO a`),
    /but 02\/15\/2026 cannot be/,
  ],
])('warns of %s', async (_, lines, warning) => {
  expect((await read(lines)).warnings).toEqual([expect.stringMatching(warning)]);
});

it.each([
  ['prose', readFileSync('LICENSE', 'utf8')],
  ['source code', readFileSync('store/files/mapping.c', 'utf8')],
  [
    'sales figures',
    [
      'region,units,price,grade,order_status',
      'North,200,404,D,open',
      'South,500,200,E,late',
      'East,404,301,F,open',
    ],
  ],
])('invents no field in %s', async (_, text) => {
  for (const row of (await read(text)).rows)
    expect(row).toMatchObject({
      time: null,
      level: null,
      client: null,
      method: null,
      path: null,
      status: null,
      duration: null,
    });
});

it('loses no line of damaged logs in random layouts, mixed together', async () => {
  const piece = fc.constantFrom('', ...'"\\{}[]=:,;| \t\n#0', '__proto__=', 'constructor', 'GET /', '\ud800');
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(30), piece), { maxLength: 12 });
  await fc.assert(
    fc.asyncProperty(fc.array(fc.nat(), { minLength: 1, maxLength: 3 }), edits, async (seeds, changes) => {
      let text = seeds.map((seed) => randomLog(seed, 4).text).join('');
      for (const [at, cut, added] of changes)
        text = text.slice(0, at % text.length) + added + text.slice((at % text.length) + cut) + ' ';
      const { covered, reader } = await read(text);
      const lines = text.split('\n').map(cleanLine);
      expect(
        lines.filter((line, at) => !covered.has(at) && !isBlank(line) && !reader.directive?.(line)),
      ).toEqual([]);
    }),
    { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 150) },
  );
});

it('gets through very long runs of one piece', async () => {
  for (const start of [INFO, 'a.log:1:', `{"time":"${TEN}","msg":"`])
    for (const piece of [
      ' ',
      '"',
      'a=',
      'a=b,',
      '{"',
      '1:',
      '10:00:0',
      'GET /',
      '1 ms ',
      '[',
      '/',
      'a:',
      '-',
      'a="',
    ])
      expect((await read(`${start}${piece.repeat(200_000 / piece.length)}"}`)).rows).toHaveLength(1);
});

it.each(['~', '^', '\x01'])('reads parts that %j separates', async (mark) => {
  const { rows } = await read(repeat(3, [TEN, '192.0.2.1', 'POST', '/pay', 503, '9ms'].join(mark)));
  expect(rows[0]).toMatchObject({ client: '192.0.2.1', path: '/pay', status: 503, duration: 9 });
});

it('warns of requests whose separator it does not know', async () => {
  const { warnings } = await read(repeat(3, [TEN, 'POST', '/pay', 503].join('!')));
  expect(warnings).toEqual([expect.stringContaining('look like requests')]);
});

it('takes the end of an XML tag for no path', async () => {
  const { rows } = await read(repeat(3, `<event time="${TEN}" level="ERROR" status="500"/>`));
  expect(rows[0]).toMatchObject({ status: 500, path: null });
});
