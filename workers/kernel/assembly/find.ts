// Finds the text that a user searches for.
import { between, byteAt, equals, LF } from './scan';

function lowerCase(block: v128): v128 {
  return v128.or(block, v128.and(inline.always(between(block, 65, 90)), i8x16.splat(32)));
}

export function holdsAt(at: usize, needle: usize, length: usize): bool {
  for (let done: usize = 0; done < length; done += 16) {
    const alike = i8x16.eq(inline.always(lowerCase(v128.load(at + done))), v128.load(needle + done));
    const differing = i8x16.bitmask(alike) ^ 0xffff;
    if (differing) return done + ctz(differing) >= length;
  }
  return true;
}

/** How often each byte stands in a sample of the text. Capitals count as small letters. */
const frequencies = memory.data(256 * 4, 16);

export function sampleText(at: usize, end: usize): void {
  memory.fill(frequencies, 0, 256 * 4);
  for (; at < end; at++) {
    const count = frequencies + (byteAt(at) | 32) * 4;
    store<u32>(count, load<u32>(count) + 1);
  }
}

/** The place of a needle's rarest byte. Its neighbours go together with a byte at `taken`, and so count as more common. */
function rarest(needle: usize, length: usize, taken: i32): usize {
  let best: usize = 0;
  let least = u32.MAX_VALUE;
  for (let i: usize = 0; i < length; i++) {
    const distance = abs(i32(i) - taken);
    const count = (load<u32>(frequencies + (byteAt(needle + i) | 32) * 4) + 1) * (distance === 1 ? 4 : 1);
    if (distance === 0 || count >= least) continue;
    best = i;
    least = count;
  }
  return best;
}

function same(block: v128, byte: v128, lower: v128): v128 {
  return i8x16.eq(v128.or(block, lower), byte);
}

/**
 * Where a needle first stands, or 0. Its ASCII letters are small, and match either case. Its bytes at `one` and `other`
 * sift the text, 64 bytes at a time.
 */
function find(at: usize, end: usize, needle: usize, length: usize, one: usize, other: usize): usize {
  const lower = i8x16.splat(32);
  const oneByte = v128.or(v128.load8_splat(needle + one), lower);
  const otherByte = v128.or(v128.load8_splat(needle + other), lower);
  for (const last = end - length; at <= last; at += 64) {
    const a = v128.and(
      same(v128.load(at + one), oneByte, lower),
      same(v128.load(at + other), otherByte, lower),
    );
    const b = v128.and(
      same(v128.load(at + one, 16), oneByte, lower),
      same(v128.load(at + other, 16), otherByte, lower),
    );
    const c = v128.and(
      same(v128.load(at + one, 32), oneByte, lower),
      same(v128.load(at + other, 32), otherByte, lower),
    );
    const d = v128.and(
      same(v128.load(at + one, 48), oneByte, lower),
      same(v128.load(at + other, 48), otherByte, lower),
    );
    if (!v128.any_true(v128.or(v128.or(a, b), v128.or(c, d)))) continue;
    const low = u32(i8x16.bitmask(a) | (i8x16.bitmask(b) << 16));
    const high = u32(i8x16.bitmask(c) | (i8x16.bitmask(d) << 16));
    for (let found = u64(low) | (u64(high) << 32); found; found &= found - 1) {
      const start = at + usize(ctz(found));
      if (start <= last && inline.always(holdsAt(start, needle, length))) return start;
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

export function startOf(list: usize): usize {
  return load<usize>(offsets + load<usize>(list) * 4);
}

function endOf(list: usize): usize {
  return startOf(list) + load<usize>(lengths + load<usize>(list) * 4);
}

/** In a list of rows, the last that begins at or before an offset. */
export function rowAt(list: usize, listEnd: usize, offset: usize): usize {
  while (list + 4 < listEnd && startOf(list + 4) <= offset) list += 4;
  return list;
}

/** Marks a row for what ends at an offset, unless that lies in a directive, or in a row that is not listed. */
export function markAt(list: usize, end: usize): void {
  if (end <= endOf(list)) store<u8>(marks + load<usize>(list), 1);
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
  const one = rarest(needle, length, -2);
  const other = rarest(needle, length, i32(one));
  for (; list < listEnd; list += 4) {
    if (byteAt(marks + load<usize>(list))) continue;
    const found = inline.always(find(base + startOf(list), base + to, needle, length, one, other));
    if (!found) return;
    list = inline.always(rowAt(list, listEnd, found - base));
    inline.always(markAt(list, found - base + length));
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
