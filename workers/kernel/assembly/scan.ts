// Finding bytes, 16 at a time. Every text ends in a line feed and padding, so no scan needs a bound.

export const LF: u32 = 10;
export const CR: u32 = 13;
export const SPACE: u32 = 32;
export const QUOTE: u32 = 34;
export const COMMA: u32 = 44;
export const DASH: u32 = 45;
export const POINT: u32 = 46;
export const SLASH: u32 = 47;
export const COLON: u32 = 58;
export const QUESTION: u32 = 63;
export const BACKSLASH: u32 = 92;

export function byteAt(at: usize): u32 {
  return load<u8>(at);
}

export function isDigit(byte: u32): bool {
  return byte - 48 < 10;
}

const SPLATS = memory.data(256 * 16, 16);
for (let byte: usize = 0; byte < 256; byte++) memory.fill(SPLATS + byte * 16, <u8>byte, 16);

/** Sixteen of one byte. V8 builds a constant anew at each use, in several instructions, and loads one in one. */
export function splat(byte: u32): v128 {
  return v128.load(SPLATS + byte * 16);
}

export function equals(block: v128, byte: u32): v128 {
  return i8x16.eq(block, splat(byte));
}

export function atMost(block: v128, byte: u32): v128 {
  return i8x16.eq(i8x16.min_u(block, splat(byte)), block);
}

export function between(block: v128, low: u32, high: u32): v128 {
  return inline.always(atMost(i8x16.sub(block, splat(low)), high - low));
}

/** One bit for each of 32 bytes. A wider look has fewer branches to mispredict, as the lengths of values vary. */
export function joined(first: v128, second: v128): u32 {
  return i8x16.bitmask(first) | (i8x16.bitmask(second) << 16);
}

export function isMissing(from: usize, to: usize): bool {
  return to === from || (to - from === 1 && byteAt(from) === DASH);
}

export function bareEnd(at: usize, stop: u32): usize {
  while (true) {
    const block = v128.load(at);
    const found = i8x16.bitmask(
      v128.or(atMost(block, SPACE), v128.or(equals(block, QUOTE), equals(block, stop))),
    );
    if (found) return at + ctz(found);
    at += 16;
  }
}

/** The same where the stop is a space. One comparison finds every stop, and `!`, which is then passed over. */
export function wordEnd(at: usize): usize {
  while (true) {
    let found = <u64>joined(atMost(v128.load(at), QUOTE), atMost(v128.load(at, 16), QUOTE));
    if (!found) {
      at += 32;
      const near = joined(atMost(v128.load(at), QUOTE), atMost(v128.load(at, 16), QUOTE));
      const far = joined(atMost(v128.load(at, 32), QUOTE), atMost(v128.load(at, 48), QUOTE));
      found = near | (u64(far) << 32);
    }
    at += <usize>ctz(found);
    if (!found) continue;
    if (byteAt(at) !== 33) return at;
    at++;
  }
}

function isHex(byte: u32): bool {
  return isDigit(byte) || (byte | 32) - 97 < 6;
}

/** The length of the JSON escape at a backslash, or 0. */
function escapeLength(at: usize): usize {
  const letter = byteAt(at + 1);
  if (letter === 0x75) {
    return isHex(byteAt(at + 2)) && isHex(byteAt(at + 3)) && isHex(byteAt(at + 4)) && isHex(byteAt(at + 5))
      ? 6
      : 0;
  }
  const control = letter === 0x62 || letter === 0x66 || letter === 0x6e || letter === 0x72 || letter === 0x74;
  return control || letter === QUOTE || letter === BACKSLASH || letter === SLASH ? 2 : 0;
}

function stringStops(block: v128): v128 {
  return v128.or(atMost(block, 31), v128.or(equals(block, QUOTE), equals(block, BACKSLASH)));
}

/** The closing quote, or 0. */
export function quotedEnd(at: usize): usize {
  while (true) {
    const found = joined(
      inline.always(stringStops(v128.load(at))),
      inline.always(stringStops(v128.load(at, 16))),
    );
    if (!found) {
      at += 32;
      continue;
    }
    at += ctz(found);
    if (byteAt(at) === QUOTE) return at;
    const length = byteAt(at) === BACKSLASH ? escapeLength(at) : 0;
    if (!length) return 0;
    at += length;
  }
}

/** The first control character other than a tab. */
export function restEnd(at: usize): usize {
  while (true) {
    const block = v128.load(at);
    const found = i8x16.bitmask(v128.andnot(atMost(block, 31), equals(block, 9)));
    if (found) return at + ctz(found);
    at += 16;
  }
}

export function digitsEnd(at: usize): usize {
  while (isDigit(byteAt(at))) at++;
  return at;
}

/** The end of a JSON number, or 0. Exponents are left to the plain reader. */
export function numberEnd(at: usize): usize {
  if (byteAt(at) === DASH) at++;
  const point = digitsEnd(at);
  if (point === at || (byteAt(at) === 48 && point > at + 1)) return 0;
  if (byteAt(point) !== POINT) return point;
  return isDigit(byteAt(point + 1)) ? digitsEnd(point + 1) : 0;
}

/** The end of `true` or `false`, or 0. */
export function flagEnd(at: usize): usize {
  if (load<u32>(at) === 0x65757274) return at + 4;
  return load<u32>(at) === 0x736c6166 && byteAt(at + 4) === 0x65 ? at + 5 : 0;
}

export function holdsByte(at: usize, end: usize, byte: u32): bool {
  for (; at < end; at += 16) {
    const found = i8x16.bitmask(equals(v128.load(at), byte));
    if (found) return at + ctz(found) < end;
  }
  return false;
}

export function sameBytes(a: usize, b: usize, length: usize): bool {
  let done: usize = 0;
  while (true) {
    const differing = i8x16.bitmask(i8x16.eq(v128.load(a + done), v128.load(b + done))) ^ 0xffff;
    if (differing) return done + ctz(differing) >= length;
    done += 16;
    if (done >= length) return true;
  }
}

/** Counts the line feeds, and adds 2^31 if any byte is not ASCII. It may look 15 bytes past the end. */
export function survey(at: usize, end: usize): u32 {
  let count: u32 = 0;
  let all = i8x16.splat(0);
  while (at < end) {
    // A lane can count to 255.
    const stop = min(end, at + 255 * 16);
    let lanes = i8x16.splat(0);
    for (; at < stop; at += 16) {
      const block = v128.load(at);
      all = v128.or(all, block);
      lanes = i8x16.sub(lanes, equals(block, LF));
    }
    const sums = i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(lanes));
    count += i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1);
    count += i32x4.extract_lane(sums, 2) + i32x4.extract_lane(sums, 3);
  }
  return i8x16.bitmask(all) ? count | 0x80000000 : count;
}

const ONES_THEN_ZEROS = memory.data(32, 16);
memory.fill(ONES_THEN_ZEROS, 255, 16);

/** Clears all but the first bytes of a block, with no branch: the lengths of short values cannot be predicted. */
export function firstBytes(block: v128, count: usize): v128 {
  return v128.and(block, v128.load(ONES_THEN_ZEROS + 16 - min<usize>(count, 16)));
}
