import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { expect, it } from 'vitest';
import { scratchFolder } from '../support/engine';

const scratch = scratchFolder();
const CLI = 'out/main/cli.js';
const line = (clock: string) => `2026-03-01T${clock}Z INFO at ${clock}\n`;
const log = scratch.write('app.log', ['10:00:00', '10:44:59', '10:45:00', '11:00:00'].map(line).join(''));
const exported = (filter: string) =>
  spawnSync(process.execPath, [CLI, 'export', log, '--as', 'raw', '--filter', filter], { encoding: 'utf8' });

it('counts a relative time back from the last entry, and says nothing when rows match', () => {
  expect(exported('time > -15m')).toMatchObject({
    status: 0,
    stdout: line('10:45:00') + line('11:00:00'),
    stderr: '',
  });
});

it('says on standard error how it understood a filter that matches nothing', () => {
  expect(exported('status:500 or late')).toMatchObject({
    status: 0,
    stdout: '',
    stderr:
      'sluice: Nothing matches this filter. It was read as: status is 500, or the text has “late”. This log has no status.\n',
  });
});

it('gives each entry of a followed stream that is recent when it comes', async () => {
  const child = spawn(process.execPath, [
    CLI,
    'export',
    '-',
    '--follow',
    '--as',
    'raw',
    '--filter',
    'time>-15m',
  ]);
  let stdout = '';
  child.stdout.on('data', (data) => (stdout += data));
  child.stdin.write(`Starting\n${line('10:00:00')}`);
  await once(child.stdout, 'data');
  child.stdin.end(line('10:20:00'));
  await once(child, 'close');
  expect(stdout).toBe(line('10:00:00') + line('10:20:00'));
});
