import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { messageOf, SluiceError } from '../core/api/errors';
import { TOKEN_VARIABLE } from '../core/api/spark-address';
import type { CommonOptions } from './common-options';
import { electronBinary, NoWindow } from './electron-binary';
import { checkOptions, readOptions } from './opened-log';
import { onInterrupt } from './signals';
import { sparkTarget } from './spark';
import { startFailure } from './start-failure';
import { warn } from './terminal';

/** A failure this soon means that Electron cannot run here: a library, the display or its sandbox is missing. */
const START_MILLIS = 8000;
const KEPT_CHARACTERS = 4000;

function hasDisplay(): boolean {
  const { DISPLAY, WAYLAND_DISPLAY, SSH_CONNECTION } = process.env;
  return ['darwin', 'win32'].includes(process.platform)
    ? !SSH_CONNECTION
    : Boolean(DISPLAY || WAYLAND_DISPLAY);
}

async function runElectron(packageRoot: string, paths: string[], options: CommonOptions): Promise<void> {
  if (!hasDisplay()) throw new NoWindow('there is no display');
  if (process.platform === 'win32' && paths.includes('-'))
    throw new NoWindow('Electron cannot read standard input on Windows');
  const binary = await electronBinary(packageRoot);
  const target = sparkTarget(options);
  const spark = target && { address: target.address };
  const launch = JSON.stringify({
    options: readOptions(options),
    filter: options.filter,
    zone: options.tz,
    spark,
  });
  // Chromium refuses to start as root with its sandbox on.
  const flags = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const began = Date.now();
  const child = spawn(binary, [packageRoot, ...flags, `--launch=${launch}`, '--', ...paths], {
    stdio: ['inherit', 'inherit', 'pipe'],
    env: {
      ...process.env,
      // Terminals inside editors can leave this set, and Electron would then act as plain Node.
      ELECTRON_RUN_AS_NODE: undefined,
      // Not among the arguments, which other users can read.
      [TOKEN_VARIABLE]: target?.token,
    },
  });
  let stderrText = '';
  child.stderr.on('data', (text) => (stderrText = (stderrText + text).slice(-KEPT_CHARACTERS)));

  let interrupted = false;
  const closed = once(child, 'close').catch((error) => [messageOf(error)]);
  const release = onInterrupt(() => {
    interrupted = true;
    child.kill();
    return closed;
  });
  const [status, signal] = await closed;
  if (interrupted) return;
  release();
  if (status === 0 || ['SIGINT', 'SIGTERM', 'SIGHUP'].includes(signal)) return;
  if (Date.now() - began < START_MILLIS) throw startFailure(binary, stderrText, signal ?? status);
  throw new SluiceError(
    'internal',
    `The window ended unexpectedly (${signal ?? `status ${status}`}).\n${stderrText}`,
  );
}

/** Opens the window or, where there can be none, serves the same interface to a browser. */
export async function openWindow(root: string, paths: string[], options: CommonOptions): Promise<void> {
  checkOptions(options);
  try {
    await runElectron(join(root, '..'), paths, options);
  } catch (error) {
    if (!(error instanceof NoWindow)) throw error;
    warn(`No window, because ${error.message}; going on in browser mode.`);
    if (error.cure) warn(error.cure);
    const { serve } = await import('./serve/serve');
    await serve(root, paths, options);
  }
}
