import { SluiceError } from '../../core/api/errors';
import type { OrderedQuery, Sort } from '../../core/api/queries';
import { leavesOf, RAW } from '../../core/filter/tree';
import type { Filter } from '../../core/filter/tree';
import { fieldToBuild, isMerged } from '../../store/field-sources';
import { noRowBits } from '../../store/row-bits';
import { rowsIn, unselect } from '../../store/shard';
import type { Selection } from '../../workers/query/selection';
import type { LogStore } from '../load/log-store';
import type { Pool } from '../pool/pool';
import { GrowingCache } from '../tasks/growing-cache';
import type { Work } from '../tasks/growing-cache';
import { inOrder } from '../tasks/in-order';
import { BuiltColumnCache } from './built-columns';
import { Listing } from './listing';

const REGEX_TIMEOUT = {
  retry: false,
  error: new SluiceError(
    'usage',
    'The regular expression took too long on one part of the log, and was stopped. Avoid nested repeats such as (a+)+.',
  ),
};

type Kept<T> = T & { shards: number; amended: number };

/** How many selections are kept. Each takes a bit a row. */
const MOST_KEPT = 12;
const FEWEST_KEPT = 4;

/** One filter task covers about this much: enough to be worth a message, and little enough to cancel soon. */
const TASK_ROWS = 200_000;
const TASK_BYTES = 64 * 2 ** 20;
/** One that reads only columns covers so many times more. */
const COLUMNS_FACTOR = 10;
const SMALLEST_TASK = 0.1;

/** Which rows match a filter, and in what order they come. Both are kept for the next query. */
export class ResultCache {
  readonly columns: BuiltColumnCache;
  private readonly selections: GrowingCache<Kept<Selection>>;
  private readonly listings: GrowingCache<Kept<{ listing: Listing }>>;
  private jobs = 0;

  constructor(
    private readonly pool: Pool,
    private readonly store: LogStore,
  ) {
    this.selections = new GrowingCache(
      () =>
        Math.max(
          FEWEST_KEPT,
          Math.min(MOST_KEPT, Math.floor(store.memory.forWork / (store.totals.rows / 4))),
        ),
      store,
    );
    this.listings = new GrowingCache(3, store);
    this.columns = new BuiltColumnCache(pool, store);
  }

  /** The matching rows among at least those read so far. */
  async select(filter: Filter | null | undefined, work: Work): Promise<Selection> {
    const { shards } = this.store;
    if (!filter)
      return { id: 0, filter: '', shards: shards.length, count: rowsIn(shards, shards.length), bits: null };
    return this.selections.get(JSON.stringify(filter), shards.length, work, (previous, shared) =>
      this.extend(filter, previous, shared),
    );
  }

  async order({ filter, sort, context = 0 }: OrderedQuery, work: Work): Promise<Listing> {
    const { store } = this;
    const reach = filter && !sort ? Math.floor(context) : 0;
    const key = JSON.stringify([filter ?? null, sort?.field, sort?.descending ?? false, reach]);
    const kept = await this.listings.get(key, store.shards.length, work, async (_, shared) => {
      const amended = store.amended.length;
      const selection = await this.select(filter, shared);
      const listing = await (reach > 0
        ? this.around(selection, reach, shared)
        : this.list(selection, sort ?? null, shared));
      return { shards: selection.shards, amended, listing };
    });
    return kept.listing;
  }

  private async list(selection: Selection, sort: Sort | null, work: Work): Promise<Listing> {
    const { pool, store } = this;
    const built = await this.columns.of(sort ? [sort.field] : [], selection.shards, work);
    const ordering = sort || isMerged(store.files) ? { selection, sort, built } : null;
    return new Listing(pool, selection, ordering, store.memory.forWork);
  }

  private async around(matches: Selection, reach: number, work: Work): Promise<Listing> {
    const all = await this.order({}, work);
    const { count: total, shards } = all.selection;
    const order = isMerged(this.store.files) ? await all.idsAt(0, total, work) : null;
    const matching = matches.bits as Int32Array;
    const { bits, count, afterBreaks } = await this.pool.run(
      'context',
      [total, order, matching, reach],
      work,
    );
    const listing = await this.list({ id: ++this.jobs, shards, count, bits }, null, work);
    return Object.assign(listing, { context: { matches: matching, afterBreaks } });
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
    const isInColumn = (field: string): boolean =>
      field !== RAW && [null, ...built.keys()].includes(fieldToBuild(field, store.fields));
    const hasText = leavesOf(filter).every(
      (leaf) => leaf.kind === 'field' && !leaf.otherwise && isInColumn(leaf.field),
    );
    const options = { signal: work.signal, timeout: hasRegex ? REGEX_TIMEOUT : undefined, hasText };

    const bits = noRowBits(rowsIn(store.shards, shards));
    if (previous?.bits) bits.set(previous.bits);
    const job = ++this.jobs;
    const batches = [
      ...again.map((index) => [index, index + 1]),
      ...this.batches(previous?.shards ?? 0, shards, hasRegex ? 4 : hasText ? 1 / COLUMNS_FACTOR : 1),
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
    return { id: job, filter: JSON.stringify(filter), shards, amended, count, bits };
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
