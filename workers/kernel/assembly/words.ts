// The few words that mean something wherever they stand: levels, methods, and labels such as `took`.
import { firstBytes, splat } from './scan';

const SLOTS: usize = 512;
/** Each slot has a word of up to 15 small letters, and in its last byte the `WORD_` bits. The host fills it. */
const table = memory.data(512 * 16, 16);

function slotOf(word: v128): usize {
  const hash = (i64x2.extract_lane(word, 0) + i64x2.extract_lane(word, 1)) * 0x9e3779b97f4a7c15;
  let slot = usize(u64(hash) >> 55);
  while (true) {
    const known = v128.load(table + slot * 16);
    if (!load<u8>(table + slot * 16) || (i8x16.bitmask(i8x16.eq(known, word)) & 0x7fff) === 0x7fff)
      return table + slot * 16;
    slot = (slot + 1) & (SLOTS - 1);
  }
}

function wordAt(from: usize, to: usize): v128 {
  return inline.always(firstBytes(v128.or(v128.load(from), splat(32)), to - from));
}

export function addWord(from: usize, to: usize, kinds: u32): void {
  const slot = slotOf(wordAt(from, to));
  kinds |= load<u8>(slot, 15);
  v128.store(slot, wordAt(from, to));
  store<u8>(slot, kinds, 15);
}

/** The `WORD_` bits of a word in any letter case; 0 for an ordinary one. */
export function kindsOf(from: usize, to: usize): u32 {
  return to - from > 15 ? 0 : load<u8>(inline.always(slotOf(inline.always(wordAt(from, to)))), 15);
}
