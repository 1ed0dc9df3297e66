import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { scratchFolder } from '../support/engine';
import { headedLog } from '../support/headed-logs';
import { seeded } from '../support/logs';

const scratch = scratchFolder();
const here = (...args) => spawnSync(process.execPath, ['out/main/cli.js', ...args], { encoding: 'utf8' });
const onCluster = (...args) => here(...args, '--spark', process.env.SLUICE_TEST_SPARK);
const logOf = (kind) => scratch.write(`${kind}.log`, headedLog(kind, seeded(1)));

it('a log with a file left out is not complete, and --strict writes no export of it', () => {
  const paths = [logOf('iis'), logOf('csv')];
  expect(JSON.parse(onCluster('report', ...paths, '--json').stdout)).toMatchObject({
    entries: 40,
    complete: false,
  });
  const target = scratch.write('keep.csv', 'earlier');
  expect(onCluster('export', ...paths, '--strict', '--output', target).status).toBe(1);
  expect(readFileSync(target, 'utf8')).toBe('earlier');
});

it('reads the changing units of a merged export as they were', () => {
  const [paths, merged] = [['iis', 'seconds', 'microseconds'].map(logOf), scratch.path('merged.log')];
  here('export', ...paths, '--as', 'log', '--output', merged);
  const durations = ['--columns', 'duration', '--strict'];
  expect(onCluster('export', merged, ...durations)).toMatchObject({
    status: 0,
    stdout: here('export', ...paths, ...durations).stdout,
  });
});

it('leaves out the same null keys of a sparse log', () => {
  const line = (_, at) => `{"time":"2025-03-04T10:00:00Z","${'long'.repeat(25)}${at}":1}\n`;
  const args = [
    'export',
    scratch.write('sparse.log', Array.from({ length: 45 }, line).join('')),
    '--as',
    'jsonl',
  ];
  const { stdout } = here(...args);
  expect(stdout).not.toContain(':null');
  expect(onCluster(...args).stdout).toBe(stdout);
});
