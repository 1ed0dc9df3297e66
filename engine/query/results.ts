import { SluiceError } from '../../core/api/errors';
import type { OrderedQuery } from '../../core/api/queries';
import { leavesOf } from '../../core/filter/tree';
import type { Filter } from '../../core/filter/tree';
import { isMerged } from '../../store/field-sources';
import { noRowBits } from '../../store/row-bits';
import { rowsIn, unselect } from '../../store/shard';
import type { Results } from '../../workers/query/locate';
import type { Selection } from '../../workers/query/selection';
import type { LogStore } from '../load/log-store';
import type { Pool } from '../pool/pool';
import { GrowingCache } from '../tasks/growing-cache';
import type { Work } from '../tasks/growing-cache';
import { inOrder } from '../tasks/in-order';
import { BuiltColumnCache } from './built-columns';

const REGEX_TIMEOUT = {
  retry: false,
  error: new SluiceError(
    'usage',
    'The regular expression took too long on one part of the log, and was stopped. Avoid nested repeats such as (a+)+.',
  ),
};

type Kept<T> = T & { shards: number; amended: number };

/** One filter task covers about this much: enough to be worth a message, and little enough to cancel soon. */
const TASK_ROWS = 200_000;
const TASK_BYTES = 64 * 2 ** 20;
const SMALLEST_TASK = 0.1;

/** Which rows match a filter, and in what order they come. Both are kept for the next query. */
export class ResultCache {
  readonly columns: BuiltColumnCache;
  private readonly selections: GrowingCache<Kept<Selection>>;
  private readonly orders: GrowingCache<Kept<Results>>;
  private jobs = 0;

  constructor(
    private readonly pool: Pool,
    private readonly store: LogStore,
  ) {
    this.selections = new GrowingCache(12, store);
    this.orders = new GrowingCache(3, store);
    this.columns = new BuiltColumnCache(pool, store);
  }

  /** The matching rows among at least those read so far. */
  async select(filter: Filter | null | undefined, work: Work): Promise<Selection> {
    const { shards } = this.store;
    if (!filter) return { id: 0, shards: shards.length, count: rowsIn(shards, shards.length), bits: null };
    return this.selections.get(JSON.stringify(filter), shards.length, work, (previous, shared) =>
      this.extend(filter, previous, shared),
    );
  }

  async order({ filter, sort, context }: OrderedQuery, work: Work): Promise<Results> {
    const { pool, store } = this;
    if (filter && !sort && context && context >= 1) return this.around(filter, Math.floor(context), work);
    if (!filter && !sort && !isMerged(store.files))
      return { selection: await this.select(null, work), ids: null };
    const key = JSON.stringify([filter ?? null, sort?.field, sort?.descending ?? false]);
    return this.orders.get(key, store.shards.length, work, async (_, shared) => {
      const amended = store.amended.length;
      const selection = await this.select(filter, shared);
      const built = await this.columns.of(sort ? [sort.field] : [], selection.shards, shared);
      const ids = await pool.run('order', [selection, sort ?? null, built], shared);
      return { shards: selection.shards, amended, selection, ids };
    });
  }

  private around(filter: Filter, reach: number, work: Work): Promise<Results> {
    const { pool, store } = this;
    return this.orders.get(JSON.stringify([filter, reach]), store.shards.length, work, async (_, shared) => {
      const amended = store.amended.length;
      const { bits, shards } = await this.select(filter, shared);
      const all = await this.order({}, shared);
      const results = await pool.run('context', [all, bits as Int32Array, reach, ++this.jobs], shared);
      return { ...results, shards, amended };
    });
  }

  private async extend(
    filter: Filter,
    previous: Kept<Selection> | null,
    work: Work,
  ): Promise<Kept<Selection>> {
    const { pool, store } = this;
    const shards = store.shards.length;
    const amended = store.amended.length;
    const again = previous ? store.amendedSince(previous) : [];
    const leaves = leavesOf(filter).filter((leaf) => leaf.kind === 'field');
    const built = await this.columns.worthKeeping(
      leaves.map(({ field }) => field),
      shards,
      work,
    );
    const hasRegex = leaves.some(({ tests }) => tests.some((test) => test.is === 'regex'));
    const options = { signal: work.signal, timeout: hasRegex ? REGEX_TIMEOUT : undefined };

    const bits = noRowBits(rowsIn(store.shards, shards));
    if (previous?.bits) bits.set(previous.bits);
    const job = ++this.jobs;
    const batches = [
      ...again.map((index) => [index, index + 1]),
      ...this.batches(previous?.shards ?? 0, shards, hasRegex ? 4 : 1),
    ];
    let count = previous?.count ?? 0;
    for (const index of again) count -= unselect(bits, store.shards[index]);
    let done = 0;
    const counts = inOrder(batches, pool.size * 2, ([from, to]) =>
      pool.run('filter', [{ job, filter, built, from, to, bits }], options),
    );
    for await (const found of counts) {
      count += found;
      work.report(++done / batches.length);
    }
    return { id: job, shards, amended, count, bits };
  }

  private *batches(first: number, end: number, costFactor: number): Generator<[from: number, to: number]> {
    const costs = this.store.shards
      .slice(first, end)
      .map(({ rows, size }) => Math.max(rows / TASK_ROWS, size / TASK_BYTES) * costFactor);
    let left = costs.reduce((sum, cost) => sum + cost, 0);
    for (let from = first, to = first; from < end; from = to) {
      // Tasks shrink towards the end, so that the workers finish together.
      const wanted = Math.min(1, Math.max(SMALLEST_TASK, left / this.pool.size / 2));
      let cost = 0;
      while (to < end && cost < wanted) cost += costs[to++ - first];
      left -= cost;
      yield [from, to];
    }
  }
}

/** The ids at positions `[from, to)` of some results. */
export function idsAt({ selection, ids }: Results, from: number, to: number): Uint32Array {
  const end = Math.min(to, selection.count);
  if (ids) return ids.subarray(from, end);
  const all = new Uint32Array(Math.max(0, end - from));
  for (let i = 0; i < all.length; i++) all[i] = from + i;
  return all;
}
