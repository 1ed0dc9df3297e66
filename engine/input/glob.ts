import { isAbsolute } from 'node:path';
import { SluiceError } from '../../core/api/errors';
import { inNaturalOrder } from './natural-order';

export const mayBeGlob = (path: string): boolean => /[*?[{]/.test(path);

export async function expandGlob(pattern: string): Promise<string[]> {
  const { glob } = await import('tinyglobby');
  const slashed = process.platform === 'win32' ? pattern.replaceAll('\\', '/') : pattern;
  const options = { onlyFiles: false, expandDirectories: false, absolute: isAbsolute(pattern) };
  const paths = await glob(slashed, options);
  if (paths.length === 0) throw new SluiceError('input', `No file matches ${pattern}.`);
  return inNaturalOrder(paths);
}
