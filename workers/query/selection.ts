import { countShared } from '../../store/row-bits';
import { countTo } from '../../store/shard';
import type { Shard } from '../../store/shard';
import { FLAG_UNPARSED } from '../kernel/assembly/layout';
import type { LogData, ShardView } from '../log-data';

/** The rows that a filter keeps, among the log's first shards. */
export interface Selection {
  /** No two selections with bits have the same. */
  id: number;
  /** The filter that made it, as text; empty for all rows. Absent if it is not just a filter's rows. */
  filter?: string;
  shards: number;
  /** How many of the log's amendments its bits take in. */
  amended?: number;
  count: number;
  /** One bit for each row id, in shared memory; null for all rows. */
  bits: Int32Array | null;
}

let room = new Uint32Array(0);

export const allRows = ({ rows }: Shard): Uint32Array => countTo(rows);

/** Copies a shard's own bits, which count from its first row, to their place among the log's. */
export function placeBits(bits: Int32Array, { firstRow, rows }: Shard, own: Int32Array): void {
  const [first, shift] = [firstRow >>> 5, firstRow & 31];
  const last = (shift + rows - 1) >>> 5;
  for (let index = 0, carried = 0; index <= last; index++) {
    const word = index < own.length ? own[index] : 0;
    // Neighbouring shards share the words at either end, and other workers may be writing theirs.
    if (index === 0 || index === last) Atomics.or(bits, first + index, (word << shift) | carried);
    else bits[first + index] = (word << shift) | carried;
    carried = shift === 0 ? 0 : word >>> (32 - shift);
  }
}

/** Writes a shard's selected rows to `list`, or with a `flip` of -1 the others, and returns how many there are. */
export function expand(
  bits: Int32Array,
  firstRow: number,
  rows: number,
  list: Uint32Array,
  flip = 0,
): number {
  let count = 0;
  for (let index = firstRow >>> 5, base = -(firstRow & 31); base < rows; index++, base += 32) {
    let word = bits[index] ^ flip;
    if (base < 0) word &= -1 << -base;
    if (rows - base < 32) word &= ~(-1 << (rows - base));
    for (; word !== 0; word &= word - 1) list[count++] = base + 31 - Math.clz32(word & -word);
  }
  return count;
}

export const countSelected = (bits: Int32Array | null, { firstRow, rows }: Shard): number =>
  countShared(bits, null, firstRow, firstRow + rows);

let roomForOthers = new Uint32Array(0);

/** The rows that a selection leaves out. Good until the next call. */
export function otherRows({ bits }: Selection, shard: Shard): Uint32Array {
  if (roomForOthers.length < shard.rows) roomForOthers = new Uint32Array(shard.rows * 2);
  return roomForOthers.subarray(0, bits ? expand(bits, shard.firstRow, shard.rows, roomForOthers, -1) : 0);
}

/** Good until the next call. */
export function selectedRows({ bits }: Selection, shard: Shard): Uint32Array {
  if (!bits || countSelected(bits, shard) === shard.rows) return allRows(shard);
  if (room.length < shard.rows) room = new Uint32Array(shard.rows * 2);
  return room.subarray(0, expand(bits, shard.firstRow, shard.rows, room));
}

/** The rows are in order. They must not be changed, nor kept past the call. */
export type Visitor = (shard: ShardView, rows: Uint32Array) => void;

export function visitRows(data: LogData, selection: Selection, visit: Visitor): void {
  for (let index = 0; index < selection.shards; index++) {
    const rows = selectedRows(selection, data.shards[index]);
    if (rows.length > 0) visit(data.shards[index], rows);
  }
}

/** Without unparsed rows. */
export function entriesAmong({ unparsed, columns }: ShardView, rows: Uint32Array): Uint32Array {
  if (unparsed === 0) return rows;
  const { flags } = columns;
  const entries = new Uint32Array(rows.length);
  let count = 0;
  for (let i = 0; i < rows.length; i++) if (!(flags[rows[i]] & FLAG_UNPARSED)) entries[count++] = rows[i];
  return count === rows.length ? rows : entries.subarray(0, count);
}

export function visitEntries(data: LogData, selection: Selection, visit: Visitor): void {
  visitRows(data, selection, (shard, rows) => visit(shard, entriesAmong(shard, rows)));
}
