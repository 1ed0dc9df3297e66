// On Linux a file's name is any bytes. One that is not UTF-8 is written with `%E9` for each byte outside ASCII,
// so that it can be shown, stored and typed, and tells two such names apart.
import { isUtf8 } from 'node:buffer';
import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';

const ESCAPE = /%[89A-F][\dA-F]/;
/** What Node puts for such bytes in an argument, or in a name that it lists as text. */
const LOST = '\ufffd';

const nameOf = (bytes: Buffer): string =>
  isUtf8(bytes)
    ? bytes.toString()
    : bytes
        .toString('latin1')
        .replace(/[%\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);

/** What to hand to the system for a path. A name that exists as it is written stays as it is. */
export function onDisk(path: string): string | Buffer {
  if (!ESCAPE.test(path) || process.platform === 'win32') return path;
  return path.split(/(?=\/)/).reduce((above, part) => {
    const literal = Buffer.concat([above, Buffer.from(part)]);
    const bytes = Buffer.from(
      part.replace(/%([\dA-F]{2})/g, (_, hex) => String.fromCharCode(parseInt(hex, 16))),
      'latin1',
    );
    return !ESCAPE.test(part) || isUtf8(bytes) || existsSync(literal)
      ? literal
      : Buffer.concat([above, bytes]);
  }, Buffer.alloc(0));
}

const listed = (folder: string): Promise<Buffer[]> => readdir(onDisk(folder), { encoding: 'buffer' });

export const namesIn = async (folder: string): Promise<string[]> => (await listed(folder)).map(nameOf);

/** The paths that may be meant by one whose bytes were lost on the way in. None for any other. */
export async function pathsMeantBy(path: string): Promise<string[]> {
  if (!path.includes(LOST)) return [];
  const [folder, name] = [dirname(path), basename(path)];
  const paths: string[] = [];
  for (const parent of folder.includes(LOST) ? await pathsMeantBy(folder) : [folder]) {
    const names = await listed(parent).catch(() => []);
    paths.push(
      ...names.filter((bytes) => bytes.toString() === name).map((bytes) => join(parent, nameOf(bytes))),
    );
  }
  return paths;
}
