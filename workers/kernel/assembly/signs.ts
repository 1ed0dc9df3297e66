// Whether a message shows signs of holding more than text: the twin of formats/learn/signs.ts.
import * as L from './layout';
import {
  between,
  byteAt,
  COLON,
  DASH,
  digitsEnd,
  equals,
  isDigit,
  POINT,
  QUOTE,
  SLASH,
  SPACE,
  splat,
} from './scan';
import { isIgnored } from './memo';
import { kindsOf } from './words';

const EQUALS: u32 = 61;
const BRACE: u32 = 123;

/** The text being searched. What lies before it counts as a space. */
let start: usize = 0;

function before(at: usize): u32 {
  return at > start ? byteAt(at - 1) : SPACE;
}

function isCapital(byte: u32): bool {
  return byte - 65 < 26;
}

function isWordByte(byte: u32): bool {
  return (byte | 32) - 97 < 26 || byte - 48 < 10 || byte === 95;
}

function letters(block: v128): v128 {
  return inline.always(between(v128.or(block, splat(32)), 97, 122));
}

function capitals(block: v128): v128 {
  return inline.always(between(block, 65, 90));
}

function digits(block: v128): v128 {
  return inline.always(between(block, 48, 57));
}

/** What may stand between a label and its number. */
function joiners(block: v128): v128 {
  const marks = v128.or(equals(block, SPACE), v128.or(equals(block, COLON), equals(block, EQUALS)));
  return v128.or(marks, v128.or(equals(block, QUOTE), equals(block, 39)));
}

function isSetOff(end: usize): bool {
  let at = end;
  while (byteAt(at) === SPACE && at < end + 6) at++;
  const byte = byteAt(at);
  if (byte === 93 || byte === 62 || byte === 41 || byte === 124 || byte === 9) return true;
  return byteAt(end) === COLON || (byte === DASH && byteAt(at + 1) === SPACE);
}

/** Whether the run of letters that ends at `end` is a sign. */
function isTellingWord(end: usize, signs: u32): bool {
  const block = v128.load(end - 16);
  const length = min<usize>(clz(~(i8x16.bitmask(inline.always(letters(block))) << 16)), end - start);
  const from = end - length;
  const kinds = kindsOf(from, end);
  if (!kinds) return false;
  const isLoud = <usize>clz(~(i8x16.bitmask(inline.always(capitals(block))) << 16)) >= length;
  if (signs & L.SIGN_LEVEL && (isLoud ? kinds & (7 | L.WORD_LOUD) : kinds & 7 && isSetOff(end))) return true;
  if (!(signs & L.SIGN_MORE) || isWordByte(before(from))) return false;
  if (kinds & L.WORD_PROTOCOL) return isLoud && byteAt(end) === SLASH;
  if (kinds & L.WORD_METHOD && isLoud)
    return before(from) !== SLASH && byteAt(end) !== SLASH && !isWordByte(byteAt(end));
  const gap = <usize>ctz(~i8x16.bitmask(joiners(v128.load(end))));
  return (kinds & L.WORD_LABEL) !== 0 && gap - 1 < 9 && isDigit(byteAt(end + gap));
}

/** Whether the mark at `at`, which has a digit on each side, is part of a time. */
function isInTime(at: usize): bool {
  const mark = byteAt(at);
  const after = digitsEnd(at + 1) - at - 1;
  if (mark === 0x54) return after >= 6;
  let from = at - 1;
  if (isDigit(before(from))) from--;
  const lead = from > start ? byteAt(from - 1) : 0;
  if (mark === COLON)
    return (
      (after <= 2 && byteAt(at + after + 1) === COLON) || (after >= 2 && (lead === SPACE || lead === 0x54))
    );
  const isLed = lead === SPACE || lead === 0x54 || lead === DASH || lead === 95;
  if (from !== at - 2 || !isLed || !isDigit(before(from - 1))) return false;
  return after === 2 && byteAt(at + 3) === POINT && digitsEnd(at + 4) >= at + 6;
}

/** Cisco's `%LINK-3-UPDOWN`. */
function beginsFacility(at: usize): bool {
  let end = at;
  while (end <= at + 30 && (isCapital(byteAt(end)) || isDigit(byteAt(end)) || byteAt(end) === 95)) end++;
  return end - at - 2 < 29 && byteAt(end) === DASH && isDigit(byteAt(end + 1));
}

function isKeyByte(byte: u32): bool {
  return isWordByte(byte) || byte === POINT || byte === 64 || byte === DASH;
}

/** Whether what ends at an equals sign is no key, or one whose pair needs no reading. */
function isIgnoredKey(end: usize): bool {
  let from = end - 1;
  while (isKeyByte(before(from))) from--;
  const lead = before(from);
  const isOpener = lead === 44 || lead === 59 || lead === 124 || lead === 40 || (lead | 32) === BRACE;
  return (lead - 33 < 94 && !isOpener && lead !== COLON) || isIgnored(from, end);
}

function isSign(at: usize, signs: u32): bool {
  const byte = byteAt(at);
  const previous = before(at);
  if (byte === EQUALS) return isKeyByte(previous) && !(signs & L.SIGN_BUT_COLUMNS && isIgnoredKey(at));
  if (byte === BRACE) return at === start || byteAt(at + 1) === QUOTE;
  if (byte === 37) return beginsFacility(at + 1);
  if (signs & L.SIGN_TIME && isDigit(previous) && isDigit(byteAt(at + 1)) && isInTime(at)) return true;
  return byte > 64 && isTellingWord(at + 1, signs);
}

function showsMark(from: usize, to: usize): bool {
  for (let at = from; at < to; at += 16) {
    const block = v128.load(at);
    const loud = v128.and(capitals(block), v128.and(capitals(v128.load(at, 1)), capitals(v128.load(at, 2))));
    const marks = i8x16.bitmask(v128.or(loud, v128.or(equals(block, COLON), equals(block, 91))));
    if (marks && at + ctz(marks) < to) return true;
  }
  return false;
}

function showsCount(from: usize, to: usize): bool {
  for (let at = from; at < to; at += 16) {
    const block = v128.load(at);
    let numbers = i8x16.bitmask(v128.and(digits(block), digits(v128.load(at, 7))));
    for (; numbers && at + ctz(numbers) < to; numbers &= numbers - 1) {
      const number = at + ctz(numbers);
      const lead = before(number);
      const end = digitsEnd(number);
      if (isWordByte(lead) || lead === SLASH || lead === DASH || end < number + 8) continue;
      const next = byteAt(end);
      if (!isWordByte(next) && next !== DASH) return true;
      if (
        end === number + 8 &&
        (next === 0x54 || next === 95 || next === DASH) &&
        digitsEnd(end + 1) >= end + 7
      )
        return true;
    }
  }
  return false;
}

/** `signs` are `SIGN_` bits. */
export function showsSigns(from: usize, to: usize, signs: u32): bool {
  start = from;
  if (signs & L.SIGN_MARK && showsMark(from, to)) return true;
  if (signs & L.SIGN_COUNT && showsCount(from, to)) return true;
  for (let at = from; at < to; at += 16) {
    const block = v128.load(at);
    const previous = v128.load(at - 1);
    const next = v128.load(at, 1);
    const further = v128.load(at, 2);
    // The last letter of a word in capitals, or of one that neither a word nor the rest of a name follows.
    let ends = v128.and(inline.always(capitals(block)), inline.always(capitals(previous)));
    const leads = v128.or(inline.always(digits(further)), inline.always(joiners(further)));
    ends = v128.or(ends, v128.and(inline.always(joiners(next)), leads));
    let marks = i8x16.splat(0);
    if (signs & L.SIGN_MORE) marks = v128.or(equals(block, EQUALS), equals(block, BRACE));
    if (signs & L.SIGN_LEVEL) {
      const goesOn = v128.and(equals(next, SPACE), inline.always(letters(further)));
      const isJoined = v128.or(equals(next, 95), inline.always(between(next, POINT, 57)));
      ends = v128.or(ends, v128.not(v128.or(goesOn, isJoined)));
      marks = v128.or(marks, equals(block, 37));
    }
    ends = v128.and(ends, v128.andnot(inline.always(letters(block)), inline.always(letters(next))));
    if (signs & L.SIGN_TIME) {
      const mark = v128.or(equals(block, COLON), v128.or(equals(block, POINT), equals(block, 0x54)));
      marks = v128.or(marks, v128.and(mark, v128.and(digits(previous), digits(next))));
    }
    for (let bits = i8x16.bitmask(v128.or(marks, ends)); bits; bits &= bits - 1) {
      if (at + ctz(bits) >= to) return false;
      if (isSign(at + ctz(bits), signs)) return true;
    }
  }
  return false;
}
