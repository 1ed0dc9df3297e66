// An aggregate's loops run in the kernel, where they are three times as fast as in JavaScript and need no warming up.
// The kernel cannot see shared memory, so the values of the rows at hand are copied in, one shard at a time.
import { Kernel } from '../kernel/kernel';
import type { KernelExports } from '../kernel/kernel-exports';
import type { LogData, ShardView } from '../log-data';

type Numbers = Uint8Array | Uint16Array | Uint32Array | Float64Array;

/** A kernel's memory never shrinks, so one that has grown past this is let go. */
const MOST_KEPT = 32 * 2 ** 20;
/** Room for the columns that one visit to a shard asks for. */
const COLUMN_BYTES_A_ROW = 32;
const MOST_COLUMNS = 8;
/** Of fewer than one row in this many, the values are picked out. Otherwise the whole column is copied. */
const SPARSE = 12;

let spare: Kernel | null = null;

/** The memory in which one aggregate keeps its totals. */
export class Workspace {
  readonly call: KernelExports;
  /** All of the memory. `zeros` and `place` may replace these, and then earlier views of them are empty. */
  words!: Uint32Array;
  doubles!: Float64Array;
  /** Where the group of each row at hand is to be written. */
  readonly groups: number;
  private readonly list: number;
  private readonly columns: number;
  private nextColumn = 0;
  private rows: Uint32Array = new Uint32Array(0);

  private constructor(
    private readonly kernel: Kernel,
    mostRows: number,
  ) {
    this.call = kernel.call;
    kernel.reset();
    this.columns = this.allocate(mostRows * COLUMN_BYTES_A_ROW + MOST_COLUMNS * 16);
    this.list = this.allocate(mostRows * 4);
    this.groups = this.allocate(mostRows * 4);
  }

  /** Nothing in the workspace outlasts `work`. */
  static use<T>(data: LogData, work: (workspace: Workspace) => T): T {
    const kernel = spare ?? new Kernel(data.kernel.module);
    spare = null;
    const mostRows = data.shards.reduce((most, { rows }) => Math.max(most, rows), 0);
    const result = work(new Workspace(kernel, mostRows));
    if (kernel.taskBytes <= MOST_KEPT) spare = kernel;
    return result;
  }

  /** How many rows are at hand. */
  get count(): number {
    return this.rows.length;
  }

  zeros(size: number): number {
    // Memory that is new holds zeros already, and costs nothing until it is written to.
    const used = this.kernel.memory.length;
    const at = this.allocate(size);
    if (at < used) this.kernel.memory.fill(0, at, Math.min(at + size, used));
    return at;
  }

  place(numbers: Numbers): number {
    const at = this.allocate(numbers.byteLength);
    this.copy(numbers, at);
    return at;
  }

  wordsAt(at: number, count: number): Uint32Array {
    return this.words.subarray(at / 4, at / 4 + count);
  }

  /** Takes some rows of a shard in hand. */
  select(shard: ShardView, rows: Uint32Array): void {
    this.rows = rows;
    this.nextColumn = this.columns;
    if (rows.length < shard.rows) this.words.set(rows, this.list / 4);
  }

  /** Where a column's values for the rows at hand lie, side by side, until other rows are selected. */
  valuesOf(column: Numbers): number {
    const { rows, kernel } = this;
    // Out of shared memory, a copy goes byte by byte unless both sides are aligned alike.
    const at = this.nextColumn + (column.byteOffset % 8);
    this.nextColumn += Math.ceil(column.byteLength / 8) * 8 + 8;
    if (rows.length * SPARSE < column.length) {
      const Type = column.constructor as new (buffer: ArrayBufferLike, at: number, length: number) => Numbers;
      pick(new Type(kernel.memory.buffer, at, rows.length), column, rows);
    } else {
      this.copy(column, at);
      if (rows.length < column.length) this.call.gather(at, column.BYTES_PER_ELEMENT, this.list, rows.length);
    }
    return at;
  }

  private copy({ buffer, byteOffset, byteLength }: Numbers, at: number): void {
    this.kernel.memory.set(new Uint8Array(buffer, byteOffset, byteLength), at);
  }

  private allocate(size: number): number {
    const at = this.kernel.allocate(size);
    this.words = new Uint32Array(this.kernel.memory.buffer);
    this.doubles = new Float64Array(this.kernel.memory.buffer);
    return at;
  }
}

function pick(picked: Numbers, column: Numbers, rows: Uint32Array): void {
  for (let i = 0; i < rows.length; i++) picked[i] = column[rows[i]];
}
