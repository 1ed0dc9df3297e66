import type { Origin } from '../input/origin';

/** Gives fewer bytes where the text ends. */
export type ReadText = (at: number, length: number) => Promise<Buffer>;

/**
 * How a text stands to what was read from a followed file, judged by the first and last bytes of that.
 * `part`: it is shorter, and the same so far. `whole`: it holds all of it, and perhaps more.
 */
export async function likenessTo(
  origin: Origin,
  size: number,
  read: ReadText,
): Promise<'part' | 'whole' | null> {
  const head = origin.head.subarray(0, Math.min(origin.offset, size));
  if (origin.offset === 0 || !head.equals(await read(0, head.length))) return null;
  if (size < origin.offset) return 'part';
  return origin.last.equals(await read(origin.offset - origin.last.length, origin.last.length))
    ? 'whole'
    : null;
}
