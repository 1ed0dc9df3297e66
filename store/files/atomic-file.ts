import { randomBytes } from 'node:crypto';
import { open, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { isatty } from 'node:tty';
import { printable } from '../../core/text/printable';
import { cannotWrite } from './system-errors';

export type Write = (data: string | Uint8Array) => Promise<void>;

/** Spells out control characters, which a terminal would obey. Each write must hold whole lines. */
export const forTerminal =
  (write: Write): Write =>
  (data) =>
    write(printable(Buffer.from(data).toString().replaceAll('\r\n', '\n'), '\n\t'));

/** Has `fill` write a file that takes its name only when complete. Until then an earlier file stays as it was. */
export async function fillAtomically(path: string, fill: (write: Write) => Promise<void>): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const existing = await stat(path).catch(() => null);
  // A device or pipe, such as /dev/stdout, cannot be replaced.
  const inPlace = existing !== null && !existing.isFile();
  const temporary = join(
    dirname(target),
    `.${basename(target).slice(0, 64)}.${randomBytes(4).toString('hex')}.part`,
  );
  try {
    const file = await (inPlace ? open(path, 'w') : open(temporary, 'wx', existing?.mode));
    try {
      const write: Write = (data) => file.writeFile(data);
      await fill(isatty(file.fd) ? forTerminal(write) : write);
      if (!inPlace) await file.datasync();
    } finally {
      await file.close();
    }
    if (!inPlace) await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => {});
    throw cannotWrite(path, error);
  }
}

export function writeAtomically(path: string, data: string | Uint8Array): Promise<void> {
  return fillAtomically(path, (write) => write(data));
}
