// Finds the rows that may show a needle although their bytes lack it. Up to its first escape, such a needle stands as
// it is. So each escape is decoded, and tried at each place in the needle that has its character.
import { holdsAt, markAt, rowAt, startOf } from './find';
import { BACKSLASH, byteAt, isDigit, QUOTE, SPACE } from './scan';

const HASH: u32 = 35;
const PERCENT: u32 = 37;
const PLUS: u32 = 43;
const ESCAPE: u32 = 27;
/** Each level of nesting doubles the backslashes. */
const MOST_BACKSLASHES: usize = 16;

// Tables by a byte's low four bits, which differ among the signs that begin an escape: the sign, its bit, and the
// bits of the signs that matter after such a byte, and before it.
const SIGNS = memory.data(16, 16);
const SIGN_BITS = memory.data(16, 16);
const AFTER_BYTE = memory.data(16, 16);
const BEFORE_BYTE = memory.data(16, 16);
const ANY_BYTE: i32 = -1;

let needle: usize = 0;
let length: usize = 0;
/** A bit for each UTF-16 unit or byte past ASCII whose escape makes a row worth reading. */
let wanted: usize = 0;

function allow(table: usize, byte: i32, bit: u8): void {
  for (let low = 0; low < 16; low++)
    if (byte === ANY_BYTE || (byte & 15) === low) store<u8>(table + low, load<u8>(table + low) | bit);
}

/** The low four bits are the same in a capital as in its small letter. */
function lookFor(sign: u32, bit: u8, previous: i32, next: i32): void {
  store<u8>(SIGNS + (sign & 15), sign);
  store<u8>(SIGN_BITS + (sign & 15), bit);
  allow(AFTER_BYTE, previous, bit);
  allow(BEFORE_BYTE, next, bit);
}

function isWordByte(byte: u32): bool {
  return isDigit(byte) || (byte | 32) - 97 < 26 || byte > 127;
}

function fillTables(): void {
  // No byte equals the entry for its own low bits, until a sign is entered.
  memory.fill(SIGNS, 0, 16);
  store<u8>(SIGNS, 1);
  memory.fill(SIGN_BITS, 0, 16);
  memory.fill(AFTER_BYTE, 0, 16);
  memory.fill(BEFORE_BYTE, 0, 16);
  lookFor(BACKSLASH, 1, ANY_BYTE, 117);
  lookFor(BACKSLASH, 1, ANY_BYTE, 120);
  lookFor(PERCENT, 2, ANY_BYTE, ANY_BYTE);
  lookFor(HASH, 2, ANY_BYTE, ANY_BYTE);
  for (let i: usize = 0; i < length; i++) {
    const byte = byteAt(needle + i);
    const previous = i > 0 ? i32(byteAt(needle + i - 1)) : ANY_BYTE;
    if (byte === SPACE) lookFor(PLUS, 4, previous, ANY_BYTE);
    else if (!isWordByte(byte)) lookFor(BACKSLASH, 1, ANY_BYTE, byte);
    if (byte === QUOTE) lookFor(QUOTE, 8, previous, QUOTE);
  }
}

/** -1 unless all are hex digits. */
function hexAt(at: usize, digits: usize): i32 {
  let code = 0;
  for (let i: usize = 0; i < digits; i++) {
    const byte = byteAt(at + i);
    if (!isDigit(byte) && (byte | 32) - 97 >= 6) return -1;
    code = code * 16 + (isDigit(byte) ? byte - 48 : (byte | 32) - 87);
  }
  return code;
}

function small(byte: u32): u32 {
  return byte - 65 < 26 ? byte | 32 : byte;
}

function mayGoOn(at: usize, i: usize): bool {
  const byte = byteAt(at);
  return (
    i === length || small(byte) === byteAt(needle + i) || byte > 127 || byteAt(SIGNS + (byte & 15)) === byte
  );
}

/** Whether the needle may have its first escape from `at` to `end`, which stands for `code`. */
function fits(at: usize, end: usize, code: i32): bool {
  if (code < 0) return false;
  if (code > 127) return (byteAt(wanted + (code >> 3)) & (1 << (code & 7))) !== 0;
  // A colour code is taken out, so it may stand before any character.
  const vanishes = code === ESCAPE || code === 0;
  for (let i: usize = vanishes ? 1 : 0; i < length; i++) {
    if (!vanishes && (byteAt(needle + i) !== small(code) || !mayGoOn(end, i + 1))) continue;
    if (i === 0 || (at >= i && holdsAt(at - i, needle, i))) return true;
  }
  return false;
}

function backslashFits(at: usize): bool {
  const letter = byteAt(at + 1);
  const digits: usize = letter === 117 ? 4 : letter === 120 ? 2 : 0;
  const code = digits ? hexAt(at + 2, digits) : isWordByte(letter) ? -1 : i32(letter);
  // What comes of the first round may be an escape for the second.
  if (digits && code === BACKSLASH) return true;
  const end = at + 2 + digits;
  for (let start = at; at - start < MOST_BACKSLASHES && byteAt(start) === BACKSLASH; start--)
    if (fits(start, end, code) || (code === PLUS && fits(start, end, SPACE))) return true;
  return false;
}

function escapeFits(at: usize): bool {
  const sign = byteAt(at);
  if (sign === BACKSLASH) return backslashFits(at);
  if (sign === PLUS) return fits(at, at + 1, SPACE);
  return sign === QUOTE ? fits(at, at + 2, QUOTE) : fits(at, at + 3, hexAt(at + 1, 2));
}

function lookUp(table: v128, at: usize): v128 {
  return i8x16.swizzle(table, v128.and(v128.load(at), i8x16.splat(15)));
}

function signsAt(signs: v128, at: usize): v128 {
  return i8x16.eq(inline.always(lookUp(signs, at)), v128.load(at));
}

/** A bit for each of 16 bytes that is a sign between neighbours that suit it. */
function likelyAt(signs: v128, at: usize): u64 {
  const suited = v128.and(lookUp(v128.load(AFTER_BYTE), at - 1), lookUp(v128.load(BEFORE_BYTE), at + 1));
  const bits = v128.and(v128.and(signsAt(signs, at), lookUp(v128.load(SIGN_BITS), at)), suited);
  return u64(i8x16.bitmask(i8x16.ne(bits, i8x16.splat(0))));
}

/** As `markRows`, for the rows in which an escape may be a part of the needle, which may be empty. */
export function markEscaped(
  list: usize,
  listEnd: usize,
  text: usize,
  from: usize,
  to: usize,
  needleAt: usize,
  needleLength: usize,
  wantedAt: usize,
): void {
  needle = needleAt;
  length = needleLength;
  wanted = wantedAt;
  fillTables();
  const base = text - from;
  const signs = v128.load(SIGNS);
  for (let at = base + startOf(list), end = base + to; at < end; at += 64) {
    const front = v128.or(inline.always(signsAt(signs, at)), inline.always(signsAt(signs, at + 16)));
    const back = v128.or(inline.always(signsAt(signs, at + 32)), inline.always(signsAt(signs, at + 48)));
    if (!v128.any_true(v128.or(front, back))) continue;
    let found: u64 = 0;
    for (let part: usize = 0; part < 64; part += 16)
      found |= inline.always(likelyAt(signs, at + part)) << part;
    for (; found; found &= found - 1) {
      const sign = at + usize(ctz(found));
      if (sign >= end || !escapeFits(sign)) continue;
      list = rowAt(list, listEnd, sign - base);
      markAt(list, sign - base + 1);
    }
  }
}
