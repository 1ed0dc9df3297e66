// Whether a message shows signs of holding more than text. It finds at least what formats/learn/signs.ts does.
import { BACKSLASH, between, byteAt, COLON, DASH, equals, isDigit, SLASH, SPACE } from './scan';

function isCapital(byte: u32): bool {
  return byte - 65 < 26;
}

/** A word of up to eight capitals that begins with GET, POS, PUT, DEL, HEA, PAT, OPT, CON or PRO. */
function beginsMethod(at: usize): bool {
  let end = at;
  while (end < at + 9 && isCapital(byteAt(end))) end++;
  if (end - at > 8 || byteAt(end) === 95) return false;
  const word = load<u32>(at) & 0xffffff;
  return (
    word === 0x544547 ||
    word === 0x534f50 ||
    word === 0x545550 ||
    word === 0x4c4544 ||
    word === 0x414548 ||
    word === 0x544150 ||
    word === 0x54504f ||
    word === 0x4e4f43 ||
    word === 0x4f5250
  );
}

/** Whether a clock, a unit or the reason of a status follows the digit at `at`. */
function followsDigit(at: usize): bool {
  if (byteAt(at + 1) === COLON)
    return (
      isDigit(byteAt(at + 2)) &&
      (byteAt(at + 3) === COLON || (isDigit(byteAt(at + 3)) && byteAt(at + 4) === COLON))
    );
  const isSpaced = byteAt(at + 1) === SPACE;
  const first = byteAt(at + 1 + <usize>isSpaced);
  const second = byteAt(at + 2 + <usize>isSpaced);
  if (isCapital(first)) return isSpaced && isDigit(byteAt(at - 1)) && isDigit(byteAt(at - 2));
  if (first === 109) return second === 115 || second === 105 || isDigit(second);
  if (first === 115) return second - 97 >= 26 || second === 101;
  if (first === 110 || first === 117) return second === 115 || second === 97;
  return first === 0xc2 || first === 0xce;
}

/** Whether the digit at `at` is the last of eight or more, which are no part of a path or an id. */
function endsLongNumber(from: usize, at: usize): bool {
  let start = at;
  while (start > from && isDigit(byteAt(start - 1))) start--;
  const before = start > from ? byteAt(start - 1) : SPACE;
  // A letter may be the end of an escape, such as \t.
  const isJoined =
    before === SLASH || before === DASH || ((before | 32) - 97 < 26 && byteAt(start - 2) !== BACKSLASH);
  return at - start >= 7 && !isJoined;
}

export function mayHoldMore(from: usize, to: usize, orLevel: bool): bool {
  for (let block = from; block < to; block += 16) {
    const bytes = v128.load(block);
    const next = v128.load(block, 1);
    // A capital before a capital, or the last digit of a number.
    let marks = v128.or(
      v128.and(between(bytes, 65, 90), between(next, 65, 90)),
      v128.andnot(between(bytes, 48, 57), between(next, 48, 57)),
    );
    marks = v128.or(marks, v128.or(v128.or(equals(bytes, 61), equals(bytes, 123)), equals(bytes, BACKSLASH)));
    if (orLevel) marks = v128.or(marks, v128.or(equals(bytes, COLON), equals(bytes, 91)));
    for (let bits = i8x16.bitmask(marks); bits; bits &= bits - 1) {
      const at = block + <usize>ctz(bits);
      if (at >= to) return false;
      const byte = byteAt(at);
      if (isDigit(byte)) {
        if (followsDigit(at) || (orLevel && endsLongNumber(from, at))) return true;
      } else if (isCapital(byte)) {
        if (beginsMethod(at) || (orLevel && isCapital(byteAt(at + 2)))) return true;
      } else if (byte !== BACKSLASH || byteAt(at + 1) === 117) return true;
    }
  }
  return false;
}
