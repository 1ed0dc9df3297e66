// Finds the rows that may show a needle although their bytes lack it. Up to its first escape, such a needle stands as
// it is. So each escape is decoded, and tried at each place in the needle that has its character.
import { holdsAt, markAt, rowAt, startOf } from './find';
import { BACKSLASH, byteAt, isDigit, joined, QUOTE, SPACE, splat } from './scan';

const HASH: u32 = 35;
const PERCENT: u32 = 37;
const PLUS: u32 = 43;
const ESCAPE: u32 = 27;
/** Each level of nesting doubles the backslashes. */
const MOST_BACKSLASHES: usize = 16;
const SMALL_U: u32 = 117;
const SMALL_X: u32 = 120;

/**
 * By the low four bits of a sign's neighbour: the sign, if it matters beside such a byte. Those bits are the same in a
 * capital as in its small letter.
 */
const SIGN_BESIDE = memory.data(16, 16);

let needle: usize = 0;
let length: usize = 0;
/** A bit for each UTF-16 unit or byte past ASCII whose escape makes a row worth reading. */
let wanted: usize = 0;

function isWordByte(byte: u32): bool {
  return isDigit(byte) || (byte | 32) - 97 < 26 || byte > 127;
}

function allow(sign: u32, neighbour: u32): void {
  store<u8>(SIGN_BESIDE + (neighbour & 15), sign);
}

/** The neighbour of a plus is the byte before it, and that of any other sign the byte after it. */
function fillTable(sign: u32): void {
  const isAny =
    sign === PERCENT || sign === HASH || (sign === PLUS && length > 0 && byteAt(needle) === SPACE);
  memory.fill(SIGN_BESIDE, isAny ? u8(sign) : 0, 16);
  if (sign === QUOTE) allow(sign, QUOTE);
  if (sign === BACKSLASH) {
    allow(sign, SMALL_U);
    allow(sign, SMALL_X);
  }
  for (let at = needle; at < needle + length; at++) {
    if (sign === PLUS && at > needle && byteAt(at) === SPACE) allow(sign, byteAt(at - 1));
    if (sign === BACKSLASH && !isWordByte(byteAt(at)) && byteAt(at) !== SPACE) allow(sign, byteAt(at));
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
  if (i === length || small(byte) === byteAt(needle + i) || byte > 127) return true;
  return byte === BACKSLASH || byte === PERCENT || byte === HASH || byte === PLUS || byte === QUOTE;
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
  const digits: usize = letter === SMALL_U ? 4 : letter === SMALL_X ? 2 : 0;
  const code = digits ? hexAt(at + 2, digits) : isWordByte(letter) ? -1 : i32(letter);
  // What comes of the first round may be an escape for the second.
  if (digits && code === BACKSLASH) return true;
  const end = at + 2 + digits;
  for (let start = at; at - start < MOST_BACKSLASHES && byteAt(start) === BACKSLASH; start--)
    if (fits(start, end, code) || (code === PLUS && fits(start, end, SPACE))) return true;
  return false;
}

function escapeFits(at: usize, sign: u32): bool {
  if (sign === BACKSLASH) return backslashFits(at);
  if (sign === PLUS) return fits(at, at + 1, SPACE);
  return sign === QUOTE ? fits(at, at + 2, QUOTE) : fits(at, at + 3, hexAt(at + 1, 2));
}

function signsAt(at: usize, neighbour: usize, table: v128, low: v128): v128 {
  return i8x16.eq(i8x16.swizzle(table, v128.and(v128.load(neighbour), low)), v128.load(at));
}

/** A bit for each sign that `nextSigns` stopped at. */
let found: u64 = 0;

/** The first 64 bytes from `at` on that have a sign which matters; `end` or more if none do. */
function nextSigns(at: usize, end: usize, side: isize): usize {
  const table = v128.load(SIGN_BESIDE);
  const low = splat(15);
  for (; at < end; at += 64) {
    const a = inline.always(signsAt(at, at + side, table, low));
    const b = inline.always(signsAt(at + 16, at + side + 16, table, low));
    const c = inline.always(signsAt(at + 32, at + side + 32, table, low));
    const d = inline.always(signsAt(at + 48, at + side + 48, table, low));
    if (!v128.any_true(v128.or(v128.or(a, b), v128.or(c, d)))) continue;
    found = u64(inline.always(joined(a, b))) | (u64(inline.always(joined(c, d))) << 32);
    break;
  }
  return at;
}

/** Names the needle, which may be empty, and the `wanted` bits for `markEscaped`. */
export function seekEscaped(needleAt: usize, needleLength: usize, wantedAt: usize): void {
  needle = needleAt;
  length = needleLength;
  wanted = wantedAt;
}

/** As `markRows`, for the rows in which an escape that begins with this sign may be a part of the needle. */
export function markEscaped(
  list: usize,
  listEnd: usize,
  text: usize,
  from: usize,
  to: usize,
  sign: u32,
): void {
  fillTable(sign);
  const base = text - from;
  const end = base + to;
  for (let at = base + startOf(list); (at = nextSigns(at, end, sign === PLUS ? -1 : 1)) < end; at += 64) {
    for (; found; found &= found - 1) {
      const escape = at + usize(ctz(found));
      if (escape >= end || byteAt(escape) !== sign || !escapeFits(escape, sign)) continue;
      list = rowAt(list, listEnd, escape - base);
      markAt(list, escape - base + 1);
    }
  }
}
