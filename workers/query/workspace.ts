// An aggregate's loops run in the kernel, where they are three times as fast as in JavaScript and need no warming up.
// The kernel cannot see shared memory, so the values of the rows at hand are copied in, one shard at a time.
import { copyBytes } from '../../store/copy-bytes';
import { Kernel } from '../kernel/kernel';
import type { KernelExports } from '../kernel/kernel-exports';
import type { LogData, ShardView } from '../log-data';
import { beginTurn } from '../pages';

type Numbers = Uint8Array | Uint16Array | Uint32Array | Float64Array;

/** A kernel's memory never shrinks, so one that has grown past this is let go. */
const MOST_KEPT = 64 * 2 ** 20;
/** Room for the columns that one visit to a shard asks for. When it is full, it is used again. */
const COLUMN_BYTES_A_ROW = 80;
/** What one aggregate may need of that at a time. */
const NEEDED_A_ROW = 32;
const SLACK = 128;
/** To pick out one value takes as long as to copy so many bytes of its column. */
const BYTES_A_PICK = 320;

let spare: Kernel | null = null;

/** The memory in which aggregates keep their totals. A column is copied in once for all that share a pass. */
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
  private readonly places = new Map<Numbers, number>();
  private shard: ShardView | null = null;
  private rows: Uint32Array = new Uint32Array(0);

  private constructor(
    private readonly kernel: Kernel,
    private readonly mostRows: number,
  ) {
    this.call = kernel.call;
    kernel.reset();
    this.columns = this.allocate(mostRows * COLUMN_BYTES_A_ROW + SLACK * 2);
    this.list = this.allocate(mostRows * 4);
    this.groups = this.allocate(mostRows * 4);
  }

  /** Nothing in the workspace outlasts `work`. */
  static use<T>(
    data: LogData,
    work: (workspace: Workspace) => T,
    shards: { rows: number }[] = data.shards,
  ): T {
    const kernel = spare ?? new Kernel(data.kernel.module);
    spare = null;
    const mostRows = shards.reduce((most, { rows }) => Math.max(most, rows), 0);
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

  /** Takes some rows of a shard in hand, for one aggregate. With `again`, they may be those that the last one had. */
  select(shard: ShardView, rows: Uint32Array, again = false): void {
    const hasRoom = this.nextColumn + this.mostRows * NEEDED_A_ROW + SLACK <= this.list;
    if (again && shard === this.shard && rows === this.rows && hasRoom) return;
    beginTurn(shard);
    this.shard = shard;
    this.rows = rows;
    this.nextColumn = this.columns;
    this.places.clear();
    if (rows.length < shard.rows) this.words.set(rows, this.list / 4);
  }

  /** Where a column's values for the rows at hand lie, side by side, until other rows are selected. */
  valuesOf(column: Numbers): number {
    const { rows, kernel } = this;
    const known = this.places.get(column);
    if (known !== undefined) return known;
    const at = this.nextColumn;
    this.nextColumn += Math.ceil(column.byteLength / 8) * 8 + 8;
    this.places.set(column, at);
    if (rows.length * BYTES_A_PICK < column.byteLength) {
      pick(kernel.memory.buffer, at, column, rows);
    } else {
      this.copy(column, at);
      if (rows.length < column.length) this.call.gather(at, column.BYTES_PER_ELEMENT, this.list, rows.length);
    }
    return at;
  }

  private copy(numbers: Numbers, at: number): void {
    copyBytes(numbers, this.kernel.view(at, numbers.byteLength));
  }

  private allocate(size: number): number {
    const at = this.kernel.allocate(size);
    this.words = new Uint32Array(this.kernel.memory.buffer);
    this.doubles = new Float64Array(this.kernel.memory.buffer);
    return at;
  }
}

/** Each type has a loop of its own, which is then tight enough for the waits on memory to overlap. */
function pick(memory: ArrayBufferLike, at: number, column: Numbers, rows: Uint32Array): void {
  const { length } = rows;
  if (column instanceof Float64Array) {
    const picked = new Float64Array(memory, at, length);
    for (let i = 0; i < length; i++) picked[i] = column[rows[i]];
  } else if (column instanceof Uint32Array) {
    const picked = new Uint32Array(memory, at, length);
    for (let i = 0; i < length; i++) picked[i] = column[rows[i]];
  } else if (column instanceof Uint16Array) {
    const picked = new Uint16Array(memory, at, length);
    for (let i = 0; i < length; i++) picked[i] = column[rows[i]];
  } else {
    const picked = new Uint8Array(memory, at, length);
    for (let i = 0; i < length; i++) picked[i] = column[rows[i]];
  }
}
