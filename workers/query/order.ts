// Puts rows in order: only the first few, or all between two bounds, so that a sort need not fit in memory whole.
import { sharedIds } from '../../store/row-bits';
import type { LogData, ShardView } from '../log-data';
import { beginTurn } from '../pages';
import { leastDuration } from './digest';
import { sortByKeys } from './radix-sort';
import { selectedRows, visitRows } from './selection';
import { sortKeys } from './sort-keys';
import type { Ordering, SortKeys } from './sort-keys';

/** A place in the order: that of the row with this key and id. */
export type Bound = [key: number, id: number];

/** The rows from `low` on and before `high`. `from` is the position of the first. */
export interface Piece {
  low: Bound;
  high: Bound;
  from: number;
  count: number;
}

const START: Bound = [-Infinity, 0];
const END: Bound = [Infinity, Infinity];

const isBefore = (key: number, id: number, [otherKey, otherId]: Bound): boolean =>
  key < otherKey || (key === otherKey && id < otherId);

/** Rows, with their keys, in the order of their ids or else sorted since. */
class Gathered {
  count = 0;
  readonly keys: Float64Array;

  constructor(readonly ids: Uint32Array) {
    this.keys = new Float64Array(ids.length);
  }

  /** Adds the rows between the bounds, from `rows[i]` on, until it is full. Gives the next `i`. */
  add(
    numbers: Float64Array,
    sign: number,
    firstRow: number,
    rows: Uint32Array,
    i: number,
    low: Bound,
    high: Bound,
  ): number {
    const { ids, keys } = this;
    const [[lowKey, lowId], [highKey, highId]] = [low, high];
    let { count } = this;
    for (; i < rows.length && count < ids.length; i++) {
      const number = sign * numbers[rows[i]];
      if (number > highKey || number < lowKey) continue;
      const key = number === number ? number : Infinity;
      const id = firstRow + rows[i];
      if (key > highKey || (key === highKey && id >= highId) || (key === lowKey && id < lowId)) continue;
      ids[count] = id;
      keys[count++] = key;
    }
    this.count = count;
    return i;
  }

  /** Keeps the first so many, and gives the place of the next if there was one. */
  keepFirst(most: number): Bound | null {
    const [ids, keys] = [this.ids.slice(0, this.count), this.keys.slice(0, this.count)];
    const order = [...ids.keys()].sort((a, b) => (keys[a] === keys[b] ? ids[a] - ids[b] : keys[a] - keys[b]));
    this.count = Math.min(most, order.length);
    for (let at = 0; at < this.count; at++) [this.ids[at], this.keys[at]] = [ids[order[at]], keys[order[at]]];
    return order.length > most ? [keys[order[most]], ids[order[most]]] : null;
  }
}

/** The lowest and highest key that a shard's summary allows. */
function keyRange(shard: ShardView, { sort }: Ordering, { sign }: SortKeys): [number, number] {
  const isByTime = (sort?.field ?? 'time') === 'time';
  if (isByTime && shard.allTimed) return sign > 0 ? [shard.from, shard.to] : [-shard.to, -shard.from];
  if (sort?.field !== 'duration') return [-Infinity, Infinity];
  if (sign < 0) return [-shard.longest, Infinity];
  return [leastDuration(shard), Infinity];
}

/** The first rows need no sort of all, and most shards need no look. */
export async function firstRows(data: LogData, ordering: Ordering, count: number): Promise<Uint32Array> {
  const keys = await sortKeys(data, ordering);
  const shards = data.shards
    .slice(0, ordering.selection.shards)
    .map((shard) => ({ shard, least: keyRange(shard, ordering, keys)[0] }));
  // Lines count up, so their best are at the end.
  if (ordering.sort?.field === 'line' && keys.sign < 0) shards.reverse();
  const best = new Gathered(new Uint32Array(count * 4));
  let high = END;
  for (const { shard, least } of shards.sort((a, b) => a.least - b.least || 0)) {
    const rows = isBefore(least, shard.firstRow, high) ? selectedRows(ordering.selection, shard) : [];
    if (rows.length === 0) continue;
    beginTurn(shard);
    const numbers = keys.numbers(shard);
    for (let i = 0; i < rows.length;) {
      i = best.add(numbers, keys.sign, shard.firstRow, rows as Uint32Array, i, START, high);
      if (best.count === best.ids.length) high = best.keepFirst(count) ?? high;
    }
  }
  best.keepFirst(count);
  return best.ids.slice(0, best.count);
}

/** The ids of a piece, in order and in shared memory. */
export async function sortPiece(
  data: LogData,
  ordering: Ordering,
  { low, high, count }: Piece,
): Promise<Uint32Array> {
  const keys = await sortKeys(data, ordering);
  const gathered = new Gathered(sharedIds(count));
  for (const shard of data.shards.slice(0, ordering.selection.shards)) {
    const [least, most] = keyRange(shard, ordering, keys);
    const rows = least > high[0] || most < low[0] ? [] : selectedRows(ordering.selection, shard);
    if (rows.length === 0) continue;
    beginTurn(shard);
    gathered.add(keys.numbers(shard), keys.sign, shard.firstRow, rows as Uint32Array, 0, low, high);
  }
  sortByKeys(gathered.ids, gathered.keys);
  return gathered.ids;
}

const SAMPLES_A_PIECE = 64;

/** Cuts the order into pieces of about `size` rows, at bounds that are taken from a sample. */
export async function cutIntoPieces(data: LogData, ordering: Ordering, size: number): Promise<Piece[]> {
  const { selection } = ordering;
  if (selection.count <= size) return [{ low: START, high: END, from: 0, count: selection.count }];
  const keys = await sortKeys(data, ordering);
  const visitKeys = (step: number, visit: (key: number, id: number) => void): void => {
    let next = 0;
    visitRows(data, selection, (shard, rows) => {
      beginTurn(shard);
      const numbers = next < rows.length ? keys.numbers(shard) : [];
      for (; next < rows.length; next += step) {
        const number = keys.sign * numbers[rows[next]];
        visit(Number.isNaN(number) ? Infinity : number, shard.firstRow + rows[next]);
      }
      next -= rows.length;
    });
  };
  const samples: Bound[] = [];
  const step = Math.ceil(size / SAMPLES_A_PIECE);
  visitKeys(step, (key, id) => samples.push([key, id]));
  samples.sort((a, b) => (isBefore(a[0], a[1], b) ? -1 : 1));
  const bounds = [START, ...samples.filter((_, at) => at > 0 && at % Math.floor(size / step) === 0), END];

  const counts = new Uint32Array(bounds.length - 1);
  visitKeys(1, (key, id) => {
    let low = 0;
    for (let high = counts.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (isBefore(key, id, bounds[middle])) high = middle - 1;
      else low = middle;
    }
    counts[low]++;
  });
  let from = 0;
  return Array.from(counts, (count, at) => ({
    low: bounds[at],
    high: bounds[at + 1],
    from: (from += count) - count,
    count,
  }));
}
