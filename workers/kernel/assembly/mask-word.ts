// A twin of maskWord in core/fields/pattern.ts, for a word in which anything past ASCII is a letter.
import { byteAt, COLON, DASH, holdsByte, isDigit, POINT, SLASH } from './scan';

const UNDERSCORE: u32 = 95;

function isSmall(byte: u32): bool {
  return byte - 97 < 26;
}

export function isLetter(byte: u32): bool {
  return isSmall(byte | 32);
}

/** As `\w`. */
export function isNameByte(byte: u32): bool {
  return isLetter(byte) || isDigit(byte) || byte === UNDERSCORE;
}

export function endsClause(byte: u32): bool {
  return byte === POINT || byte === COLON;
}

function beginsAuthority(at: usize): bool {
  return byteAt(at) === COLON && byteAt(at + 1) === SLASH && byteAt(at + 2) === SLASH;
}

function isHash(from: usize, to: usize): bool {
  if (to - from < 8) return false;
  while (byteAt(from) - 97 < 6) from++;
  return from === to;
}

function isHost(from: usize, to: usize): bool {
  if (endsClause(byteAt(to - 1))) to--;
  if (!isSmall(byteAt(from)) || byteAt(to - 1) === POINT) return false;
  let hasPoint = false;
  for (let at = from + 1; at < to; at++) {
    const byte = byteAt(at);
    if (byte === POINT && byteAt(at - 1) !== POINT) hasPoint = true;
    else if (!isSmall(byte) && byte !== DASH) return false;
  }
  return hasPoint;
}

/** Whether a word without digits looks like an address, a path or a hash. */
export function looksVariable(from: usize, to: usize): bool {
  if (byteAt(from) === SLASH) return to - from > 1;
  if (isSmall(byteAt(from)) && byteAt(from + 1) === COLON && byteAt(from + 2) === 92) return true;
  if (holdsByte(from + 1, to - 1, 64)) return true;
  if (holdsByte(from, to, SLASH)) {
    for (let at = from; at < to; at++) if (beginsAuthority(at)) return true;
    return false;
  }
  return isHost(from, to) || isHash(from, to);
}

export function namesException(from: usize, to: usize): bool {
  if (byteAt(to - 1) === COLON) to--;
  // The last letters of "Error" and of "Exception", as they lie in memory.
  if (load<u32>(to - 4) === 0x726f7272) to -= 5;
  else if (load<u64>(to - 8) === 0x6e6f697470656378) to -= 9;
  else return false;
  if (to <= from || byteAt(to) !== 69) return false;
  for (; from < to; from++) {
    const byte = byteAt(from);
    if (!isNameByte(byte) && byte !== 36 && byte !== POINT) return false;
  }
  return true;
}

/** The length of a key such as `id:` before a word's value, or 0. */
export function keyLength(from: usize, to: usize): usize {
  let at = from;
  while (isLetter(byteAt(at)) || byteAt(at) === UNDERSCORE) at++;
  return at - from >= 2 && byteAt(at) === COLON && at + 1 < to && !beginsAuthority(at) ? at + 1 - from : 0;
}
