import { stat } from 'node:fs/promises';
import type { LogStatus } from '../../core/api/engine';
import { SluiceError } from '../../core/api/errors';
import type { ExportRequest, ReadingRequirement } from '../../core/api/queries';

type Progress = Pick<LogStatus, 'phase' | 'complete'>;

/** Refuses to give a name to what is only a part of the log. */
export function checkReading(
  name: string,
  { requires }: ReadingRequirement,
  { phase, complete }: Progress,
): void {
  if (!requires || (phase === 'ready' && (complete || requires === 'end'))) return;
  const reason =
    phase === 'ready' ? 'a file was skipped, damaged or cut short' : 'the log was not read to its end';
  throw new SluiceError('input', `Nothing was written to ${name}, since ${reason}.`);
}

/** A pipe or device has no name to mislead with and no earlier content to lose, so it gets what was read. */
export async function checkReadingFor(request: ExportRequest, status: Progress): Promise<void> {
  if (request.path === '-') return;
  const found = await stat(request.path).catch(() => null);
  if (!found || found.isFile() || found.isDirectory()) checkReading(request.path, request, status);
}
