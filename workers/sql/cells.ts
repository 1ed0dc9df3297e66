// Fills DuckDB's vectors. Handing it a string costs a call, so each distinct one is handed over once, and the
// 16 bytes by which DuckDB then refers to it are copied for every row that has it.
import type { Vector } from '@duckdb/node-bindings';
import type { Value } from '../../core/fields/fields';
import type { SqlType } from '../../store/sql-types';
import type { CodedColumn } from '../columns/column-kinds';
import type { Library } from './duckdb';

export const CHUNK_ROWS = 2048;

/** Writes some of a shard's rows, a chunk at most. */
export type Writer = (vector: Vector, rows: Uint32Array) => void;
type Codes = ReturnType<CodedColumn['codes']>;

const chunk = new ArrayBuffer(CHUNK_ROWS * 16);
const [chunkBytes, chunkWords, chunkDoubles] = [
  new Uint8Array(chunk),
  new Int32Array(chunk),
  new Float64Array(chunk),
];
const validity = new Int32Array(CHUNK_ROWS / 32).fill(-1);
let hasNulls = false;

function setNull(i: number): void {
  validity[i >> 5] &= ~(1 << i);
  hasNulls = true;
}

function send({ native }: Library, vector: Vector, bytes: number): void {
  if (bytes > 0) native.copy_data_to_vector(vector, 0, chunk, 0, bytes);
  if (!hasNulls) return;
  native.vector_ensure_validity_writable(vector);
  native.copy_data_to_vector_validity(vector, 0, validity.buffer, 0, validity.byteLength);
  validity.fill(-1);
  hasNulls = false;
}

function gatherDoubles(numbers: Float64Array, rows: Uint32Array): void {
  for (let i = 0; i < rows.length; i++) if (Number.isNaN((chunkDoubles[i] = numbers[rows[i]]))) setNull(i);
}

function gatherIntegers(numbers: Float64Array, rows: Uint32Array, scale: number): void {
  for (let i = 0; i < rows.length; i++) {
    const value = Math.floor(numbers[rows[i]] * scale + 0.5);
    if (!(Math.abs(value) < 2 ** 63)) setNull(i);
    const high = Math.floor(value / 2 ** 32);
    chunkWords[2 * i] = value - high * 2 ** 32;
    chunkWords[2 * i + 1] = high;
  }
}

export function numberWriter(library: Library, type: SqlType, numbers: Float64Array): Writer {
  return (vector, rows) => {
    if (type === 'DOUBLE') gatherDoubles(numbers, rows);
    else gatherIntegers(numbers, rows, type === 'TIMESTAMPTZ' ? 1000 : 1);
    send(library, vector, rows.length * 8);
  };
}

/** For text that is read once and seldom repeats. */
export function textWriter(library: Library, codes: Codes, valueOf: (code: number) => Value): Writer {
  return (vector, rows) => {
    for (let i = 0; i < rows.length; i++) {
      const value = valueOf(codes[rows[i]]);
      if (value === null) setNull(i);
      else library.native.vector_assign_string_element(vector, i, String(value));
    }
    send(library, vector, 0);
  };
}

const WORDS: Record<SqlType, number> = {
  BOOLEAN: 1,
  INTEGER: 1,
  BIGINT: 2,
  DOUBLE: 2,
  TIMESTAMPTZ: 2,
  VARCHAR: 4,
};
const [UNKNOWN, PRESENT, MISSING] = [0, 1, 2];

/** By the words in a cell. Each width has a loop of its own, with no branch in it. */
const GATHERERS: Record<number, (words: Int32Array, codes: Uint32Array, count: number) => void> = {
  1(words, codes, count) {
    for (let i = 0; i < count; i++) chunkWords[i] = words[codes[i]];
  },
  2(words, codes, count) {
    for (let i = 0; i < count; i++) {
      chunkWords[2 * i] = words[2 * codes[i]];
      chunkWords[2 * i + 1] = words[2 * codes[i] + 1];
    }
  },
  4(words, codes, count) {
    for (let i = 0, to = 0; i < count; i++, to += 4) {
      const from = 4 * codes[i];
      chunkWords[to] = words[from];
      chunkWords[to + 1] = words[from + 1];
      chunkWords[to + 2] = words[from + 2];
      chunkWords[to + 3] = words[from + 3];
    }
  },
};

function gatherFlags(words: Int32Array, codes: Uint32Array, count: number): void {
  for (let i = 0; i < count; i++) chunkBytes[i] = words[codes[i]];
}

const chunkCodes = new Uint32Array(CHUNK_ROWS);

function codesOf(codes: Codes, rows: Uint32Array): void {
  const [first, count] = [rows[0], rows.length];
  if (rows[count - 1] - first === count - 1) chunkCodes.set(codes.subarray(first, first + count));
  else for (let i = 0; i < count; i++) chunkCodes[i] = codes[rows[i]];
}

/** The value of each of a column's codes, as DuckDB lays it out. It must outlive every query that it wrote for. */
export class Cells {
  private words = new Int32Array(0);
  private states = new Uint8Array(0);
  /** These own the text that the cells point to. */
  private readonly holders: Vector[] = [];

  constructor(
    private readonly library: Library,
    private readonly type: SqlType,
  ) {}

  writer(codes: Codes, { size, value }: Pick<CodedColumn, 'size' | 'value'>): Writer {
    if (size > this.states.length) {
      const { words, states } = this;
      (this.words = new Int32Array(size * WORDS[this.type])).set(words);
      (this.states = new Uint8Array(size)).set(states);
    }
    return (vector, rows) => {
      const { length: count } = rows;
      const isFlag = this.type === 'BOOLEAN';
      codesOf(codes, rows);
      const unknown = this.markMissing(count);
      if (unknown.length > 0) {
        this.learn([...new Set(unknown)], value);
        this.markMissing(count);
      }
      (isFlag ? gatherFlags : GATHERERS[WORDS[this.type]])(this.words, chunkCodes, count);
      send(this.library, vector, count * (isFlag ? 1 : WORDS[this.type] * 4));
    };
  }

  /** Gives the chunk's codes that have no cell yet. */
  private markMissing(count: number): number[] {
    const { states } = this;
    const unknown: number[] = [];
    for (let i = 0; i < count; i++) {
      const state = states[chunkCodes[i]];
      if (state === UNKNOWN) unknown.push(chunkCodes[i]);
      else if (state === MISSING) setNull(i);
    }
    return unknown;
  }

  private learn(codes: number[], valueOf: (code: number) => Value): void {
    const { words, states, type } = this;
    const values = codes.map((code) => valueOf(code));
    const texts = type === 'VARCHAR' ? this.hold(values) : null;
    const view = new DataView(words.buffer);
    codes.forEach((code, i) => {
      const value = values[i];
      states[code] = value === null ? MISSING : PRESENT;
      if (value === null) return;
      if (texts) for (let word = 0; word < 4; word++) words[code * 4 + word] = texts[i * 4 + word];
      else if (type === 'BIGINT') view.setBigInt64(code * 8, BigInt(value), true);
      else if (type === 'DOUBLE') view.setFloat64(code * 8, Number(value), true);
      else words[code] = Number(value);
    });
  }

  private hold(values: Value[]): Int32Array {
    const { native, api } = this.library;
    const holder = native.create_vector(api.VARCHAR.toLogicalType().logical_type, values.length);
    this.holders.push(holder);
    values.forEach((value, i) => native.vector_assign_string_element(holder, i, String(value ?? '')));
    return new Int32Array(new Uint8Array(native.vector_get_data(holder, values.length * 16)).buffer);
  }
}
