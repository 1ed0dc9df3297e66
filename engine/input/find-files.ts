import type { BigIntStats } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { SluiceError } from '../../core/api/errors';
import { cannotRead, systemCode } from '../../store/files/system-errors';
import { CallChooser } from './file-calls';
import { expandGlob, mayBeGlob } from './glob';
import { inNaturalOrder } from './natural-order';

export interface FoundFile {
  /** `-` for standard input. */
  path: string;
  /** Null for a pipe or device, which can only be read through once. */
  size: number | null;
  modified: number;
  /** The same for every name of one file. */
  identity: string;
}

/** Rejects for a path that must not be read. */
export type VetPath = (path: string) => Promise<void>;

export const identityOf = ({ dev, ino }: BigIntStats): string => `${dev}:${ino}`;

/** Every file that the paths name, each once. A path that fails is reported, and the rest go on. */
export async function findFiles(
  paths: string[],
  report: (problem: SluiceError) => void,
  vetPath?: VetPath,
): Promise<FoundFile[]> {
  const files: FoundFile[] = [];
  const seen = new Set<string>();
  const chooser = new CallChooser();

  async function visit(path: string, named: boolean): Promise<void> {
    try {
      await vetPath?.(path);
      const stats = await (await chooser.callsFor(path)).stat(path);
      const identity = stats.ino === 0n ? path : identityOf(stats);
      if (seen.has(identity)) return;
      seen.add(identity);
      if (stats.isDirectory()) return await visitFolder(path, named);
      // A socket or pipe that happens to lie in a folder would wait for ever.
      if (!stats.isFile() && !named) return;
      files.push({
        path,
        size: stats.isFile() ? Number(stats.size) : null,
        modified: Number(stats.mtimeMs),
        identity,
      });
    } catch (error) {
      if (!named || systemCode(error) !== 'ENOENT' || !mayBeGlob(path))
        return report(cannotRead(path, error));
      const matches = await expandGlob(path).catch((problem) => report(cannotRead(path, problem)));
      for (const match of matches ?? []) await visit(match, false);
    }
  }

  async function visitFolder(folder: string, named: boolean): Promise<void> {
    const before = seen.size;
    const names = (await readdir(folder)).filter((name) => !name.startsWith('.'));
    for (const name of inNaturalOrder(names)) await visit(join(folder, name), false);
    const hasNoFiles = names.length === 0 || (files.length === 0 && seen.size > before);
    if (named && hasNoFiles) throw new SluiceError('input', `The folder ${folder} holds no files.`);
  }

  for (const path of new Set(paths)) {
    if (path === '-') files.push({ path, size: null, modified: Date.now(), identity: path });
    else await visit(path, true);
  }
  return files;
}
