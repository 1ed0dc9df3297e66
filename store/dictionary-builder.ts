import { SluiceError } from '../core/api/errors';
import { recordWords } from './dictionary';
import type { DictionaryData, PackedValues } from './dictionary';
import { RECORD_HASH, RECORD_ID, RECORD_LENGTH, RECORD_WORDS } from './layout';

/** One buffer must stay under 2 GiB. */
const MOST_WORDS = 2 ** 29 - 2 ** 20;
/** The table is in parts, so that growing one of them never holds the thread for long. */
const PART_BITS = 6;
/** How many values are looked up at a time. */
const BATCH = 128;

function grownCopy<T extends Int32Array | Uint32Array>(array: T, needed: number): T {
  if (needed <= array.length) return array;
  if (needed > MOST_WORDS)
    throw new SluiceError(
      'input',
      'A field has more than 2 GB of distinct values, which is more than Sluice can hold.',
    );
  const length = Math.min(Math.max(needed, array.length * 2), MOST_WORDS);
  const larger = new (array.constructor as new (buffer: SharedArrayBuffer) => T)(
    new SharedArrayBuffer(length * 4),
  );
  larger.set(array);
  return larger;
}

function doubled(slots: Int32Array): Int32Array {
  const larger = new Int32Array(slots.length * 2);
  const mask = larger.length - 1;
  for (let from = 0; from < slots.length; from += 2) {
    if (slots[from + 1] === 0) continue;
    let slot = (slots[from] << 1) & mask;
    while (larger[slot + 1] !== 0) slot = (slot + 2) & mask;
    larger[slot] = slots[from];
    larger[slot + 1] = slots[from + 1];
  }
  return larger;
}

const touched = new Int32Array(BATCH);

/** Four at a time, so that the lookups overlap. */
export function translate(column: Uint32Array, by: Int32Array): void {
  const { length } = column;
  let row = 0;
  for (; row + 3 < length; row += 4) {
    const first = by[column[row]];
    const second = by[column[row + 1]];
    const third = by[column[row + 2]];
    const fourth = by[column[row + 3]];
    column[row] = first;
    column[row + 1] = second;
    column[row + 2] = third;
    column[row + 3] = fourth;
  }
  for (; row < length; row++) column[row] = by[column[row]];
}

/** Up to so many values, as of a log's methods, a worker may well have numbered just as the log has. */
const FEW = 16;

const numbersAlike = (ids: Int32Array, end: number): boolean =>
  ids.subarray(0, end).every((id, at) => id === at);

/** Gives each distinct value of a column one id for the whole log. It works on bytes, and makes no strings. */
export class DictionaryBuilder {
  private count = 0;
  private starts = new Uint32Array(new SharedArrayBuffer(4096));
  private words = new Int32Array(new SharedArrayBuffer(65_536));
  /** Word 0 is left unused, so that 0 marks an empty slot. */
  private used = 1;
  /** Open-addressed pairs of a hash and a place in `words`. */
  private readonly parts = Array.from({ length: 2 ** PART_BITS }, (): Int32Array => new Int32Array(32));
  private readonly filled = new Uint32Array(2 ** PART_BITS);

  /** The values up to this id are in the table. Those that `adopt` took get there only if a lookup needs them. */
  private tabled = 0;

  private readonly idsByWorker = new Map<number, Int32Array>();

  get data(): DictionaryData {
    return { count: this.count, starts: this.starts, words: this.words };
  }

  get bytes(): number {
    return this.words.byteLength + this.count * 32;
  }

  /** The records of the values after the first `count`. */
  wordsAfter(count: number): Int32Array {
    return this.words.subarray(count < this.count ? this.starts[count + 1] : this.used, this.used);
  }

  /** Appends records that `wordsAfter` gave for a dictionary of the same values so far. */
  adopt(records: Int32Array, count: number): void {
    this.starts = grownCopy(this.starts, this.count + count + 1);
    this.words = grownCopy(this.words, this.used + records.length);
    this.words.set(records, this.used);
    for (const end = this.count + count; this.count < end;) {
      this.starts[++this.count] = this.used;
      this.used += recordWords(this.words[this.used + RECORD_LENGTH]);
    }
  }

  /** Takes in all the values of another dictionary, and gives the id here of each id there. */
  idsFor(values: PackedValues): Int32Array {
    const other = -1;
    this.merge(values, new Uint32Array(0), other);
    const ids = new Int32Array(new SharedArrayBuffer((values.count + 1) * 4));
    ids.set((this.idsByWorker.get(other) as Int32Array).subarray(0, ids.length));
    this.idsByWorker.delete(other);
    return ids;
  }

  /** Takes in a worker's new values, and rewrites a column from that worker's ids to the log's. */
  merge({ firstId, count, words }: PackedValues, column: Uint32Array, worker = 0): void {
    const end = firstId + count;
    if (count > 0) this.tableAdopted();
    const ids = grownCopy(this.idsByWorker.get(worker) ?? new Int32Array(1), end);
    this.idsByWorker.set(worker, ids);
    this.starts = grownCopy(this.starts, this.count + count + 1);
    this.words = grownCopy(this.words, this.used + words.length);
    for (let id = firstId, record = 0; id < end; id += BATCH) {
      const batch = ids.subarray(id, Math.min(id + BATCH, end));
      this.fetchAhead(words, record, batch.length);
      record = this.lookUp(words, record, batch);
    }
    if (count > 0) this.tabled = this.count;
    if (end > FEW || !numbersAlike(ids, end)) translate(column, ids);
  }

  private tableAdopted(): void {
    while (this.tabled < this.count) {
      const start = this.starts[++this.tabled];
      const hash = this.words[start + RECORD_HASH];
      const slots = this.parts[hash >>> (32 - PART_BITS)];
      const mask = slots.length - 1;
      let slot = (hash << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      this.enter(hash, slot, start);
    }
  }

  private enter(hash: number, slot: number, start: number): void {
    const part = hash >>> (32 - PART_BITS);
    const slots = this.parts[part];
    slots[slot] = hash;
    slots[slot + 1] = start;
    if (++this.filled[part] * 4 >= slots.length) this.parts[part] = doubled(slots);
  }

  /** Lookups wait on memory, twice each. Touching their places first, with no branch between, overlaps the waits. */
  private fetchAhead(source: Int32Array, record: number, size: number): void {
    const { parts, words } = this;
    for (let i = 0; i < size; i++) {
      const hash = source[record + RECORD_HASH];
      const slots = parts[hash >>> (32 - PART_BITS)];
      touched[i] = slots[((hash << 1) & (slots.length - 1)) + 1];
      record += recordWords(source[record + RECORD_LENGTH]);
    }
    for (let i = 0; i < size; i++) touched[i] = words[touched[i] + RECORD_LENGTH];
  }

  private lookUp(source: Int32Array, record: number, ids: Int32Array): number {
    for (let i = 0; i < ids.length; i++) {
      ids[i] = this.idOf(source, record);
      record += recordWords(source[record + RECORD_LENGTH]);
    }
    return record;
  }

  private idOf(source: Int32Array, record: number): number {
    const { words } = this;
    const hash = source[record + RECORD_HASH];
    const length = source[record + RECORD_LENGTH];
    const size = recordWords(length);
    const slots = this.parts[hash >>> (32 - PART_BITS)];
    const mask = slots.length - 1;
    let slot = (hash << 1) & mask;
    for (let known; (known = slots[slot + 1]) !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] !== hash || words[known + RECORD_LENGTH] !== length) continue;
      let same = RECORD_WORDS;
      while (same < size && words[known + same] === source[record + same]) same++;
      if (same === size) return words[known + RECORD_ID];
    }

    const added = this.used;
    for (let i = 0; i < size; i++) words[added + i] = source[record + i];
    words[added + RECORD_ID] = ++this.count;
    this.used += size;
    this.starts[this.count] = added;
    this.enter(hash, slot, added);
    return this.count;
  }
}
