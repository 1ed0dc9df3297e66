import { countTo } from '../../store/shard';
import type { Shard } from '../../store/shard';
import { FLAG_UNPARSED } from '../kernel/assembly/layout';
import type { LogData, ShardView } from '../log-data';

/** The rows that a filter keeps, among the log's first shards. */
export interface Selection {
  /** No two selections with bits have the same. */
  id: number;
  shards: number;
  count: number;
  /** One bit for each row id, in shared memory; null for all rows. */
  bits: Int32Array | null;
}

/** A view asks many things of one selection, so its lists of rows are kept, up to this many rows. */
const MOST_KEPT = 2 ** 25;

let room = new Uint32Array(0);
let kept = { id: -1, lists: [] as Uint32Array[], used: 0 };

export const allRows = ({ rows }: Shard): Uint32Array => countTo(rows);

export function selectRows(bits: Int32Array, { firstRow, rows: count }: Shard, rows: Uint32Array): void {
  const skipped = firstRow & 31;
  const words = new Int32Array(((skipped + count) >>> 5) + 1);
  for (let i = 0; i < rows.length; i++) words[(skipped + rows[i]) >>> 5] |= 1 << (skipped + rows[i]);
  const first = firstRow >>> 5;
  const last = (skipped + count - 1) >>> 5;
  for (let i = 1; i < last; i++) bits[first + i] = words[i];
  // Neighbouring shards share these words, and other workers may be writing theirs.
  Atomics.or(bits, first, words[0]);
  Atomics.or(bits, first + last, words[last]);
}

/** Writes a shard's selected rows to `list`, and returns how many there are. */
export function expand(bits: Int32Array, firstRow: number, rows: number, list: Uint32Array): number {
  let count = 0;
  for (let index = firstRow >>> 5, base = -(firstRow & 31); base < rows; index++, base += 32) {
    let word = bits[index];
    if (base < 0) word &= -1 << -base;
    if (rows - base < 32) word &= ~(-1 << (rows - base));
    for (; word !== 0; word &= word - 1) list[count++] = base + 31 - Math.clz32(word & -word);
  }
  return count;
}

function selectedRows({ id, bits, count }: Selection, shard: ShardView): Uint32Array {
  if (!bits) return allRows(shard);
  const keep = count <= MOST_KEPT;
  if (kept.id !== id || !keep) kept = { id, lists: [], used: 0 };
  if (kept.lists[shard.index]) return kept.lists[shard.index];
  const needed = keep ? count : shard.rows;
  if (room.length < needed) room = new Uint32Array(needed);
  const list = room.subarray(kept.used);
  const length = expand(bits, shard.firstRow, shard.rows, list);
  kept.used += length;
  return (kept.lists[shard.index] = list.subarray(0, length));
}

/** The rows are in order. They must not be changed, nor kept past the call. */
export type Visitor = (shard: ShardView, rows: Uint32Array) => void;

export function visitRows(data: LogData, selection: Selection, visit: Visitor): void {
  for (let index = 0; index < selection.shards; index++) {
    const rows = selectedRows(selection, data.shards[index]);
    if (rows.length > 0) visit(data.shards[index], rows);
  }
}

function withoutUnparsed(flags: Uint8Array, rows: Uint32Array): Uint32Array {
  const entries = new Uint32Array(rows.length);
  let count = 0;
  for (let i = 0; i < rows.length; i++) if (!(flags[rows[i]] & FLAG_UNPARSED)) entries[count++] = rows[i];
  return entries.subarray(0, count);
}

/** The same, without unparsed rows. */
export function visitEntries(data: LogData, selection: Selection, visit: Visitor): void {
  visitRows(data, selection, (shard, rows) =>
    visit(shard, shard.unparsed === 0 ? rows : withoutUnparsed(shard.columns.flags, rows)),
  );
}
