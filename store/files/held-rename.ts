// Windows refuses to rename a file that another program has open, or to rename over one. A virus scanner or an indexer
// lets go within moments; Excel does not. libuv makes one attempt, and reports either as EPERM, EACCES or EBUSY.
import { open, rename, rm, stat } from 'node:fs/promises';
import { setTimeout as pause } from 'node:timers/promises';
import { systemCode } from './system-errors';

const PAUSES_MILLIS = [25, 50, 100, 200, 400, 800, 1600];
const MOST_COPIES = 100;

export const mayBeHeld = (error: unknown): boolean =>
  ['EPERM', 'EACCES', 'EBUSY'].includes(systemCode(error));

export async function renameWithRetries(from: string, to: string): Promise<void> {
  for (const millis of PAUSES_MILLIS) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (!mayBeHeld(error)) throw error;
    }
    await pause(millis);
  }
  return rename(from, to);
}

/** A read-only file gives the same error as one that is held. */
export async function whyNotReplaced(path: string): Promise<string> {
  const found = await stat(path).catch(() => null);
  if (found && !(found.mode & 0o222)) return 'it is read-only';
  return 'it is open in another program, such as Excel, or you may not replace it';
}

/** Moves a finished file to a free name such as `rows (2).csv`. Gives the name that it has afterwards. */
export async function keepBeside(finished: string, wanted: string): Promise<string> {
  for (let copy = 2; copy <= MOST_COPIES; copy++) {
    const name = wanted.replace(/(?:\.\w+)?(?:\.gz)?$/i, ` (${copy})$&`);
    try {
      await (await open(name, 'wx')).close();
    } catch (error) {
      if (systemCode(error) === 'EEXIST') continue;
      break;
    }
    try {
      await rename(finished, name);
      return name;
    } catch {
      await rm(name, { force: true }).catch(() => {});
      break;
    }
  }
  return finished;
}
