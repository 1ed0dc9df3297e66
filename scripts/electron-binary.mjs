// Electron's package holds no binary until one has been downloaded. This gets it as the command does.
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runnerImport } from 'vite';

const source = fileURLToPath(new URL('../cli/electron-download.ts', import.meta.url));
const { BINARY_NAME, downloadElectron, hasBinary } = (await runnerImport(source)).module;

/** Rejects with the cause, in words that fit inside a sentence. */
export async function electronBinary() {
  const override = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  if (override) return join(override, BINARY_NAME);
  const folder = dirname(createRequire(import.meta.url).resolve('electron/package.json'));
  if (!hasBinary(folder)) {
    if (process.env.SLUICE_NO_INSTALL) throw new Error("Electron's binary is not installed");
    console.error('Downloading Electron');
    const cause = await downloadElectron(folder);
    if (cause) throw new Error(`Electron's binary could not be downloaded (${cause})`);
  }
  return join(folder, 'dist', BINARY_NAME);
}
