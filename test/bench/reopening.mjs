// The index on disk, and logs that are larger than memory.
import assert from 'node:assert/strict';
import { closeSync, openSync, rmSync, statSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { reportOf, sluice } from './commands.mjs';
import { FOLDER, generated, kept, ROWS } from './logs.mjs';
import { atMost, benchWindow, once, race, RUNS, show, showRatio, timeAndMemory } from './measure.mjs';

const CACHE = join(FOLDER, 'index');
const env = { SLUICE_CACHE: CACHE };
const empty = () => rmSync(CACHE, { recursive: true, force: true });

export async function reopening() {
  const log = await generated('iis', ROWS * 10);
  const emptying = (contender) => ({ ...contender, env, check: (run) => (contender.check(run), empty()) });
  empty();
  // They run in this order, so the third finds what the second has written.
  const results = race(
    {
      'with no index': reportOf(log),
      'first reading': { ...reportOf(log), env },
      reopening: emptying(reportOf(log)),
      'first reading, --memory 500mb': emptying(reportOf(log, '--memory', '500mb')),
    },
    Math.min(RUNS, 3),
  );
  for (const [name, result] of Object.entries(results)) show(name, timeAndMemory(result));
  const [plain, first, again, limited] = Object.values(results);
  showRatio('first reading to one with no index', first.seconds / plain.seconds, 1.1);
  showRatio('reopening to first reading', again.seconds / first.seconds, 0.125);
  showRatio('--memory 500mb to first reading', limited.seconds / first.seconds, 1.5);
  show('its peak', `${Math.round(limited.megabytes)} MB`, atMost(limited.megabytes, 600, ' MB'));
}

const BLOCK = 100_000;

/** A W3C log of about 45 bytes a request. One in a thousand fails. */
export const hugeLog = () =>
  kept(`huge-${ROWS * 100}.log`, (path) => {
    const file = openSync(path, 'w');
    writeSync(file, '#Fields: date time c-ip cs-uri-stem sc-status time-taken\n');
    const STAMP = '2026-03-01 00:00:00';
    const lines = Array.from(
      { length: BLOCK },
      (_, at) =>
        `${STAMP} 10.0.${at % 199}.${at % 251} /p/${at % 997} ${at % 1000 ? 200 : 500} ${(at * 7) % 900}\n`,
    );
    const block = Buffer.from(lines.join(''));
    for (let row = 0; row < ROWS * 100; row += BLOCK) {
      const stamp = Buffer.from(
        new Date(Date.UTC(2026, 2, 1) + row).toISOString().slice(0, 19).replace('T', ' '),
      );
      for (let at = 0, line = 0; line < BLOCK; at += lines[line++].length) block.set(stamp, at);
      writeSync(file, block);
    }
    closeSync(file);
    return { entries: ROWS * 100, errors: ROWS / 10 };
  });

export async function huge() {
  const { path, answers } = await hugeLog();
  const output = join(FOLDER, 'export.csv');
  const run = (name, ...args) => {
    const result = once(sluice(...args, '--memory', '2gb'), env);
    show(name, timeAndMemory(result));
    return result.stdout;
  };
  empty();
  for (const name of ['report, first reading', 'report, reopening']) {
    const { entries, errors } = JSON.parse(run(name, 'report', path, '--json'));
    assert.deepEqual({ entries, errors }, answers);
  }
  run('export of the errors', 'export', path, '--filter', 'is:error', '--output', output);
  assert.ok(statSync(output).size > answers.errors * 40);
  assert.equal(JSON.parse(once(sluice('report', output, '--json')).stdout).errors, answers.errors);
  rmSync(output);
  benchWindow({ ...env, BENCH_HUGE_LOGS: JSON.stringify([{ path, answers }]) });
  empty();
}
