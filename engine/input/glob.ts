// A glob is followed one name at a time. Libraries that take the whole path read `Program Files (x86)` as a pattern,
// and look for a network share on the current drive.
import { readdir, realpath, stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { SluiceError } from '../../core/api/errors';
import { namesIn, onDisk } from '../../store/files/file-names';
import { cannotRead, systemCode } from '../../store/files/system-errors';
import { inNaturalOrder } from './natural-order';

const IS_WINDOWS = process.platform === 'win32';
/** Windows' `\\?\`, whose question mark is no wildcard. */
const LONG_PATH_PREFIX = /^[\\/]{2}\?[\\/]/;
/** Braces that hold a slash, as in `{a/b,c}`, which cannot be matched against one name. */
const BRACES_WITH_SLASH = /\{[^/}]*(?:\{[^{}]*\}[^/}]*)*\//;
const INNERMOST_BRACES = /^(.*?)\{([^{}]*,[^{}]*)\}(.*)$/;
const ABSENT = ['ENOENT', 'ENOTDIR'];

export const mayBeGlob = (path: string): boolean =>
  /[*?[{]/.test(IS_WINDOWS ? path.replace(LONG_PATH_PREFIX, '') : path);

/** Whether one name of a glob could match another name than itself. */
export const mayBePattern = (name: string): boolean => /[*?[{(\\]/.test(name);

/** The longest beginning of the glob that exists as it is written, and the rest, with forward slashes. */
async function splitGlob(pattern: string): Promise<{ folder: string; rest: string }> {
  let folder = dirname(pattern);
  while (folder !== dirname(folder) && !(await stat(onDisk(folder)).catch(() => null)))
    folder = dirname(folder);
  const rest = folder === '.' ? pattern : pattern.slice(folder.length);
  if (!IS_WINDOWS) return { folder, rest };
  // `C:` is the working folder of that drive, but `join` would make it the root.
  return { folder: /^[a-z]:$/i.test(folder) ? resolve(folder) : folder, rest: rest.replaceAll('\\', '/') };
}

function alternatives(glob: string): string[] {
  const [, before, choices, after] = (BRACES_WITH_SLASH.test(glob) && INNERMOST_BRACES.exec(glob)) || [];
  return choices ? choices.split(',').flatMap((choice) => alternatives(before + choice + after)) : [glob];
}

/** Parentheses are plain, as in `access (1)*.log`. They also group where they look meant to, as in `*.@(log|gz)`. */
async function matcherFor(pattern: string): Promise<(name: string) => boolean> {
  const { default: picomatch } = await import('picomatch');
  const plain = pattern.replace(/(?<!\\)[()|]/g, '\\$&');
  const patterns = /[?*+@!]\(|\(.*\|/.test(pattern) ? [plain, pattern] : [plain];
  return picomatch(patterns, { nocase: IS_WINDOWS, nonegate: true, posix: true });
}

/** Leaves out what is hidden, and plain files, which may be very many. */
async function possibleFoldersIn(folder: string): Promise<string[]> {
  const entries = await readdir(onDisk(folder), { withFileTypes: true });
  const files = new Set(entries.filter((entry) => entry.isFile()).map(({ name }) => name));
  if (files.size === entries.length) return [];
  return (await namesIn(folder)).filter((name) => !files.has(name) && !name.startsWith('.'));
}

class Search {
  /** What could not be looked into, and so may hold matches. */
  readonly problems: SluiceError[] = [];

  async follow(folder: string, glob: string): Promise<string[]> {
    const names = glob.split('/').filter(Boolean);
    if (names.at(-1) === '**') names.push('*');
    let paths = [folder];
    for (const name of names) {
      const isMatch = name !== '**' && mayBePattern(name) ? await matcherFor(name) : null;
      const step = (path: string): Promise<string[]> =>
        name === '**' ? this.foldersFrom(path, []) : this.matchesIn(path, name, isMatch);
      paths = [...new Set((await Promise.all(paths.map(step))).flat())];
    }
    return paths;
  }

  private async matchesIn(
    folder: string,
    name: string,
    isMatch: ((name: string) => boolean) | null,
  ): Promise<string[]> {
    const asWritten = join(folder, name);
    if (!isMatch) return (await this.attempt(asWritten, stat(onDisk(asWritten)))) ? [asWritten] : [];
    const names = (await this.attempt(folder, namesIn(folder))) ?? [];
    const fold = (text: string): string => (IS_WINDOWS ? text.toUpperCase() : text);
    if (names.some((each) => fold(each) === fold(name))) return [asWritten];
    return names.filter((each) => isMatch(each)).map((each) => join(folder, each));
  }

  /** The folder and all under it. `above` holds the real paths that led here, to which a link may lead back. */
  private async foldersFrom(folder: string, above: string[]): Promise<string[]> {
    const real = await realpath(onDisk(folder), 'latin1').catch(() => folder);
    const names = !above.includes(real) && (await this.attempt(folder, possibleFoldersIn(folder)));
    if (!names) return [];
    const below = names.map((name) => this.foldersFrom(join(folder, name), [...above, real]));
    return [folder, ...(await Promise.all(below)).flat()];
  }

  private attempt<T>(path: string, call: Promise<T>): Promise<T | null> {
    return call.catch((error) => {
      if (!ABSENT.includes(systemCode(error))) this.problems.push(cannotRead(path, error));
      return null;
    });
  }
}

/**
 * A file or folder that exists under a name as it is written is that one alone, whatever characters the name holds.
 * `report` is told of each folder that could not be searched, if others gave matches.
 */
export async function expandGlob(
  pattern: string,
  report?: (problem: SluiceError) => void,
): Promise<string[]> {
  const { folder, rest } = await splitGlob(pattern);
  const search = new Search();
  const paths = (await Promise.all(alternatives(rest).map((glob) => search.follow(folder, glob)))).flat();
  if (paths.length === 0) throw search.problems[0] ?? new SluiceError('input', `No file matches ${pattern}.`);
  for (const problem of search.problems) report?.(problem);
  // Files are named with the kind of slash that the glob was written with.
  const turnsSlashes = IS_WINDOWS && pattern.includes('/') && !pattern.includes('\\');
  return inNaturalOrder(
    [...new Set(paths)].map((path) => (turnsSlashes ? path.replaceAll('\\', '/') : path)),
  );
}
