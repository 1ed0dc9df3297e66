import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { connect } from '../../spark/client/connect';
import { scratchFolder } from '../support/engine';
import { onLinux } from '../support/needs';
import { iisLog } from '../window/logs';
import { SPARK, startRelay, token } from './relay';

const scratch = scratchFolder();
const log = scratch.write('site.log', iisLog(200));
const address = SPARK.replace(/\/;.*/, '');

function start(...args) {
  const env = { ...process.env, SPARK_CONNECT_AUTHENTICATE_TOKEN: token ?? undefined };
  const child = spawn(process.execPath, ['out/main/cli.js', ...args], { env });
  const said = { stdout: '', stderr: '' };
  for (const name in said) child[name].on('data', (text) => (said[name] += text));
  return {
    child,
    ended: once(child, 'close').then(([status, signal]) => ({ status: status ?? signal, ...said })),
  };
}
const run = (...args) => start(...args).ended;

async function session() {
  const opened = await connect({ address: SPARK });
  onTestFinished(() => opened.close());
  return opened;
}

test('report says the same on a cluster as here', async () => {
  const [here, there] = await Promise.all([
    run('report', log, '--json'),
    run('report', log, '--json', '--spark', address),
  ]);
  expect(there).toMatchObject({ status: 0, stderr: '' });
  expect(JSON.parse(there.stdout)).toEqual(JSON.parse(here.stdout));
});

test('a SQL result is saved as a table that others can read', async () => {
  const table = `command_${process.pid}`;
  const query = ['--query', 'SELECT count(*) AS n FROM logs'];
  expect(await run('sql', log, '--spark', SPARK, ...query, '--save-table', table)).toEqual({
    ...{ status: 0, stderr: '' },
    stdout: `Saved 1 row as the table ${table}.\n`,
  });
  const other = await session();
  expect((await other.query(`TABLE ${table}`)).rows).toEqual([[200]]);
  await other.query(`DROP TABLE ${table}`);
});

test("a Parquet export's statement makes a table with its rows", async () => {
  const spark = await session();
  const [whole, days] = [`whole_${process.pid}`, `days_${process.pid}`];
  for (const [table, statementFile, ...flags] of [
    [whole, `${whole}.sql`],
    [days, `${days}/_create_table.sql`, '--by-day'],
  ]) {
    await run('export', log, '--as', 'parquet', '--output', scratch.path(table), ...flags);
    // As the statement's own comment asks, for this server has no Hive catalog.
    const text = readFileSync(scratch.path(statementFile), 'utf8').replace(/^STORED AS PARQUET$/m, '');
    for (const statement of text.split(';\n').filter(Boolean)) await spark.query(statement);
    const { rows } = await spark.query(
      `SELECT count(*), count_if(error), unix_millis(min(time)) FROM ${table}`,
    );
    await spark.query(`DROP TABLE ${table}`);
    expect(rows).toEqual([[200, 4, Date.UTC(2026, 2, 1, 10)]]);
  }
});

test('a missing path ends with status 1 and its name', async () => {
  const { status, stderr } = await run('top', scratch.path('absent.log'), '--by', 'path', '--spark', SPARK);
  expect(status).toBe(1);
  expect(stderr).toMatch(/^sluice: [^\n]*absent\.log[^\n]*\n$/);
});

onLinux.it('a token in the address is kept out of the list of processes', async () => {
  const relay = await startRelay();
  onTestFinished(relay.close);
  const { child, ended } = start(
    'report',
    log,
    '--spark',
    `${relay.target.address}/;token=${token ?? 'unused'}`,
  );
  await expect.poll(() => relay.connections).toBeGreaterThan(0);
  const command = readFileSync(`/proc/${child.pid}/cmdline`, 'utf8');
  child.kill('SIGINT');
  await ended;
  expect(command).toMatch(/^sluice/);
  expect(command).not.toContain('token');
});

test('Ctrl+C ends the job on the cluster', async () => {
  const relay = await startRelay();
  onTestFinished(relay.close);
  const endless =
    "SELECT id FROM range(0, 2000000, 1, 2) WHERE reflect('java.lang.Thread', 'sleep', 1L) = 'endless'";
  const { child, ended } = start(
    'sql',
    log,
    '--spark',
    `${relay.target.address}/;token=${token ?? 'unused'}`,
    '--query',
    endless,
  );
  await expect.poll(() => relay.sent).toContain('endless');
  // Its progress, which the server sends only once the plan runs.
  const before = relay.replies;
  await expect.poll(() => relay.replies).toBeGreaterThan(before + 6);
  child.kill('SIGINT');
  expect(await ended).toEqual({ status: 'SIGINT', stdout: '', stderr: '' });
  expect((await (await session()).query('SELECT id FROM range(0, 2, 1, 2)')).rows).toHaveLength(2);
});
