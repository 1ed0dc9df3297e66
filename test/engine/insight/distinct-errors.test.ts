import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { appLog } from '../../support/app-log';
import { scratchFolder, withLog } from '../../support/engine';

const { write } = scratchFolder();
const app = write('app.log', appLog());
const timeAt = (second) => new Date(Date.UTC(2026, 2, 1, 10, 0, second)).toISOString();
const lettersOf = (number) => String(number).replace(/\d/g, (digit) => 'ghijkmnpqr'[digit]);
const jsonLog = (entries) => entries.map((entry) => `${JSON.stringify(entry)}\n`).join('');
const sluice = (...args) =>
  execFileSync(process.execPath, ['out/main/cli.js', 'patterns', ...args, '--filter', 'is:error'], {
    encoding: 'utf8',
  });

async function errorsIn({ engine, id, filter }, text = 'is:error') {
  const { patterns } = await engine.patterns(id, { filter: filter(text) });
  const countOf = async (text) =>
    (await engine.rows(id, { filter: filter(text), offset: 0, limit: 0 })).total;
  expect(patterns.reduce((sum, { count }) => sum + count, 0)).toBe(await countOf(text));
  for (const { term, count } of patterns) expect(await countOf(`${text} ${term}`), term).toBe(count);
  return patterns;
}

test('each error is listed once, with its trend, times, an example and whether it is new', () => {
  const [trace, timeout, ...others] = JSON.parse(sluice(app, '--json'));
  expect(trace).toMatchObject({
    count: 200,
    first: '2026-03-01T11:00:00.000Z',
    last: '2026-03-01T11:09:57.000Z',
    trend: [0, 0, 0, 0, 0, 0, 200, 0, 0, 0, 0, 0],
    new: true,
    example: { summary: 'java.lang.IllegalStateException: no gateway for 3600', line: 3615 },
  });
  expect(trace.example.text).toContain('\n\tat shop.Gateway.call');
  expect(timeout).toMatchObject({ label: 'connection to <*> timed out after <*>', count: 18, new: false });
  expect(others).toEqual([]);
});

test('the whole log decides what is new, and not a filter or the log of another program', async () => {
  const request = (second) =>
    `10.0.0.1 - - [01/Mar/2026:08:00:${10 + (second % 50)} +0000] "GET / HTTP/1.1" 200 1\n`;
  const earlier = write('access.log', Array.from({ length: 9000 }, (_, second) => request(second)).join(''));
  await withLog([earlier, app], async (log) => {
    const found = await errorsIn(log, 'is:error time>=2026-03-01T11:00Z');
    expect(found.map(({ count, isNew }) => [count, isNew])).toEqual([
      [200, true],
      [9, false],
    ]);
  });
});

test('requests that share a message are parted by route, and not by path', async () => {
  const entries = Array.from({ length: 120 }, (_, at) => ({
    time: timeAt(at),
    level: 'info',
    msg: 'request completed',
    method: 'GET',
    path: [`/orders/${at}`, `/shop/${lettersOf(at)}`, '/health'][at % 3],
    status: [500, 404, 200][at % 3],
  }));
  const odd = [{ msg: 'request completed' }, {}].map((entry) => ({
    time: timeAt(99),
    level: 'error',
    ...entry,
  }));
  await withLog(write('requests.jsonl', jsonLog([...entries, ...odd])), async (log) => {
    expect((await errorsIn(log)).map(({ label, count, isNew }) => [label, count, isNew])).toEqual([
      ['GET /orders/:id 500: request completed', 40, false],
      ['GET /shop/<*> 404: request completed', 40, false],
      ['request completed', 1, null],
      ['(no message)', 1, null],
    ]);
  });
});

test('the CSV cannot run in a spreadsheet', () => {
  const path = write('formula.jsonl', jsonLog([{ time: timeAt(0), level: 'error', msg: '=cmd("a"), b' }]));
  const [headings, row] = sluice(path, '--csv').split('\r\n');
  expect(headings).toBe('error,count,trend,first,last,new,example,file,line,filter');
  expect(row).toMatch(/^"'=cmd\(<\*>\), b",1,1 0 0 /);
});

test('the lists depend neither on the size of shards nor on the order of lines', async () => {
  const name = fc.nat(40).map(lettersOf);
  const entry = fc.record(
    {
      level: fc.constantFrom('info', 'error'),
      msg: fc.oneof(
        name.map((user) => `no mail for ${user} today`),
        name.map((user) => `sent to=${user}`),
        fc.constant('no mail for failed today'),
      ),
      path: name.map((item) => `/a/${item}`),
      status: fc.constantFrom(200, 500),
    },
    { requiredKeys: ['level', 'status'] },
  );
  const lists = async (log) => [
    (await log.engine.patterns(log.id, {})).patterns,
    (await errorsIn(log)).map((error) => ({ ...error, example: error.example.text })),
  ];
  await fc.assert(
    fc.asyncProperty(
      fc.array(entry, { minLength: 400, maxLength: 500 }),
      fc.integer({ min: 2000, max: 9000 }),
      async (list, shardBytes) => {
        const entries = list.map((each, at) => ({ time: timeAt(at), ...each }));
        const whole = await withLog(write('whole.jsonl', jsonLog(entries)), lists, { workers: 1 });
        expect(
          await withLog(write('turned.jsonl', jsonLog(entries.reverse())), lists, { shardBytes }),
        ).toEqual(whole);
      },
    ),
    { seed: 1, numRuns: 2, endOnFailure: true },
  );
});
