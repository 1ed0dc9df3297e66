import type { ReadAt } from './file-calls';

/** How far a file on disk has been read, and the bytes by which to recognise it after a rotation. */
export interface Origin {
  path: string;
  identity: string;
  /** Null for a compressed file, in which reading cannot resume from the middle. */
  encoding: string | null;
  /** Whether lists of entries in it are opened; null until its first line tells. */
  lists: boolean | null;
  offset: number;
  head: Buffer;
  /** The bytes just before `offset`. */
  last: Buffer;
}

/** Whether rows point into the file itself, and not into a copy of its text. */
export const isReadInPlace = ({ encoding, lists }: Origin): boolean =>
  encoding === 'utf-8' && lists === false;

export const LAST_SIZE = 256;
const MAX_END_BYTES = 2 ** 16 + LAST_SIZE;

export const lastBytes = (bytes: Buffer): Buffer => Buffer.from(bytes.subarray(-LAST_SIZE));

/** IIS writes NULs ahead and fills them in later. */
export function withoutPadding(bytes: Buffer): Buffer {
  let end = bytes.length;
  while (end > 0 && bytes[end - 1] === 0) end--;
  // In UTF-16, the last byte of a line end is no padding.
  const endsWide = bytes[end - 1] === 10 && end + 1 === bytes.length && bytes.subarray(-16, -1).includes(0);
  return endsWide ? bytes : bytes.subarray(0, end);
}

/** Where reading a file should end, for now. `trim` takes off what is not to be read yet. */
export async function endOf(
  read: ReadAt,
  size: number,
  trim: (end: Buffer) => Buffer,
): Promise<Pick<Origin, 'offset' | 'last'>> {
  for (let length = LAST_SIZE * 4; ; length *= 64) {
    const from = Math.max(0, size - Math.min(length, MAX_END_BYTES));
    const end = await read(from, size - from);
    const kept = trim(end);
    if (from === 0 || kept.length >= LAST_SIZE) return { offset: from + kept.length, last: lastBytes(kept) };
    if (length >= MAX_END_BYTES) return { offset: size, last: lastBytes(end) };
  }
}
