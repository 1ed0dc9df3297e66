import { randomBytes } from 'node:crypto';
import { open, realpath, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { isatty } from 'node:tty';
import { SluiceError } from '../../core/api/errors';
import { printable } from '../../core/text/printable';
import { keepBeside, mayBeHeld, renameWithRetries, whyNotReplaced } from './held-rename';
import { cannotWrite } from './system-errors';

export type Write = (data: string | Uint8Array) => Promise<void>;
export type Fill = (write: Write) => Promise<void>;

/** Spells out control characters, which a terminal would obey. Each write must hold whole lines. */
export const forTerminal =
  (write: Write): Write =>
  (data) =>
    write(printable(Buffer.from(data).toString().replaceAll('\r\n', '\n'), '\n\t'));

/**
 * Has `fill` write a file that takes its name only when complete. Until then an earlier file stays as it was.
 * With `keepIfHeld`, one that cannot take the name from another program is kept beside it, and the error says where.
 */
export async function fillAtomically(path: string, fill: Fill, { keepIfHeld = false } = {}): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const existing = await stat(path).catch(() => null);
  // A device or pipe, such as /dev/stdout, cannot be replaced.
  const inPlace = existing !== null && !existing.isFile();
  const temporary = join(
    dirname(target),
    `.${basename(target).slice(0, 64)}.${randomBytes(4).toString('hex')}.part`,
  );
  let isWritten = false;
  try {
    const file = await (inPlace ? open(path, 'w') : open(temporary, 'wx', existing?.mode));
    try {
      const write: Write = (data) => file.writeFile(data);
      await fill(isatty(file.fd) ? forTerminal(write) : write);
      if (!inPlace) await file.datasync();
    } finally {
      await file.close();
    }
    isWritten = true;
    if (!inPlace) await renameWithRetries(temporary, target);
  } catch (error) {
    if (isWritten && keepIfHeld && mayBeHeld(error)) {
      const kept = await keepBeside(temporary, target);
      const cause = await whyNotReplaced(target);
      throw new SluiceError('output', `Cannot replace ${path}: ${cause}. The new file is kept as ${kept}.`);
    }
    await rm(temporary, { force: true }).catch(() => {});
    throw cannotWrite(path, error);
  }
}

export function writeAtomically(path: string, data: string | Uint8Array): Promise<void> {
  return fillAtomically(path, (write) => write(data));
}
