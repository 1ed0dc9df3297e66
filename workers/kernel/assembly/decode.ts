// Values that cannot be read where they lie: JSON's strings, CSV's cells, and the lines inside them.
import { PADDING } from './layout';
import { atMost, BACKSLASH, byteAt, COLON, equals, LF, QUOTE, quotedEnd, SPACE } from './scan';

const SCRATCH_SIZE: usize = 512 * 1024;
const scratch = memory.data(512 * 1024 + 128, 16) + 32;
let top = scratch;

/** Where the value last decoded lies. A line feed follows a copy. */
export let decodedFrom: usize = 0;
export let decodedTo: usize = 0;

/** Frees the copies, which rows that wait to be interned may point into. */
export function clearScratch(): void {
  top = scratch;
}

export function isScratchLow(): bool {
  return top - scratch > SCRATCH_SIZE / 8;
}

function hasRoom(length: usize): bool {
  return top + length + PADDING < scratch + SCRATCH_SIZE;
}

function finish(out: usize): bool {
  decodedFrom = top;
  decodedTo = out;
  store<u8>(out, LF);
  top = out + 1;
  return true;
}

function hexAt(at: usize): u32 {
  let code: u32 = 0;
  for (let i: usize = 0; i < 4; i++) code = code * 16 + (byteAt(at + i) & 15) + (byteAt(at + i) >> 6) * 9;
  return code;
}

/** Writes a character as UTF-8, and returns where it ends; 0 for half of a pair. */
function writeCharacter(out: usize, code: u32): usize {
  if (code < 0x80) store<u8>(out, code);
  else if (code < 0x800) store<u16>(out, 0x80c0 | (code >> 6) | ((code & 63) << 8));
  else store<u32>(out, 0x8080e0 | (code >> 12) | (((code >> 6) & 63) << 8) | ((code & 63) << 16));
  return code >> 11 === 0x1b ? 0 : out + 1 + <usize>(code >= 0x80) + <usize>(code >= 0x800);
}

/** Copies text, with its JSON escapes undone if `mark` is a backslash, or its doubled quotes if it is a quote. */
export function decode(from: usize, to: usize, mark: u32): bool {
  if (!hasRoom(to - from)) return false;
  let out = top;
  while (from < to) {
    const block = v128.load(from);
    v128.store(out, block);
    const plain = min<usize>(ctz(i8x16.bitmask(equals(block, mark)) | 0x10000), to - from);
    from += plain;
    out += plain;
    if (plain === 16 || from === to) continue;
    let byte = byteAt(from + 1);
    from += 2;
    if (byte === 0x75) {
      out = writeCharacter(out, hexAt(from));
      if (!out) return false;
      from += 4;
      continue;
    }
    if (byte > BACKSLASH)
      byte = byte === 0x6e ? 10 : byte === 0x74 ? 9 : byte === 0x72 ? 13 : byte === 0x62 ? 8 : 12;
    store<u8>(out++, byte);
  }
  return finish(out);
}

function stopOf(at: usize, stop: u32): usize {
  while (true) {
    const block = v128.load(at);
    const found = i8x16.bitmask(
      v128.or(v128.andnot(inline.always(atMost(block, 31)), equals(block, 9)), equals(block, stop)),
    );
    if (found) return at + ctz(found);
    at += 16;
  }
}

/** Where a cell ends, or 0. Its value is the one last decoded. */
export function cellEnd(at: usize, separator: u32): usize {
  if (byteAt(at) !== QUOTE) {
    decodedFrom = at;
    return (decodedTo = inline.always(stopOf(at, separator)));
  }
  let end = inline.always(stopOf(at + 1, QUOTE));
  decodedFrom = at + 1;
  decodedTo = end;
  while (load<u16>(end) === 0x2222) end = stopOf(end + 2, QUOTE);
  if (byteAt(end) !== QUOTE || (end !== decodedTo && !decode(at + 1, end, QUOTE))) return 0;
  return end + 1;
}

/** The twin of the JSON scanner's `skipNested`, for a list that is not empty. */
export function listEnd(at: usize): usize {
  if (byteAt(at) !== 91 || byteAt(at + 1) === 93) return 0;
  for (let depth = 0; depth < 500;) {
    const byte = byteAt(at++);
    if (byte < SPACE) return 0;
    if (byte === QUOTE) {
      at = quotedEnd(at);
      if (!at) return 0;
      const next = byteAt(++at);
      if (next !== COLON && next !== 44 && (next | 32) !== 125) return 0;
    } else if ((byte | 32) === 123) depth++;
    else if ((byte | 32) === 125 && --depth === 0) return at;
  }
  return 0;
}
