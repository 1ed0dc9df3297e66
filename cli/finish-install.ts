import type * as ChildProcess from 'node:child_process';
import { accessSync, constants, existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { cacheFolder, canCacheCode } from '../store/code-cache';

function runIfWritable(root: string, script: string): void {
  try {
    accessSync(root, constants.W_OK);
  } catch {
    return;
  }
  // Loaded only here, since it is slow to load and nearly every run can do without.
  const { spawnSync } = createRequire(script)('node:child_process') as typeof ChildProcess;
  spawnSync(process.execPath, [script], { stdio: 'ignore', env: { ...process.env, NODE_OPTIONS: '' } });
}

/** Package managers may skip install scripts, and Node may change. What is missing is made, or given up on, at the first run. */
export function finishInstall(root: string): void {
  if (!existsSync(join(root, '.addon-built')))
    runIfWritable(root, join(root, '..', 'scripts', 'build-addon.mjs'));
  if (canCacheCode && !existsSync(cacheFolder(root)))
    runIfWritable(root, join(root, 'main', 'write-code-cache.js'));
}
