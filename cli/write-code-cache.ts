// A program of its own, since it changes V8's flags: writes the code cache for the Node that runs it. It never fails.
import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { messageOf } from '../core/api/errors';
import {
  cacheFile,
  cacheFolder,
  canCacheCode,
  checksum,
  CHECKSUM_BYTES,
  compileBundle,
} from '../store/code-cache';

function cacheBundle(root: string, bundle: string): void {
  const source = readFileSync(bundle);
  // V8 would compile each function at its first call. It takes a cache only under the flags that it was stored under.
  setFlagsFromString('--no-lazy');
  const script = compileBundle(bundle, source);
  setFlagsFromString('--lazy');
  const bytecode = script.createCachedData();
  const header = Buffer.alloc(CHECKSUM_BYTES);
  header.writeUInt32LE(checksum(source, bytecode));
  const partial = `${cacheFile(root, bundle)}.${process.pid}`;
  writeFileSync(partial, Buffer.concat([header, bytecode]));
  renameSync(partial, cacheFile(root, bundle));
}

function cacheBundles(root: string): void {
  // The folder tells the command that it need not try again, whatever comes of this.
  mkdirSync(cacheFolder(root), { recursive: true });
  for (const folder of [join(root, 'main'), join(root, 'main', 'chunks')])
    for (const name of readdirSync(folder))
      // A file that begins with `#!` is only ever run by Node itself.
      if (name.endsWith('.js') && name !== 'cli.js') cacheBundle(root, join(folder, name));
}

try {
  if (canCacheCode) cacheBundles(join(__dirname, '..'));
} catch (error) {
  console.error(`The code cache was not written (${messageOf(error)}); Sluice will start a little later.`);
}
