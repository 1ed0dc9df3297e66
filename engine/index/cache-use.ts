import { rm } from 'node:fs/promises';
import { basename } from 'node:path';
import type { CacheUse } from '../../core/api/shell';
import { cannotWrite } from '../../store/files/system-errors';
import { cacheFolder, filesIn, limitOf, sizeOf } from './cache-folder';
import { readHeading } from './records';

export async function cacheUse(): Promise<CacheUse | null> {
  const folder = cacheFolder();
  if (!folder) return null;
  const all = await filesIn(folder);
  const present = new Set(all.map(({ path }) => basename(path, '.shards')));
  const use = { folder, bytes: sizeOf(all), limit: await limitOf(folder, all), files: 0, rows: 0 };
  for (const { path } of all.filter((file) => file.path.endsWith('.record'))) {
    const heading = await readHeading(path);
    if (!heading?.segments.every((segment) => present.has(segment))) continue;
    use.files++;
    use.rows += heading.rows;
  }
  return use;
}

/** Logs that are open keep what they have, since they hold their files. */
export async function clearCache(): Promise<void> {
  const folder = cacheFolder();
  for (const { path } of folder ? await filesIn(folder) : [])
    await rm(path, { force: true }).catch((error) => Promise.reject(cannotWrite(path, error)));
}
