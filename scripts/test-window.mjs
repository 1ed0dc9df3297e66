// Runs the window's tests in the real Electron, or says why it cannot. Arguments go to Playwright.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { electronBinary } from './electron-binary.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const require = createRequire(import.meta.url);

function skip(reason) {
  console.error(`SKIPPED: the window tests in test/window, because ${reason}.`);
  if (process.env.CI) console.error('In CI, a skip is a failure.');
  process.exit(process.env.CI ? 1 : 0);
}

const isLinux = process.platform === 'linux';
const needsDisplay = isLinux && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY;
if (needsDisplay && spawnSync('xvfb-run', ['--help']).error) {
  skip('there is no display, and xvfb-run is not installed');
}

const electron = await electronBinary().catch((error) => skip(error.message));
if (!existsSync(electron)) skip(`there is no ${electron}`);

const probe = spawnSync(electron, ['-e', '0'], { env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' } });
if (probe.status === 127) skip(`Electron cannot start: ${String(probe.stderr).trim()}`);

const playwright = [
  process.execPath,
  require.resolve('@playwright/test/cli'),
  'test',
  ...process.argv.slice(2),
];
// Without -noreset, the display is away for a moment each time a window closes.
const [command, ...args] = needsDisplay
  ? ['xvfb-run', '--auto-servernum', '--server-args=-screen 0 1600x1000x24 -noreset', ...playwright]
  : playwright;
const { status } = spawnSync(command, args, { stdio: 'inherit' });
process.exit(status ?? 1);
