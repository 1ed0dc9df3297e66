import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder } from '../../support/engine';
import { makeLog } from '../../support/logs';
import { onLinux } from '../../support/needs';

const scratch = scratchFolder();
const text = String(makeLog('combined', { entries: 20_000 })).trimEnd();
const log = scratch.write('access.log', `${text}\n`.repeat(12));
const COMMAND = [process.execPath, 'out/main/cli.js'];
const envFor = (folder) => ({ ...process.env, SLUICE_CACHE: scratch.path(folder), SLUICE_DIAGNOSTICS: '1' });

function run(folder, args, limit?) {
  const [program, ...rest] = [
    ...(limit ? ['sh', '-c', `${limit} && exec "$@"`, 'sh'] : []),
    ...COMMAND,
    ...args,
  ];
  const { status, stdout, stderr } = spawnSync(program, rest, { encoding: 'utf8', env: envFor(folder) });
  return { status, stdout, stderr, ...JSON.parse(/\{"mappedFiles.*/.exec(stderr)?.[0] ?? '{}') };
}
const report = (folder, ...options) => run(folder, ['report', log, '--json', ...options]);
const { stdout } = report('unused', '--no-cache');

it('reopens from the index, which sluice cache shows and clears', () => {
  expect(existsSync(scratch.path('unused'))).toBe(false);
  expect(report('usual')).toMatchObject({ stdout, resumedRows: 0 });
  expect(report('usual')).toMatchObject({ stdout, resumedRows: 240_000 });
  expect(report('usual', '--no-cache')).toMatchObject({ stdout, resumedRows: 0 });
  expect(run('usual', ['cache']).stdout).toMatch(
    /usual\nThe index holds 240,000 rows of 1 file, in [\d.]+ MB/,
  );
  expect(run('usual', ['cache', '--clear']).stdout).toMatch(/is empty/);
  expect(readdirSync(scratch.path('usual'))).toEqual([]);
});

it('goes on past --memory, with or without an index, and refuses what is no size', () => {
  for (const options of [[], ['--no-cache']]) {
    const paged = report('paged', '--memory', '1mb', ...options);
    expect(paged).toMatchObject({ status: 0, stdout });
    expect(paged.pagedShards).toBeGreaterThan(3);
  }
  expect(report('paged', '--memory', 'plenty')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/such as 500mb/),
  });
});

it('is not misled by a process that was killed while it wrote, and clears up after it', async () => {
  const folder = scratch.path('killed');
  const parts = () =>
    existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith('.part')) : [];
  // The second path is a pipe that stays open, so the reading cannot end first.
  const child = spawn(COMMAND[0], [COMMAND[1], 'report', log, '-'], { env: envFor('killed') });
  await expect.poll(parts, { timeout: 30_000, interval: 10 }).toHaveLength(1);
  child.kill('SIGKILL');
  await once(child, 'close');
  utimesSync(join(folder, parts()[0]), 0, 0);
  expect(report('killed')).toMatchObject({ stdout, resumedRows: 0 });
  expect(report('killed')).toMatchObject({ stdout, resumedRows: 240_000 });
  expect(parts()).toEqual([]);
});

onLinux.it('gives the same answers on a full disk, also past --memory, and leaves nothing there', () => {
  for (const options of [[], ['--memory', '1mb']]) {
    expect(run('full', ['report', log, '--json', ...options], 'ulimit -f 4000')).toMatchObject({
      status: 0,
      stdout,
    });
    expect(readdirSync(scratch.path('full'))).toEqual([]);
  }
});
