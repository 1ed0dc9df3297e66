import { readdir, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve, sep } from 'node:path';
import type { FolderEntry } from '../../core/api/browser-protocol';
import { SluiceError } from '../../core/api/errors';
import { expandGlob, mayBeGlob, mayBePattern } from '../../engine/input/glob';
import { cannotRead } from '../../store/files/system-errors';

const realOrNull = (path: string): Promise<string | null> => realpath(path).catch(() => null);

export const notAllowed = (path: string): SluiceError =>
  new SluiceError('input', `${path} is outside the paths that sluice serve was given.`);

/** What a browser may read: the paths from the command line and all under them, with links resolved. */
export class AllowedPaths {
  /** Real paths, by the names under which they were given. */
  private readonly roots = new Map<string, string>();
  private readonly globs = new Set<string>();

  /** A glob admits what it matches now. */
  async add(given: string): Promise<void> {
    const path = resolve(given);
    try {
      this.roots.set(path, await realpath(path));
    } catch (error) {
      if (!mayBeGlob(given)) throw cannotRead(given, error);
      for (const match of await expandGlob(path)) {
        const real = await realOrNull(match);
        if (real) this.roots.set(resolve(match), real);
      }
      this.globs.add(path);
    }
  }

  /** The refusal is the same whether or not the path exists, so it tells nothing of what lies outside. */
  async check(path: string): Promise<void> {
    if (this.globs.has(path) || (await this.contains(path))) return;
    throw notAllowed(path);
  }

  async list(folder: string | null): Promise<FolderEntry[]> {
    if (folder !== null) await this.check(folder);
    const paths =
      folder === null
        ? [...this.roots.keys()]
        : (await readdir(folder).catch((error) => Promise.reject(cannotRead(folder, error))))
            .filter((name) => !name.startsWith('.'))
            .map((name) => join(folder, name));
    const entries = await Promise.all(
      paths.map(async (path) => {
        const found = (await this.contains(path)) ? await stat(path).catch(() => null) : null;
        if (!found?.isFile() && !found?.isDirectory()) return [];
        return {
          path,
          name: folder === null ? path : basename(path),
          size: found.isFile() ? found.size : null,
        };
      }),
    );
    return entries.flat();
  }

  private async contains(path: string): Promise<boolean> {
    const real = await realOrNull(path);
    if (real !== null) {
      const isUnder = (root: string): boolean => real === root || real.startsWith(join(root, sep));
      return [...this.roots.values()].some(isUnder);
    }
    // A missing file is let through for the engine to say so. A glob is not, since it could list other folders.
    const isGlob = mayBeGlob(path) && mayBePattern(basename(path));
    if (isGlob || path !== resolve(path) || dirname(path) === path) return false;
    return this.roots.has(path) || this.contains(dirname(path));
  }
}
