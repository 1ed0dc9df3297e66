// The folder that holds the index: records, which describe one file each, and the segments that hold their shards.
// A file there never changes once it has its name, so any number of processes can share the folder.
import { existsSync } from 'node:fs';
import { readdir, rm, stat, statfs } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join, resolve } from 'node:path';

const MOST_BYTES = 20 * 2 ** 30;
/** A file that is being written is touched all the time. One that is not was left by a process that was killed. */
const ABANDONED_MILLIS = 3_600_000;
/** The folder may be one of the user's choosing, with other files in it. */
const OWN_FILE = /^[\da-f]{32}\.(?:record|shards|part)$/;

/** Null if the user wants none. */
export function cacheFolder(): string | null {
  const { SLUICE_CACHE: chosen, LOCALAPPDATA, XDG_CACHE_HOME = '' } = process.env;
  if (chosen) return chosen.toLowerCase() === 'off' ? null : resolve(chosen);
  if (process.platform === 'win32')
    return join(LOCALAPPDATA ?? join(homedir(), 'AppData', 'Local'), 'Sluice', 'index');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches', 'Sluice', 'index');
  return join(isAbsolute(XDG_CACHE_HOME) ? XDG_CACHE_HOME : join(homedir(), '.cache'), 'sluice', 'index');
}

export function usualIndex(): { folder: string } | undefined {
  const folder = cacheFolder();
  return folder ? { folder } : undefined;
}

export interface CacheFile {
  path: string;
  size: number;
  /** When it was last written or used. */
  used: number;
}

/** The oldest first. */
export async function filesIn(folder: string): Promise<CacheFile[]> {
  const names = (await readdir(folder).catch(() => [])).filter((name) => OWN_FILE.test(name));
  const describe = (path: string): Promise<CacheFile[]> =>
    stat(path).then(
      ({ size, mtimeMs }) => [{ path, size, used: mtimeMs }],
      () => [],
    );
  return (await Promise.all(names.map((name) => describe(join(folder, name)))))
    .flat()
    .sort((a, b) => a.used - b.used);
}

export const sizeOf = (files: CacheFile[]): number => files.reduce((sum, { size }) => sum + size, 0);

/** The most that the folder may hold: never more than half of the room that the disk has for it. */
export async function limitOf(folder: string, files: CacheFile[]): Promise<number> {
  let existing = folder;
  while (!existsSync(existing) && dirname(existing) !== existing) existing = dirname(existing);
  const free = await statfs(existing).then(
    ({ bavail, bsize }) => bavail * bsize,
    () => Infinity,
  );
  return Math.min(MOST_BYTES, Math.floor((free + sizeOf(files)) / 2));
}

export const remove = (path: string): Promise<void> => rm(path, { force: true }).catch(() => {});

export async function trim(folder: string, limit: number): Promise<void> {
  const files = await filesIn(folder);
  let size = sizeOf(files);
  for (const file of files) {
    const isPart = file.path.endsWith('.part');
    if (isPart ? Date.now() - file.used < ABANDONED_MILLIS : size <= limit) continue;
    await remove(file.path);
    size -= file.size;
  }
}
