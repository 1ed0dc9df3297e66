// What the first bytes of a UTF-8 file do not tell, and yet keeps it from being read where it lies.
import { beginsAsJson, ListGate } from '../../store/files/lists/list-gate';
import { holdsUtf16 } from '../../store/files/mixed-text';
import type { ReadAt } from './file-calls';

const SAMPLES = 8;
const SAMPLE_SIZE = 4096;
const MAX_CHUNK = 2 ** 20;
/** So much is looked at whole. */
const SHORT = 4 * SAMPLES * SAMPLE_SIZE;

/** Lent to one look at a time. A new one for each of thousands of files would keep the garbage collector busy. */
let spare: Buffer | null = null;

/** Looks at the end of the file, and at places spread over it. What lies between is left to `decodeLine`. */
export async function hasUtf16Below(read: ReadAt, from: number, size: number): Promise<boolean> {
  const length = size - from;
  if (length <= 0) return false;
  const buffer = spare ?? Buffer.allocUnsafe(SHORT);
  spare = null;
  const sample = (_: unknown, at: number): Promise<Buffer> =>
    read(
      from + Math.floor((length * (at + 1)) / SAMPLES) - SAMPLE_SIZE,
      SAMPLE_SIZE,
      buffer.subarray(at * SAMPLE_SIZE),
    );
  const parts = length <= SHORT ? [read(from, length, buffer)] : Array.from({ length: SAMPLES }, sample);
  const found = (await Promise.all(parts)).some(holdsUtf16);
  spare = buffer;
  return found;
}

export async function holdsLists(read: ReadAt, head: Buffer, size: number): Promise<boolean> {
  if (!beginsAsJson(head)) return false;
  const gate = new ListGate(false);
  gate.write(head);
  for (let at = head.length; gate.opens === null;) {
    const chunk = await read(at, Math.min(size - at, 2 * at, MAX_CHUNK));
    if (chunk.length === 0) gate.end();
    else gate.write(chunk);
    at += chunk.length;
  }
  return gate.opens;
}

/** Where the last whole line ends. A batch is a long line; one longer than is worth the search counts as whole. */
export async function endOfLines(read: ReadAt, size: number): Promise<number> {
  for (let to = size; to > size - 16 * MAX_CHUNK; to -= MAX_CHUNK) {
    const from = Math.max(0, to - MAX_CHUNK);
    const feed = (await read(from, to - from)).lastIndexOf(10);
    if (feed >= 0 || from === 0) return from + feed + 1;
  }
  return size;
}
