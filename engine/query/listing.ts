import { countShared, isSelected, RowRanks } from '../../store/row-bits';
import type { Matches, Stretch } from '../../workers/query/matches';
import type { Piece } from '../../workers/query/order';
import type { Selection } from '../../workers/query/selection';
import type { Ordering } from '../../workers/query/sort-keys';
import type { Pool } from '../pool/pool';
import { GrowingCache } from '../tasks/growing-cache';
import type { Work } from '../tasks/growing-cache';

/** So many of the first rows are found without a sort. */
const FIRST_ROWS = 512;
/** While it is sorted, a row takes its id and key twice. */
const SORT_BYTES_A_ROW = 24;

/** The rows of a selection in the order they are shown. What that takes is worked out only for the rows that are asked for. */
export class Listing {
  /** Where rows around the matches are listed too: the bits of the matches, and of the rows that follow a break. */
  context?: { matches: Int32Array; afterBreaks: Int32Array };
  private ranks?: RowRanks;
  private readonly plans = new GrowingCache<{ shards: 0; value: unknown }>(2);
  private readonly sorted = new GrowingCache<{ shards: 0; value: unknown }>(2);

  /** Without an ordering, it is the order of the files. `room` is the most bytes that a sort may take. */
  constructor(
    private readonly pool: Pool,
    readonly selection: Selection,
    private readonly ordering: Ordering | null,
    private readonly room: number,
  ) {}

  /** The ids at positions `[from, to)`. */
  async idsAt(from: number, to: number, work: Work): Promise<Uint32Array> {
    const { pool, selection, ordering } = this;
    const end = Math.min(to, selection.count);
    if (from >= end) return new Uint32Array(0);
    if (!ordering) return (this.ranks ??= new RowRanks(selection.bits)).idsAt(from, end - from);
    if (end <= FIRST_ROWS && selection.count > FIRST_ROWS) {
      const first = await once(this.plans, 'first', work, (shared) =>
        pool.run('firstRows', [ordering, FIRST_ROWS], shared),
      );
      return first.slice(from, end);
    }
    const ids = new Uint32Array(end - from);
    for await (const stretch of this.stretches(work, from, end)) {
      const skipped = Math.max(0, from - stretch.from);
      ids.set(
        (stretch.ids as Uint32Array).subarray(skipped, end - stretch.from),
        stretch.from + skipped - from,
      );
    }
    return ids;
  }

  /** Null if the row is not listed. */
  async positionOf(id: number, work: Work): Promise<number | null> {
    const { bits, count } = this.selection;
    if (!(id >= 0) || !isSelected(bits, id) || (!bits && id >= count)) return null;
    if (!this.ordering) return countShared(bits, null, 0, id);
    for await (const { from, ids } of this.stretches(work)) {
      const at = ids?.indexOf(id) ?? -1;
      if (at >= 0) return from + at;
    }
    return null;
  }

  /** Where the rows of another selection lie. Without a position, only the marks are counted. */
  async matches(sought: Selection, slices: number, position: number | null, work: Work): Promise<Matches> {
    const all: Matches = { marks: Array<number>(slices).fill(0), count: 0, before: 0 };
    for await (const stretch of sought.count > 0 ? this.stretches(work) : []) {
      const found = await this.pool.run('matches', [stretch, sought, slices, position], work);
      found.marks.forEach((count, slice) => (all.marks[slice] += count));
      all.count += found.count;
      all.before += found.before;
      all.first ??= found.first;
      all.next ??= found.next;
      all.previous = found.previous ?? all.previous;
      all.last = found.last ?? all.last;
    }
    return all;
  }

  private async *stretches(work: Work, start = 0, end = Infinity): AsyncGenerator<Stretch> {
    const { pool, selection, ordering } = this;
    if (!ordering) return yield { selection, from: 0, ids: null };
    const size = Math.ceil(this.room / SORT_BYTES_A_ROW);
    const pieces: Piece[] = await once(this.plans, 'pieces', work, (shared) =>
      pool.run('cutIntoPieces', [ordering, size], shared),
    );
    for (const piece of pieces.filter(({ from, count }) => count > 0 && from < end && from + count > start)) {
      const ids = await once(this.sorted, String(piece.from), work, (shared) =>
        pool.run('sortPiece', [ordering, piece], shared),
      );
      yield { selection, from: piece.from, ids };
    }
  }
}

/** Those who want the same thing share the work. */
async function once<T>(
  cache: GrowingCache<{ shards: 0; value: unknown }>,
  key: string,
  work: Work,
  make: (shared: Work) => Promise<T>,
): Promise<T> {
  return (await cache.get(key, 0, work, async (_, shared) => ({ shards: 0, value: await make(shared) })))
    .value as T;
}
