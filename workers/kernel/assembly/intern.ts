// A worker's dictionaries: open-addressed tables over records that lie side by side, to stay in the cache.
import { RECORD_HASH, RECORD_ID, RECORD_LENGTH, RECORD_WORDS } from './layout';
import { firstBytes, sameBytes } from './scan';

// A dictionary's header. Its slots hold the addresses of records.
const COUNT = 0;
const MASK = 4;
const SLOTS = 8;
const RECORDS_END = 12;
const MOST_VALUES = 16;
const HEADER_SIZE: usize = 32;
const RECORD_SIZE: usize = RECORD_WORDS * 4;
const FIRST_SLOTS: usize = 1024;

export function hashBytes(at: usize, length: usize): u32 {
  let hash: u64 = u64(length) * 0x9e3779b97f4a7c15;
  while (true) {
    const block = inline.always(firstBytes(v128.load(at), length));
    hash = (hash ^ i64x2.extract_lane(block, 0)) * 0xff51afd7ed558ccd;
    hash = (rotl<u64>(hash, 29) ^ i64x2.extract_lane(block, 1)) * 0xc4ceb9fe1a85ec53;
    hash ^= hash >> 32;
    if (length <= 16) return u32((hash * 0x9e3779b97f4a7c15) >> 32);
    length -= 16;
    at += 16;
  }
}

function recordsSize(values: usize, bytes: usize): usize {
  return (values * (RECORD_SIZE + 4) + bytes + 32) & ~3;
}

/** The room that up to `values` values of `bytes` in all may need. Little of it is ever touched. */
export function dictionarySize(values: usize, bytes: usize): usize {
  return HEADER_SIZE + recordsSize(values, bytes) + (values * 6 + FIRST_SLOTS) * 4;
}

export function beginDictionary(dictionary: usize, values: usize, bytes: usize): void {
  store<u32>(dictionary, 0, COUNT);
  store<usize>(dictionary, values, MOST_VALUES);
  store<usize>(dictionary, recordsOf(dictionary), RECORDS_END);
  store<usize>(dictionary, recordsOf(dictionary) + recordsSize(values, bytes), SLOTS);
  rebuild(dictionary, FIRST_SLOTS);
}

export function countOf(dictionary: usize): u32 {
  return load<u32>(dictionary, COUNT);
}

/** Whether this many more values, of `bytes` in all, are sure to fit. */
export function hasRoom(dictionary: usize, values: usize, bytes: usize): bool {
  if (countOf(dictionary) + values > load<usize>(dictionary, MOST_VALUES)) return false;
  return recordsEnd(dictionary) + recordsSize(values, bytes) <= load<usize>(dictionary, SLOTS);
}

function recordsOf(dictionary: usize): usize {
  return dictionary + HEADER_SIZE;
}

export function recordsEnd(dictionary: usize): usize {
  return load<usize>(dictionary, RECORDS_END);
}

function recordAfter(record: usize): usize {
  return record + RECORD_SIZE + ((load<usize>(record, RECORD_LENGTH * 4) + 3) & ~3);
}

function rebuild(dictionary: usize, size: usize): void {
  const slots = load<usize>(dictionary, SLOTS);
  const mask = u32(size - 1);
  memory.fill(slots, 0, size * 4);
  store<u32>(dictionary, mask, MASK);
  for (let record = recordsOf(dictionary); record < recordsEnd(dictionary); record = recordAfter(record)) {
    let slot = load<u32>(record, RECORD_HASH * 4) & mask;
    while (load<usize>(slots + slot * 4)) slot = (slot + 1) & mask;
    store<usize>(slots + slot * 4, record);
  }
}

export function intern(dictionary: usize, from: usize, to: usize): u32 {
  return idOf(dictionary, from, to - from, hashBytes(from, to - from));
}

/** A value that waits to be interned is four words: where it lies, its length (0 for none), its hash, and scratch. */
export const WAITING_SIZE: usize = 16;

/** Writes the ids of some waiting values to a column. Lookups wait on memory, and in a batch those waits overlap. */
export function internAll(dictionary: usize, waiting: usize, count: usize, column: usize): void {
  const slots = load<usize>(dictionary, SLOTS);
  const mask = load<u32>(dictionary, MASK);
  const end = waiting + count * WAITING_SIZE;
  for (let at = waiting; at < end; at += WAITING_SIZE)
    store<u32>(at, inline.always(hashBytes(load<usize>(at), load<usize>(at, 4))), 8);
  for (let at = waiting; at < end; at += WAITING_SIZE)
    store<usize>(at, load<usize>(slots + (load<u32>(at, 8) & mask) * 4), 12);
  for (let at = waiting; at < end; at += WAITING_SIZE) {
    const record = load<usize>(at, 12);
    store<u32>(at, load<u32>(record) ^ load<u32>(record, 28), 12);
  }
  for (let at = waiting; at < end; at += WAITING_SIZE, column += 4) {
    const length = load<usize>(at, 4);
    store<u32>(
      column,
      length ? inline.always(idOf(dictionary, load<usize>(at), length, load<u32>(at, 8))) : 0,
    );
  }
}

function idOf(dictionary: usize, from: usize, length: usize, hash: u32): u32 {
  const slots = load<usize>(dictionary, SLOTS);
  const mask = load<u32>(dictionary, MASK);
  let slot = hash & mask;
  for (let known: usize; (known = load<usize>(slots + slot * 4)); slot = (slot + 1) & mask) {
    if (load<u32>(known, RECORD_HASH * 4) !== hash || load<usize>(known, RECORD_LENGTH * 4) !== length)
      continue;
    if (inline.always(sameBytes(known + RECORD_SIZE, from, length))) return load<u32>(known, RECORD_ID * 4);
  }

  const id = countOf(dictionary) + 1;
  const record = recordsEnd(dictionary);
  store<u32>(record, hash, RECORD_HASH * 4);
  store<usize>(record, length, RECORD_LENGTH * 4);
  store<u32>(record, id, RECORD_ID * 4);
  for (let done: usize = 0; done < length; done += 16)
    v128.store(record + RECORD_SIZE + done, v128.load(from + done));
  store<u32>(record + RECORD_SIZE + length, 0);
  store<usize>(slots + slot * 4, record);
  store<usize>(dictionary, recordAfter(record), RECORDS_END);
  store<u32>(dictionary, id, COUNT);
  if (id * 3 > mask) rebuild(dictionary, (mask + 1) * 2);
  return id;
}
