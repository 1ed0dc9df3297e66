import type { Value } from '../core/fields/fields';
import { RECORD_LENGTH, RECORD_WORDS } from './layout';

/**
 * The distinct values of a column, in memory that the main thread appends to and every worker reads.
 * The record of value `id` lies in `words` at `starts[id]`.
 */
export interface DictionaryData {
  /** The highest id. Id 0 is the missing value. */
  count: number;
  starts: Uint32Array;
  words: Int32Array;
}

export const recordWords = (length: number): number => RECORD_WORDS + ((length + 3) >> 2);

/** Values on their way into the log's dictionary, which the worker has numbered from `firstId` on. */
export interface PackedValues {
  firstId: number;
  count: number;
  /** Their records, one after another. */
  words: Int32Array;
}

/** Text is stored as it is; a number or flag as a NUL and its JSON. */
export const encodeValue = (value: Value): string =>
  typeof value === 'string' && value[0] !== '\0' ? value : `\0${JSON.stringify(value)}`;

const decodeValue = (text: string): Value => (text[0] === '\0' ? (JSON.parse(text.slice(1)) as Value) : text);

/** Calls back with each packed value and its number. */
export function visitPacked(
  { firstId, count, words }: PackedValues,
  visit: (value: Value, id: number) => void,
): void {
  const bytes = Buffer.from(words.buffer, words.byteOffset, words.byteLength);
  for (let id = firstId, record = 0; id < firstId + count; id++) {
    const from = (record + RECORD_WORDS) * 4;
    const length = words[record + RECORD_LENGTH];
    visit(decodeValue(bytes.toString('utf8', from, from + length)), id);
    record += recordWords(length);
  }
}

const MOST_REMEMBERED = 1 << 19;

/** A worker's view of a dictionary, which remembers what it has decoded. */
export class Dictionary {
  private data!: DictionaryData;
  private bytes!: Buffer;
  private decoded: (Value | undefined)[] = [];

  constructor(data: DictionaryData) {
    this.update(data);
  }

  /** The number of ids, with 0. */
  get size(): number {
    return this.data.count + 1;
  }

  update(data: DictionaryData): void {
    if (this.data?.count >= data.count) return;
    this.data = data;
    this.bytes = Buffer.from(data.words.buffer);
  }

  value(id: number): Value {
    if (id === 0) return null;
    if (id >= MOST_REMEMBERED) return this.decode(id);
    while (this.decoded.length <= id) this.decoded.push(undefined);
    return (this.decoded[id] ??= this.decode(id));
  }

  /** For a value that is wanted once, and so is not worth remembering. */
  decode(id: number): Value {
    if (id === 0) return null;
    const start = this.data.starts[id];
    const from = (start + RECORD_WORDS) * 4;
    return decodeValue(this.bytes.toString('utf8', from, from + this.data.words[start + RECORD_LENGTH]));
  }
}
