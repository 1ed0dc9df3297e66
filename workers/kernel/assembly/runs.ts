// Values that are a run of some characters.
import * as L from './layout';
import { distrust } from './roles';
import { byteAt, sameBytes, splat } from './scan';

/** Whether one of the spaces past ASCII begins here, which `\s` takes and `trim` removes. */
export function isWideSpace(at: usize): bool {
  const two = load<u16>(at);
  const third = byteAt(at + 2);
  if (two === 0x80e2) return third <= 0x8a || third === 0xa8 || third === 0xa9 || third === 0xaf;
  const three = load<u32>(at) & 0xffffff;
  return (
    two === 0xa0c2 || three === 0x809ae1 || three === 0x9f81e2 || three === 0x8080e3 || three === 0xbfbbef
  );
}

export function holdsWideSpace(from: usize, to: usize): bool {
  for (; from < to; from++) if (byteAt(from) > 127 && (distrust || isWideSpace(from))) return true;
  return false;
}

export function isInRun(run: usize, byte: u32): bool {
  if (byte > 127) return load<i32>(run, L.RUN_WIDE) !== 0;
  return ((byteAt(run + L.RUN_TABLE + (byte & 15)) >> (byte >> 4)) & 1) !== 0;
}

/** Where the run's text first or last stands between two places, or 0. */
function placeOfText(run: usize, from: usize, to: usize): usize {
  const text = run + L.RUN_TEXT;
  const step = load<i32>(run, L.RUN_UP_TO);
  for (let at = step > 0 ? from : to; at >= from && at <= to; at += step)
    if (byteAt(at) === byteAt(text) && sameBytes(at, text, load<usize>(run, L.RUN_TEXT_LENGTH))) return at;
  return 0;
}

const ROW_BITS = memory.data<u8>([1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0], 16);

/** Where the run ends, or 0. */
export function runEnd(run: usize, from: usize): usize {
  const table = v128.load(run, L.RUN_TABLE);
  const rows = v128.load(ROW_BITS);
  const low = splat(15);
  const takesWide = load<i32>(run, L.RUN_WIDE);
  let end = from;
  let wide = 0;
  while (true) {
    const block = v128.load(end);
    const taken = v128.and(
      i8x16.swizzle(table, v128.and(block, low)),
      i8x16.swizzle(rows, v128.and(i16x8.shr_u(block, 4), low)),
    );
    const high = i8x16.bitmask(block);
    const stops = i8x16.bitmask(i8x16.eq(taken, i8x16.splat(0))) & ~(high & takesWide);
    wide |= high & (stops ^ (stops - 1));
    if (stops) {
      end += ctz(stops);
      break;
    }
    end += 16;
  }
  const shortest = from + load<usize>(run, L.RUN_MIN);
  const longest = from + load<usize>(run, L.RUN_MAX);
  // Limits count characters, and here there are only bytes to count.
  if (wide && (holdsWideSpace(from, end + 1) || (takesWide && (shortest > from + 1 || end > longest))))
    return 0;
  end = min(end, longest);
  if (end < shortest) return 0;
  return load<i32>(run, L.RUN_UP_TO) ? placeOfText(run, shortest, end) : end;
}
