import type { BigIntStats } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { join } from 'node:path';
import { SluiceError } from '../../core/api/errors';
import { namesIn, onDisk, pathsMeantBy } from '../../store/files/file-names';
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
  /** Whether the user named this very file, and not a folder or glob that holds it. */
  isNamed?: boolean;
  /** When its content last changed, and when anything about it did, in nanoseconds. */
  times?: { content: bigint; any: bigint };
}

/** Rejects for a path that must not be read. */
export type VetPath = (path: string) => Promise<void>;

/** A name that is not UTF-8 would pass for a missing file, so the check is given the place that it leads to. */
export function vettingOddNames(vetPath: VetPath): VetPath {
  return async (path) => {
    await vetPath(path);
    const bytes = onDisk(path);
    const real = typeof bytes === 'string' ? null : await realpath(bytes).catch(() => null);
    if (real !== null)
      await vetPath(real).catch(() =>
        Promise.reject(new SluiceError('input', `${path} leads to a place that may not be read.`)),
      );
  };
}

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
      const known = named && seen.has(identity) && files.find((file) => file.identity === identity);
      if (known) known.isNamed = true;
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
        isNamed: named,
        times: { content: stats.mtimeNs, any: stats.ctimeNs },
      });
    } catch (error) {
      const meant =
        systemCode(error) === 'ENOENT' ? (await pathsMeantBy(path)).filter((other) => other !== path) : [];
      for (const other of meant) await visit(other, named);
      if (meant.length > 0) return;
      if (!named || systemCode(error) !== 'ENOENT' || !mayBeGlob(path))
        return report(cannotRead(path, error));
      const matches = await expandGlob(path, report).catch((problem) => report(cannotRead(path, problem)));
      for (const match of matches ?? []) await visit(match, false);
    }
  }

  async function visitFolder(folder: string, named: boolean): Promise<void> {
    const before = seen.size;
    const names = (await namesIn(folder)).filter((name) => !name.startsWith('.'));
    for (const name of inNaturalOrder(names)) await visit(join(folder, name), false);
    const hasNoFiles = names.length === 0 || (files.length === 0 && seen.size > before);
    if (named && hasNoFiles) throw new SluiceError('input', `The folder ${folder} holds no files.`);
  }

  for (const path of new Set(paths)) {
    if (path === '-') files.push({ path, size: null, modified: Date.now(), identity: path, isNamed: true });
    else await visit(path, true);
  }
  return files;
}
