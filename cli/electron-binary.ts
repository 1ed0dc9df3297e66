import { access, constants } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { BINARY_NAME, downloadElectron, hasBinary } from './electron-download';
import { onInterrupt } from './signals';
import { warn } from './terminal';

/** Why there can be no window, in words that fit inside a sentence. */
export class NoWindow extends Error {
  /** `cure` is whole sentences, on how to get one. */
  constructor(
    cause: string,
    readonly cure?: string,
  ) {
    super(cause);
  }
}

/** A download that fails at once is not announced. */
const ANNOUNCE_MILLIS = 2000;

function electronFolder(packageRoot: string): string {
  try {
    return dirname(createRequire(join(packageRoot, 'package.json')).resolve('electron/package.json'));
  } catch {
    throw new NoWindow('the electron package is not installed');
  }
}

async function download(folder: string): Promise<void> {
  await access(folder, constants.W_OK).catch(() => {
    throw new NoWindow(`Electron's binary is missing (get it with: sudo node ${join(folder, 'install.js')})`);
  });
  const notice = setTimeout(
    () => warn('Downloading Electron for the window, once. `sluice serve` works without it.'),
    ANNOUNCE_MILLIS,
  );
  const interrupt = new AbortController();
  // This process dies of the signal before it hears of the download's end, so it never takes that for a failure.
  const release = onInterrupt(async () => interrupt.abort());
  const cause = await downloadElectron(folder, interrupt.signal);
  release();
  clearTimeout(notice);
  if (cause) throw new NoWindow(`Electron's binary could not be downloaded (${cause})`);
}

/** Electron's package would fetch its binary itself, but noisily, and with no limit on the wait. */
export async function electronBinary(packageRoot: string): Promise<string> {
  const override = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  if (override) return join(override, BINARY_NAME);
  const folder = electronFolder(packageRoot);
  if (!hasBinary(folder)) await download(folder);
  return join(folder, 'dist', BINARY_NAME);
}
