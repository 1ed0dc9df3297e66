// Finds the text that a user searches for.
import { byteAt } from './scan';

function holdsAt(at: usize, needle: usize, length: usize): bool {
  for (let i: usize = 0; i < length; i++) {
    const byte = byteAt(at + i);
    if ((byte - 65 < 26 ? byte | 32 : byte) !== byteAt(needle + i)) return false;
  }
  return true;
}

/** Where a lower-case ASCII needle first stands in any letter case, or 0. Three of its bytes sift the text. */
export function find(at: usize, end: usize, needle: usize, length: usize): usize {
  const middle = length >> 1;
  const last = length - 1;
  const lower = i8x16.splat(32);
  const firstByte = i8x16.splat(<i8>(byteAt(needle) | 32));
  const middleByte = i8x16.splat(<i8>(byteAt(needle + middle) | 32));
  const lastByte = i8x16.splat(<i8>(byteAt(needle + last) | 32));
  for (; at + length <= end; at += 16) {
    const ends = v128.and(
      i8x16.eq(v128.or(v128.load(at), lower), firstByte),
      i8x16.eq(v128.or(v128.load(at + last), lower), lastByte),
    );
    let found = i8x16.bitmask(v128.and(ends, i8x16.eq(v128.or(v128.load(at + middle), lower), middleByte)));
    for (; found; found &= found - 1) {
      const start = at + ctz(found);
      if (start + length <= end && holdsAt(start, needle, length)) return start;
    }
  }
  return 0;
}
