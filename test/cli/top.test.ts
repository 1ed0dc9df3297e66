import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { scratchFolder } from '../support/engine';

const log = scratchFolder().write(
  'jobs.jsonl',
  [
    ['a', -1.5],
    ['a', -4.5],
    ['a', 'n/a'],
    ['b', 0],
    ['c', undefined],
  ]
    .map(
      ([job, drift]) =>
        `${JSON.stringify({ time: '2026-03-01T10:00:00Z', level: 'info', duration_ms: 7, job, drift })}\n`,
    )
    .join(''),
);
const top = (...args) =>
  spawnSync(process.execPath, ['out/main/cli.js', 'top', log, '--by', 'job', ...args], { encoding: 'utf8' });

it('gives the figures of a field under the usual keys, and warns of text among its numbers', () => {
  const { stdout, stderr } = top('--of', 'drift', '--sort', 'avg', '--json');
  const rest = { errors: 0, clients: 0, bytes: 0 };
  expect(JSON.parse(stdout)).toEqual([
    { job: 'b', count: 1, ...rest, avg: 0, p50: 0, p95: 0, p99: 0, max: 0 },
    { job: 'a', count: 3, ...rest, avg: -3, p50: -4.5, p95: -1.5, p99: -1.5, max: -1.5 },
    { job: 'c', count: 1, ...rest, avg: null, p50: null, p95: null, p99: null, max: null },
  ]);
  expect(stderr).toContain('"drift" is not a number in 1 entry');
});

it("prints a field's numbers without a unit, and those of duration with one under any of its names", () => {
  expect(top('--of', 'drift', '--sort', 'max').stdout).toMatch(/^a +3 +0 +-3 +-4\.5 +-1\.5 +-1\.5 +-1\.5$/m);
  expect(top('--of', 'duration_ms').stdout).toContain('7 ms');
});

it('refuses a field that holds no numbers', () => {
  expect(top('--of', 'job')).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('The field "job" holds no numbers'),
  });
});
