// What needs no cluster. The rest is in test/spark.
import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { freePort } from '../spark/server.mjs';
import { scratchFolder } from '../support/engine';
import { iisLog } from '../window/logs';

const scratch = scratchFolder();
const log = scratch.write('site.log', iisLog(10));
const place = `127.0.0.1:${await freePort()}`;
const address = `sc://${place}/;token=hunter2`;
const spark = ['--spark', address];
const run = (args, node = []) =>
  spawnSync(process.execPath, [...node, 'out/main/cli.js', ...args], { encoding: 'utf8' });

it.each([
  ['need a log on this machine', ['incidents', log, ...spark]],
  ['need a log on this machine', ['patterns', log, ...spark]],
  ['cannot be followed', ['export', log, '--follow', ...spark]],
  ['as Parquet', ['export', log, '--as', 'parquet', ...spark]],
  ['as Parquet', ['export', log, '--output', 'rows.parquet', ...spark]],
  ['does not keep the headers', ['export', log, '--as', 'log', ...spark]],
  ['only duration', ['top', log, '--by', 'path', '--of', 'bytes', ...spark]],
  ['parser module', ['report', log, '--parser', 'mine.js', ...spark]],
  ['standard input', ['report', '-', ...spark]],
  ['needs a path', ['serve', ...spark]],
  ['needs --spark', ['export', log, '--save-table', 'errors']],
  ['cannot be used with', ['export', log, '--save-table', 'errors', '--output', 'errors.csv', ...spark]],
  ["not a table's name", ['export', log, '--save-table', 'my errors', ...spark]],
  ['goes after --spark', ['report', address, log]],
  ['unknown option', ['report', log, `--sprak=${address}`]],
  ['must start with sc://', ['report', log, '--spark', address.slice(5)]],
])('says "%s" and exits with 2 before connecting, without the token (%#)', (reason, args) => {
  const { status, stderr } = run(args);
  expect([status, stderr]).toEqual([2, expect.stringContaining(reason)]);
  expect(stderr).not.toContain('hunter2');
});

it('names a cluster that cannot be reached, and does not look for its paths here', () => {
  expect(run(['report', 'hdfs:///logs/*.gz', ...spark])).toMatchObject({
    status: 1,
    stderr: `sluice: Cannot reach Spark at ${place}: nothing listens on that port.\n`,
  });
});

it('loads the Spark client only for a cluster', () => {
  const probe = scratch.write(
    'probe.cjs',
    "process.on('exit', () => console.error(process.moduleLoadList.includes('NativeModule http2')));",
  );
  const loadsClient = (...args) =>
    run(['report', log, ...args], ['--require', probe]).stderr.includes('true');
  expect([loadsClient(), loadsClient(...spark)]).toEqual([false, true]);
});
