// Asks the host about a text once, and remembers the answer. So a rule that is too rich to have a twin here, such
// as the spelling of a date, costs little wherever few texts recur.
import { between, COLON, equals, firstBytes, splat } from './scan';

/** Whether a text passes one of the host's tests. */
declare function passes(test: u32, from: usize, to: usize): bool;

/** Whether the pair of a key can be passed over: 1 for yes, 0 for no, and -1 for not yet. */
declare function ignores(from: usize, to: usize): i32;

const BUCKETS: usize = 16_384;
/** Each bucket has two pairs of a 64-bit hash and an answer, the newer first. */
const table = memory.data(16_384 * 32, 32);

/** Drawn by the host, so that no log can be written to make two texts share a hash. */
let seed: u64 = 0;

export function seedMemo(high: u32, low: u32): void {
  seed = (u64(high) << 32) | low;
}

function mix(hash: u64, block: v128): u64 {
  hash = (hash ^ i64x2.extract_lane(block, 0)) * 0xff51afd7ed558ccd;
  hash = ((hash ^ (hash >> 32)) + i64x2.extract_lane(block, 1)) * 0xc4ceb9fe1a85ec53;
  return hash ^ (hash >> 29);
}

function hexLetters(block: v128): v128 {
  return inline.always(between(v128.or(block, splat(32)), 97, 102));
}

const KEEP: u32 = 0;
const DIGITS: u32 = 1;
const HEX: u32 = 2;

function hashOf(salt: u64, from: usize, to: usize, mask: u32): u64 {
  let hash = ((seed ^ salt) + (u64(to - from) << 2) + mask) * 0x9e3779b97f4a7c15;
  do {
    let block = v128.load(from);
    if (mask) {
      let alike = inline.always(between(block, 48, 57));
      if (mask === HEX) alike = v128.or(alike, inline.always(hexLetters(block)));
      block = v128.bitselect(splat(48), block, alike);
    }
    hash = inline.always(mix(hash, inline.always(firstBytes(block, to - from))));
    from += 16;
  } while (from < to);
  return hash | 1;
}

export function keyOf(salt: u64, from: usize, to: usize): u64 {
  return inline.always(hashOf(salt, from, to, KEEP));
}

/** Whether the first 64 bytes have eight hexadecimal digits in a row, with a letter among them. */
function holdsHex(from: usize, to: usize): bool {
  let hex: u64 = 0;
  let letters: u64 = 0;
  for (let done: usize = 0; done < 64 && from + done < to; done += 16) {
    const block = inline.always(firstBytes(v128.load(from + done), to - from - done));
    const letter = inline.always(hexLetters(block));
    const others = v128.or(inline.always(between(block, 48, 57)), equals(block, COLON));
    letters |= u64(i8x16.bitmask(letter)) << u64(done);
    hex |= u64(i8x16.bitmask(v128.or(letter, others))) << u64(done);
  }
  for (let shift: u64 = 1; shift < 8; shift *= 2) {
    hex &= hex >> shift;
    letters |= letters >> shift;
  }
  return (hex & letters) !== 0;
}

function bucketOf(key: u64): usize {
  return table + (usize(key >> 40) & (BUCKETS - 1)) * 32;
}

/** Where the answer for a key lies, or 0. */
export function recall(key: u64): usize {
  const bucket = inline.always(bucketOf(key));
  return load<u64>(bucket) === key ? bucket + 8 : load<u64>(bucket, 16) === key ? bucket + 24 : 0;
}

export function remember(key: u64, answer: f64): void {
  const bucket = bucketOf(key);
  v128.store(bucket, v128.load(bucket), 16);
  store<u64>(bucket, key);
  store<f64>(bucket, answer, 8);
}

/** See `Test` in formats/template.ts. */
export function isPassed(test: u32, from: usize, to: usize): bool {
  let mask = test & 1 && to - from > 3 ? DIGITS : KEEP;
  if (mask && to - from >= 8 && inline.always(holdsHex(from, to))) mask = HEX;
  const key = inline.always(hashOf(u64(test) << 32, from, to, mask));
  const known = inline.always(recall(key));
  if (known) return load<f64>(known) !== 0;
  const answer = passes(test >> 1, from, to);
  remember(key, answer ? 1 : 0);
  return answer;
}

let keysSalt: u64 = 0;

export function forgetKeys(): void {
  keysSalt++;
}

export function isIgnored(from: usize, to: usize): bool {
  const key = keyOf((keysSalt << 32) | 0x8000_0000, from, to);
  const known = inline.always(recall(key));
  if (known) return load<f64>(known) !== 0;
  const answer = ignores(from, to);
  if (answer >= 0) remember(key, answer);
  return answer > 0;
}
