// Finds the text that a user searches for.
import { between, byteAt, equals, LF } from './scan';

function lowerCase(block: v128): v128 {
  return v128.or(block, v128.and(inline.always(between(block, 65, 90)), i8x16.splat(32)));
}

function holdsAt(at: usize, needle: usize, length: usize): bool {
  for (let done: usize = 0; done < length; done += 16) {
    const same = i8x16.eq(inline.always(lowerCase(v128.load(at + done))), v128.load(needle + done));
    const differing = i8x16.bitmask(same) ^ 0xffff;
    if (differing) return done + ctz(differing) >= length;
  }
  return true;
}

/** Where a needle first stands, or 0. Its ASCII letters are small, and match either case. Three of its bytes sift the text. */
function find(at: usize, end: usize, needle: usize, length: usize): usize {
  const middle = length >> 1;
  const last = length - 1;
  // Not a constant, which would be built anew in every turn of the loop.
  const lower = i8x16.splat(<i8>((byteAt(needle) | 32) & 32));
  const firstByte = v128.or(v128.load8_splat(needle), lower);
  const middleByte = v128.or(v128.load8_splat(needle + middle), lower);
  const lastByte = v128.or(v128.load8_splat(needle + last), lower);
  for (; at + length <= end; at += 32) {
    const low = v128.and(
      v128.and(
        i8x16.eq(v128.or(v128.load(at), lower), firstByte),
        i8x16.eq(v128.or(v128.load(at + middle), lower), middleByte),
      ),
      i8x16.eq(v128.or(v128.load(at + last), lower), lastByte),
    );
    const high = v128.and(
      v128.and(
        i8x16.eq(v128.or(v128.load(at, 16), lower), firstByte),
        i8x16.eq(v128.or(v128.load(at + middle, 16), lower), middleByte),
      ),
      i8x16.eq(v128.or(v128.load(at + last, 16), lower), lastByte),
    );
    for (let found = i8x16.bitmask(low) | (i8x16.bitmask(high) << 16); found; found &= found - 1) {
      const start = at + ctz(found);
      if (start + length <= end && inline.always(holdsAt(start, needle, length))) return start;
    }
  }
  return 0;
}

/** The first byte that is a control character other than a tab or line feed, or not ASCII; `end` or more if there is none. */
export function findUnusual(at: usize, end: usize): usize {
  for (; at < end; at += 16) {
    const block = v128.load(at);
    const spacing = v128.or(equals(block, 9), equals(block, LF));
    const found = i8x16.bitmask(v128.andnot(i8x16.lt_s(block, i8x16.splat(32)), spacing));
    if (found) return at + ctz(found);
  }
  return at;
}

// A shard's columns of these names, and a byte for each of its rows.
let offsets: usize = 0;
let lengths: usize = 0;
let marks: usize = 0;

/** The marks must be zeros. */
export function beginSearch(offsetsAt: usize, lengthsAt: usize, marksAt: usize): void {
  offsets = offsetsAt;
  lengths = lengthsAt;
  marks = marksAt;
}

function startOf(list: usize): usize {
  return load<usize>(offsets + load<usize>(list) * 4);
}

function endOf(list: usize): usize {
  return startOf(list) + load<usize>(lengths + load<usize>(list) * 4);
}

/** In a list of rows, the end of a run from its first that has no gap over `gap` bytes, and one row or at most `size` bytes. */
export function runEnd(list: usize, listEnd: usize, gap: usize, size: usize): usize {
  const start = startOf(list);
  let end = endOf(list);
  for (list += 4; list < listEnd && startOf(list) - end <= gap; list += 4) {
    end = endOf(list);
    if (end - start > size) break;
  }
  return list;
}

/** Marks the rows of a list that hold a needle. Their text lies at `text`, from the shard's offset `from` to `to`. */
export function markRows(
  list: usize,
  listEnd: usize,
  text: usize,
  from: usize,
  to: usize,
  needle: usize,
  length: usize,
): void {
  const base = text - from;
  for (; list < listEnd; list += 4) {
    if (byteAt(marks + load<usize>(list))) continue;
    const found = inline.always(find(base + startOf(list), base + to, needle, length));
    if (!found) return;
    while (list + 4 < listEnd && startOf(list + 4) <= found - base) list += 4;
    // Otherwise it lies in a directive, or in a row that is not listed.
    if (found - base + length <= endOf(list)) store<u8>(marks + load<usize>(list), 1);
  }
}

/** Copies the marked rows of a list to `out`, which may be the list itself, and clears their marks. Returns where they end. */
export function takeMarked(list: usize, listEnd: usize, out: usize): usize {
  for (; list < listEnd; list += 4) {
    const row = load<usize>(list);
    store<usize>(out, row);
    out += byteAt(marks + row) * 4;
    store<u8>(marks + row, 0);
  }
  return out;
}
