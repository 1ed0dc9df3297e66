import { fstatSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { cancelled, SluiceError } from '../../core/api/errors';
import { fillAtomically, forTerminal } from '../../store/files/atomic-file';
import type { Fill, Write } from '../../store/files/atomic-file';
import { cannotWrite, systemCode } from '../../store/files/system-errors';
import { identityOf } from '../input/find-files';
import type { FoundFile } from '../input/find-files';
import { gzipped, isGzipName } from './compress';

/** The identity of the file or pipe that standard output goes to. */
export const standardOutput = (): string => identityOf(fstatSync(1, { bigint: true }));

/** Refuses a destination that is one of the open logs, under any of its names. */
export async function checkDestination(path: string, logs: FoundFile[]): Promise<void> {
  const statOf = (name: string): Promise<string | null> =>
    stat(name, { bigint: true }).then(
      (found) => (found.isFile() ? identityOf(found) : null),
      () => null,
    );
  const identity = path === '-' ? standardOutput() : await statOf(path);
  if (identity === null) return;
  const files = logs.filter(({ size }) => size !== null);
  // After a rotation, the log's path names a new file, which is a log too.
  const current = await Promise.all(files.map((log) => statOf(log.path)));
  const log = files.find((file, i) => file.identity === identity || current[i] === identity);
  if (log)
    throw new SluiceError(
      'output',
      `Will not write over ${log.path}: it is an open log. Choose another name.`,
    );
}

/** A reader that has had enough, such as `head`, cancels the export. */
const toStandardOutput: Write = (data) =>
  new Promise((resolve, reject) => {
    process.stdout.write(data, (error) => {
      if (!error) resolve();
      else reject(systemCode(error) === 'EPIPE' ? cancelled() : cannotWrite('standard output', error));
    });
  });

export function writeTo(path: string, fill: Fill): Promise<void> {
  if (path !== '-')
    return fillAtomically(path, isGzipName(path) ? gzipped(fill) : fill, { keepIfHeld: true });
  return fill(process.stdout.isTTY ? forTerminal(toStandardOutput) : toStandardOutput);
}
