import type { Value } from '../../core/fields/fields';
import { encodeValue, recordWords } from '../../store/dictionary';
import type { PackedValues } from '../../store/dictionary';
import { RECORD_HASH, RECORD_ID, RECORD_LENGTH, RECORD_WORDS } from '../kernel/assembly/layout';
import type { Kernel } from '../kernel/kernel';

/**
 * Numbers one column's values within a worker. The kernel's numbers last from shard to shard, so that a common
 * value is sent to the main thread only once. The plain reader numbers its own afresh in each shard.
 */
export class ShardDictionary {
  private readonly ids = new Map<Value, number>();
  private readonly plainRows: number[] = [];
  /** How many of the kernel's values have been packed, and where their records end. */
  private packed = { count: 0, end: 0 };

  /** At `address` there is room for `values` values of `bytes` in all. The kernel refuses lines when that is full. */
  constructor(
    private readonly kernel: Kernel,
    readonly address: number,
    private readonly values: number,
    private readonly bytes: number,
  ) {
    this.clear();
  }

  /** Forgets all values once half the room is used: a column of unique values gains nothing from them. */
  beginShard(): void {
    this.ids.clear();
    this.plainRows.length = 0;
    if (this.packed.count * 2 > this.values || (this.packed.end - this.address) * 2 > this.bytes)
      this.clear();
  }

  /** The id for a row of the column, which `pack` will move behind the kernel's ids. */
  idOf(value: Value, row: number): number {
    if (value === null) return 0;
    this.plainRows.push(row);
    let id = this.ids.get(value);
    if (id === undefined) this.ids.set(value, (id = this.ids.size + 1));
    return id;
  }

  /** Settles the ids in `column`, which must not lie in the kernel's memory, and gives the values that are new. */
  pack(column: Uint32Array): PackedValues {
    const { kernel, address, packed: before } = this;
    const { count, end } = (this.packed = {
      count: kernel.call.countOf(address),
      end: kernel.call.recordsEnd(address),
    });
    const plain = this.plainRecords(count);
    const records = new Int32Array(kernel.memory.buffer, before.end, (end - before.end) / 4);
    const words = new Int32Array(records.length + plain.length);
    words.set(records);
    words.set(plain, records.length);
    for (const row of this.plainRows) column[row] += count;
    return { firstId: before.count + 1, count: count - before.count + this.ids.size, words };
  }

  private clear(): void {
    this.kernel.call.beginDictionary(this.address, this.values, this.bytes);
    this.packed = { count: 0, end: this.kernel.call.recordsEnd(this.address) };
  }

  private plainRecords(idsBefore: number): Int32Array {
    const { kernel } = this;
    const texts = Array.from(this.ids.keys(), encodeValue);
    const size = texts.reduce((sum, text) => sum + recordWords(Buffer.byteLength(text)), 0);
    const start = kernel.allocate(size * 4);
    const words = new Int32Array(kernel.memory.buffer, start, size).fill(0);
    let record = 0;
    texts.forEach((text, i) => {
      const at = start + (record + RECORD_WORDS) * 4;
      const length = kernel.memory.write(text, at, Buffer.byteLength(text));
      words[record + RECORD_HASH] = kernel.call.hashBytes(at, length);
      words[record + RECORD_LENGTH] = length;
      words[record + RECORD_ID] = idsBefore + i + 1;
      record += recordWords(length);
    });
    return words;
  }
}

/** A dictionary for values of which the kernel reads none. It frees all else in the kernel's memory. */
export function plainDictionary(kernel: Kernel): ShardDictionary {
  kernel.reset();
  return new ShardDictionary(kernel, kernel.allocate(kernel.call.dictionarySize(16, 256)), 16, 256);
}
