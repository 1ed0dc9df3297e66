import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { scratchFolder } from '../support/engine';
import { onUnix } from '../support/needs';

const scratch = scratchFolder();
const run = (args, input) =>
  spawnSync(process.execPath, ['out/main/cli.js', ...args], { encoding: 'utf8', input });
const json = (...args) => JSON.parse(run([...args, '--json']).stdout);

const text = `#Fields: date time c-ip cs-method cs-uri-stem sc-status sc-bytes time-taken
2025-03-04 23:00:00 192.0.2.1 GET /a 200 100 10
2025-03-04 23:30:00 192.0.2.2 GET /a 404 50 30
2025-03-05 01:00:00 192.0.2.1 POST /b 500 0 900
not a row
`;
const log = scratch.write('small.log', text);

it('reports in the shape of the contract', () => {
  expect(json('report', log)).toEqual({
    ...{ entries: 3, errors: 2, repaired: 0, unparsed: 1, clients: 2, bytes: 150 },
    ...{
      from: '2025-03-04T23:00:00.000Z',
      to: '2025-03-05T01:00:00.000Z',
      status: { 200: 1, 404: 1, 500: 1 },
      levels: {},
    },
    duration: { avg: 940 / 3, p50: 30, p95: 900, p99: 900, max: 900 },
    slowest: [
      { path: '/b', avg: 900, count: 1 },
      { path: '/a', avg: 20, count: 2 },
    ],
    topClients: [
      { client: '192.0.2.1', count: 2 },
      { client: '192.0.2.2', count: 1 },
    ],
    daily: [
      { day: '2025-03-04', entries: 2, clients: 2 },
      { day: '2025-03-05', entries: 1, clients: 1 },
    ],
    files: [{ path: log, format: 'w3c', encoding: 'utf-8' }],
    warnings: [],
    complete: true,
  });
});

it('reads times in the zone of the log, and begins days in the display zone', () => {
  expect(json('report', log, '--tz', '+02:00').daily).toEqual([
    { day: '2025-03-05', entries: 3, clients: 2 },
  ]);
  expect(json('report', log, '--log-tz', 'America/New_York')).toMatchObject({
    from: '2025-03-05T04:00:00.000Z',
    daily: [{ entries: 2 }, { entries: 1 }],
  });
});

it('groups under the names that were asked for', () => {
  expect(json('top', log, '--by', 'cs-uri-stem,hour', '--sort', 'max', '--limit', '1')).toEqual([
    {
      'cs-uri-stem': '/b',
      hour: '2025-03-05T01:00:00.000Z',
      count: 1,
      errors: 1,
      clients: 1,
      bytes: 0,
      avg: 900,
      p50: 900,
      p95: 900,
      p99: 900,
      max: 900,
    },
  ]);
});

it('exports the filtered rows to standard output or a file', () => {
  expect(run(['export', log, '--filter', 'is:error', '--columns', 'status,time-taken']).stdout).toBe(
    'status,time-taken\r\n404,30\r\n500,900\r\n',
  );
  run(['export', log, '--filter', '-status:2xx,4xx,5xx', '--as', 'raw', '--output', scratch.path('out')]);
  expect(readFileSync(scratch.path('out'), 'utf8')).toBe('not a row\n');
});

it.each([
  ['rows.JSONL', /^{"time"/],
  ['rows.jsonl.gz', /^{"time"/],
  ['rows.parquet', /^PAR1/],
  ['rows.log.gz', /^\ufefftime,/],
])('takes the form of an export from the name %s', (name, start) => {
  run(['export', log, '--output', scratch.path(name)]);
  const bytes = readFileSync(scratch.path(name));
  expect(String(name.endsWith('.gz') ? gunzipSync(bytes) : bytes)).toMatch(start);
});

it('exports original lines with their header only as a log', () => {
  const [header, , , failed] = text.split(/(?<=\n)/);
  const as = (form) => run(['export', log, '--filter', 'status:500', '--as', form]).stdout;
  expect([as('log'), as('raw')]).toEqual([header + failed, failed]);
});

it.each([text, gzipSync(text)])('reads standard input', (input) => {
  expect(JSON.parse(run(['report', '-', '--json'], input).stdout).entries).toBe(3);
});

onUnix.it('opens 2,000 files with few descriptors', () => {
  for (let day = 0; day < 2000; day++) {
    const own = `${text}${day}\n`;
    scratch.write(`daily/${day}.log`, day % 4 ? own : gzipSync(own));
  }
  const command = 'ulimit -n 128 && "$0" out/main/cli.js report "$1" --json --workers 2 --filter "/b"';
  const { stdout } = spawnSync('sh', ['-c', command, process.execPath, scratch.path('daily')], {
    encoding: 'utf8',
  });
  expect(JSON.parse(stdout).entries).toBe(2000);
});

it.each([
  [['report', 'no-such.log'], 1, /no such file/],
  [['export', log, '--output', log], 1, /open log/],
  [['report', log, '--filter', 'a stauts:500'], 2, /position 3.*"status"/],
  [['top', log, '--by', 'pth'], 2, /"path"/],
  [['top', log], 2, /--by/],
  [['export', log, '--columns', 'tme'], 2, /"time"/],
  [['report', log, '--tz', 'Mars/Base'], 2, /not a time zone/],
  [['report', log, '--format', 'nonesuch'], 2, /no format/],
])('ends %j with its status and cause', (args, status, cause) => {
  expect(run(args)).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(cause) });
});
