// A twin of messagePattern in core/fields/pattern.ts. It refuses a message of several lines, or with odd characters.
//
// Most of a message stays as it is, so it is copied 16 bytes at a time. The copy stops only at a sign: a byte without
// which nothing is masked. The word or the quoted text around that is then looked at.
import { endsClause, isLetter, isNameByte, keyLength, looksVariable, namesException } from './mask-word';
import { LONGEST_READ } from '../../../core/fields/pattern-limit';
import { between, byteAt, COLON, equals, holdsByte, isDigit, LF, QUOTE, SPACE } from './scan';
import { copy } from './write-values';

const TAB: u32 = 9;
const APOSTROPHE: u32 = 39;
const STAR: u32 = 42;
const COMMA: u32 = 44;
/** `<*>`, as it lies in memory. */
const BLANK: u32 = 0x3e2a3c;

// The message is copied to `line`, between line feeds, so that no scan needs a bound. The pattern follows spaces.
const line = memory.data(16 + LONGEST_READ + 64, 16) + 16;
export const pattern = memory.data(16 + LONGEST_READ * 2 + 64, 16) + 16;
store<u8>(line - 1, LF);
store<u8>(pattern - 1, SPACE);

/** A set of ASCII bytes: for each low half of a byte, a bit for each high half. */
function fillSet(set: usize, members: string): usize {
  for (let i = 0; i < members.length; i++) {
    const byte = load<u16>(changetype<usize>(members) + i * 2);
    store<u8>(set + (byte & 15), byteAt(set + (byte & 15)) | (1 << (byte >> 4)));
  }
  return set;
}

const HIGH_HALVES = memory.data<u8>([1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0], 16);
const BETWEEN_WORDS = fillSet(memory.data(16, 16), ' \t\n=,;()[]{}<>|"\'');
const SIGNS = fillSet(memory.data(16, 16), '0123456789./@\\"\'*\t\n');

/** A bit for each byte of the block that is in the set. */
function membersOf(set: usize, block: v128): i32 {
  const low = i8x16.swizzle(v128.load(set), v128.and(block, i8x16.splat(15)));
  const high = i8x16.swizzle(v128.load(HIGH_HALVES), i8x16.shr_u(block, 4));
  return i8x16.bitmask(i8x16.eq(v128.and(low, high), i8x16.splat(0))) ^ 0xffff;
}

function wordStart(at: usize): usize {
  while (true) {
    const found = inline.always(membersOf(BETWEEN_WORDS, v128.load(at - 16)));
    if (found) return at + 16 - clz(found);
    at -= 16;
  }
}

function wordEnd(at: usize): usize {
  while (true) {
    const found = inline.always(membersOf(BETWEEN_WORDS, v128.load(at)));
    if (found) return at + ctz(found);
    at += 16;
  }
}

function holdsDigit(at: usize, end: usize): bool {
  for (; at < end; at += 16) {
    const found = i8x16.bitmask(inline.always(between(v128.load(at), 48, 57)));
    if (found) return at + ctz(found) < end;
  }
  return false;
}

/** A blank that follows another and a comma joins it. */
function writeBlank(out: usize): usize {
  const comma = byteAt(out - 1) === SPACE ? out - 2 : out - 1;
  if (load<u32>(comma - 3) === (BLANK | (COMMA << 24))) return comma;
  store<u32>(out, BLANK);
  return out + 3;
}

function writeWord(out: usize, from: usize, to: usize): usize {
  if (!(holdsDigit(from, to) || looksVariable(from, to)) || namesException(from, to))
    return copy(out, from, to - from);
  if (holdsByte(from, to, COLON)) out = copy(out, from, keyLength(from, to));
  out = writeBlank(out);
  store<u8>(out, byteAt(to - 1));
  return out + usize(endsClause(byteAt(to - 1)));
}

function isAlphanumeric(byte: u32): bool {
  return isLetter(byte) || isDigit(byte);
}

/** The quote that closes the one at `at`, or 0 if that opens nothing. */
function closingQuote(at: usize, end: usize): usize {
  if (isAlphanumeric(byteAt(at - 1))) return 0;
  const quote = byteAt(at);
  for (at++; at < end; at += 16) {
    const found = i8x16.bitmask(equals(v128.load(at), quote));
    if (!found) continue;
    at += ctz(found);
    return at < end && !isAlphanumeric(byteAt(at + 1)) ? at : 0;
  }
  return 0;
}

function isName(from: usize, to: usize): bool {
  let at = from;
  while (isNameByte(byteAt(at))) at++;
  return at === to && to > from;
}

/** Whether all that is not printable ASCII is a tab, or can pass for a letter: it is no space, and is not beside a quote. */
function isOrdinary(at: usize, end: usize): bool {
  for (; at < end; at++) {
    const byte = byteAt(at);
    if (byte < SPACE && byte !== TAB) return false;
    if (byte === QUOTE || byte === APOSTROPHE) {
      if ((byteAt(at - 1) | byteAt(at + 1)) >= 128) return false;
    }
    const pair = (byte << 8) | byteAt(at + 1);
    if (pair === 0xc2a0 || pair === 0xe19a || pair === 0xefbb || pair >> 1 === 0xe280 >> 1) return false;
    if (pair === 0xe380 && byteAt(at + 2) === 0x80) return false;
  }
  return true;
}

/** Copies a message to `line` and returns its end there, or 0 to refuse it. */
function takeLine(from: usize, to: usize): usize {
  const length = min<usize>(to - from, LONGEST_READ);
  let odd = 0;
  let high = 0;
  for (let done: usize = 0; done < length; done += 16) {
    const block = v128.load(from + done);
    const inside = length - done < 16 ? (1 << i32(length - done)) - 1 : 0xffff;
    odd |= i8x16.bitmask(i8x16.lt_s(block, i8x16.splat(<i8>SPACE))) & inside;
    high |= i8x16.bitmask(block) & inside;
    v128.store(line + done, block);
  }
  store<u8>(line + length, LF);
  // The limit counts characters, not bytes.
  if (from + length < to && (high || holdsByte(from + length, to, LF))) return 0;
  return !odd || isOrdinary(line, line + length) ? line + length : 0;
}

/** Writes the pattern of a message in valid UTF-8 at `pattern`. Returns where it ends, or 0 to refuse the message. */
export function maskMessage(from: usize, to: usize): usize {
  const end = takeLine(from, to);
  if (!end) return 0;
  let at = line;
  let out = pattern;
  /** The closing quote of the key that `at` is in. */
  let keyEnd: usize = 0;
  /** A bit for each of the 16 bytes before `at` that is a letter from a to f. */
  let hexBefore = 0;
  while (true) {
    const block = v128.load(at);
    const spaces = i8x16.bitmask(equals(block, SPACE));
    const hex = i8x16.bitmask(inline.always(between(block, 97, 102)));
    let runs = (hex << 16) | hexBefore;
    runs &= runs << 1;
    runs &= runs << 2;
    runs &= runs << 4;
    const spacesAgain = spaces & ((spaces << 1) | i32(byteAt(out - 1) === SPACE));
    const signs = inline.always(membersOf(SIGNS, block)) | spacesAgain | (runs >>> 16);
    v128.store(out, block);
    const copied = <usize>ctz(signs | 0x10000);
    at += copied;
    out += copied;
    hexBefore = signs ? 0 : hex;
    if (!signs) continue;

    const byte = byteAt(at);
    if (byte === LF) return out > pattern && byteAt(out - 1) === SPACE ? out - 1 : out;
    if (byte <= SPACE) {
      store<u8>(out, SPACE);
      out += usize(byteAt(out - 1) !== SPACE);
      at++;
    } else if (byte === QUOTE || byte === APOSTROPHE) {
      const close = at === keyEnd ? 0 : closingQuote(at, end);
      const next = from + (close + 1 - line);
      const isKey = close && byte === QUOTE && next < to && byteAt(next) === COLON && isName(at + 1, close);
      if (isKey) keyEnd = close;
      const isValue = close && !isKey;
      out = isValue ? writeBlank(out) : out + 1;
      at = (isValue ? close : at) + 1;
    } else {
      // A blank that the message spells itself could join others in ways that are not worth following.
      if (byte === STAR && byteAt(at - 1) === 60) return 0;
      const start = wordStart(at);
      out -= at - start;
      at = wordEnd(at);
      out = writeWord(out, start, at);
    }
  }
}
