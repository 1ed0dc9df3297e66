// Whether a record still describes its file. No stale answer may get past this.
import { closeSync } from 'node:fs';
import { likenessTo } from '../follow/likeness';
import { POOLED_CALLS } from '../input/file-calls';
import { identityOf } from '../input/find-files';
import type { FoundFile } from '../input/find-files';
import type { Input } from '../input/input';
import type { Loader } from '../load/loader';
import type { FileRecord, StoredText } from './records';

/** A rename changes the time of any change, and so does an edit after which the time of the content was set back. */
export async function isUnchanged(
  record: FileRecord,
  { size, times, identity }: FoundFile,
): Promise<boolean> {
  if (record.size !== size || record.times.content !== times?.content) return false;
  if (record.times.any === times.any) return true;
  const atOldPath = await POOLED_CALLS.stat(record.path).then(identityOf, () => null);
  return atOldPath !== identity;
}

/** FAT keeps times to two seconds, so there a file that has only just been written can change and keep its times. */
export function mayChangeUnseen({ times }: FoundFile): boolean {
  return (
    !times || (times.content % 1_000_000_000n === 0n && Date.now() - Number(times.any / 1_000_000n) < 2000)
  );
}

export async function beginsAndEndsAsBefore(
  { origin }: FileRecord,
  { path, size }: FoundFile,
): Promise<boolean> {
  const descriptor = await POOLED_CALLS.open(path);
  const likeness = likenessTo(origin, size ?? 0, POOLED_CALLS.reader(descriptor));
  return (await likeness.finally(() => closeSync(descriptor))) === 'whole';
}

/** A time without a year or day takes it from when the file was last written. */
function keepsItsDates({ lessons, modified }: StoredText, input: Input): boolean {
  const agreesTo = (length: number): boolean =>
    [modified, input.modified]
      .map((time) => new Date(time).toISOString().slice(0, length))
      .every((text, _, [first]) => text === first);
  const has = (key: 'yearless' | 'dateless'): boolean => lessons.parts.some(({ counts }) => counts.has(key));
  return (
    (!has('yearless') || agreesTo('YYYY-MM'.length)) && (!has('dateless') || modified === input.modified)
  );
}

/** Whether the text is longer than it was, and would still be read in the same way from its top. */
export async function hasOnlyGrown(text: StoredText, input: Input, loader: Loader): Promise<boolean> {
  if (input.extent().size <= text.size || !keepsItsDates(text, input)) return false;
  return JSON.stringify(await loader.detect(input)) === JSON.stringify(text.detected);
}
