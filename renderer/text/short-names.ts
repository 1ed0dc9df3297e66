import { printable } from '../../core/text/printable';

/** For each path, as few of its last parts as tell it from the others. */
export function shortNames(paths: string[]): Map<string, string> {
  const names = new Map<string, string>();
  let left = [...new Set(paths)].map((path) => ({ path, parts: path.split(/[\\/]/).filter(Boolean) }));
  for (let depth = 1; left.length > 0; depth++) {
    const nameOf = (parts: string[]): string => parts.slice(-depth).join('/');
    const uses = new Map<string, number>();
    for (const { parts } of left) uses.set(nameOf(parts), (uses.get(nameOf(parts)) ?? 0) + 1);
    left = left.filter(({ path, parts }) => {
      const isShared = uses.get(nameOf(parts)) !== 1 && depth < parts.length;
      if (!isShared) names.set(path, printable(nameOf(parts)));
      return isShared;
    });
  }
  return names;
}
