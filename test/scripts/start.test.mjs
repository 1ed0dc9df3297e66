// Each command is as npm gets it from PowerShell, which has dropped the two dashes.
import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { scratchFolder } from '../support/engine';

const scratch = scratchFolder();
const log = scratch.write('app.log', '2025-03-04T10:00:00Z INFO up\n2025-03-04T10:00:01Z ERROR down\n');
const npmStart = (args) =>
  spawnSync(`npm --silent start ${args.replace('LOG', `"${log}"`)}`, {
    shell: true,
    encoding: 'utf8',
    env: { ...process.env, SLUICE_NO_INSTALL: '1' },
  });

it.each([
  ['report LOG --filter=is:error', '--filter'],
  ['report LOG --log-tz Asia/Tokyo --no-mmap --json', '--log-tz, --no-mmap, --json'],
])('gives no answer to `npm start %s`, whose flags npm keeps', (args, flags) => {
  const { status, stdout, stderr } = npmStart(args);
  expect(status).toBe(2);
  expect(stdout).not.toMatch(/entries/i);
  expect(stderr).toContain(`npm kept ${flags} for itself`);
});

it('answers when the command is typed as that message says', () => {
  const { stdout } = npmStart('"--" report LOG --filter=is:error --json');
  expect(JSON.parse(stdout).entries).toBe(1);
});
