// V8's bytecode for the bundles, so that the command and each of its workers need not compile them again.
//
// It lies beside the bundles, where whoever can change it can change them too, in a folder for each Node. Whatever
// is wrong with it, the source is compiled as usual.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';

export const CHECKSUM_BYTES = 4;

/** Electron's workers start long before they are needed, and its bundles lie in an archive. */
export const canCacheCode = !process.versions.electron && crc32 !== undefined;

export const cacheFolder = (root: string): string =>
  join(root, 'code-cache', `${process.version}-${process.arch}`);

export const cacheFile = (root: string, bundle: string): string =>
  join(cacheFolder(root), `${basename(bundle)}.bin`);

/** V8 compares only the length of the source, and crashes on damaged bytecode. */
export const checksum = (source: Buffer, bytecode: Buffer): number => crc32(bytecode, crc32(source));

export const compileBundle = (filename: string, source: Buffer, cachedData?: Buffer): Script =>
  new Script(`(function (exports, require, module, __filename, __dirname) {${source}\n})`, {
    filename,
    cachedData,
  });

export function bytecodeOf(root: string, bundle: string, source: Buffer): Buffer | undefined {
  try {
    const stored = readFileSync(cacheFile(root, bundle));
    const bytecode = stored.subarray(CHECKSUM_BYTES);
    return stored.readUInt32LE() === checksum(source, bytecode) ? bytecode : undefined;
  } catch {
    return undefined;
  }
}

/** Like `require`, for a file of `root/main` and all the bundles that it requires in turn. */
export function requireBundle<T>(root: string, name: string): T {
  const entry = join(root, 'main', name);
  const nodeRequire = createRequire(entry);
  if (!canCacheCode || !existsSync(cacheFolder(root))) return nodeRequire(entry) as T;

  const modules = new Map<string, { exports: unknown }>();
  function load(path: string): unknown {
    const known = modules.get(path) ?? nodeRequire.cache[path];
    if (known) return known.exports;
    const source = readFileSync(path);
    const module = { exports: {} };
    const folder = dirname(path);
    const require = (id: string): unknown => (id.startsWith('.') ? load(join(folder, id)) : nodeRequire(id));
    // Code from a cache cannot use `import()`, so the build has it call this. See electron.vite.config.mjs.
    require.importModule = (url: string): Promise<unknown> => import(/* @vite-ignore */ url);
    const run = compileBundle(path, source, bytecodeOf(root, path, source)).runInThisContext();
    modules.set(path, module);
    run.call(module.exports, module.exports, require, module, path, folder);
    return module.exports;
  }
  return load(entry) as T;
}
