// Runs aggregates. Those that are asked of one selection at the same time share a pass over it, on every core.
// While the log grows, each keeps what its shards so far gave, and takes only the new ones.
// Counts under a filter that keeps most rows are those of the whole log, less those of the rows that it drops.
import { cancelled } from '../../core/api/errors';
import { otherBits } from '../../store/row-bits';
import { rowsIn } from '../../store/shard';
import type { BuiltColumns } from '../../workers/columns/column';
import type { Part } from '../../workers/query/aggregate';
import type {
  AggregateName,
  AggregateQuery,
  AggregateResult,
  Merge,
  Wanted,
} from '../../workers/query/aggregates';
import type { Selection } from '../../workers/query/selection';
import type { LogStore } from '../load/log-store';
import type { Pool } from '../pool/pool';
import type { Work } from '../tasks/growing-cache';
import { unlessCancelled } from '../tasks/unless-cancelled';

/** Fewer selected rows than this are not worth parts. */
const LEAST_SHARED = 100_000;
/** A worker takes runs of about so many rows. */
const RUN_ROWS = 100_000;
const MOST_KEPT = 24;
/** A window's questions come one after another. */
const GATHER_MILLIS = 1;

interface Pass {
  wanted: Wanted[];
  /** Those with the same key share a place in `wanted`. */
  keys: (string | undefined)[];
  signals: AbortSignal[];
  /** For each worker, a part for each aggregate. */
  parts: Promise<Part[][]>;
}

export interface Request<N extends AggregateName> {
  name: N;
  query: AggregateQuery<N>;
  selection: Selection;
  built?: BuiltColumns;
  /** The same for requests to which the same rows give the same part. Without it, nothing is kept or shared. */
  key?: string;
  /** Its parts hold nothing but counts, so that one can be taken off another. */
  onlyCounts?: boolean;
}

interface Kept {
  shards: number;
  amended: number;
  part: Part;
}

export class Passes {
  private readonly gathering = new Map<string, Pass>();
  private readonly kept = new Map<string, Kept>();
  private readonly opposites = new WeakMap<Selection, Selection>();

  constructor(
    private readonly pool: Pool,
    private readonly store: LogStore,
    private readonly mayGrow: () => boolean,
    private readonly leastShared = LEAST_SHARED,
  ) {}

  async run<N extends AggregateName>(
    { name, query, selection, built = new Map(), key: given, onlyCounts }: Request<N>,
    work: Work,
  ): Promise<AggregateResult<N>> {
    const { pool, store } = this;
    const key = given && JSON.stringify([name, given, [...built.values()].map((column) => column.key)]);
    const { filter } = selection;
    const amended = Math.min(store.amended.length, selection.amended ?? Infinity);
    // The last shard may yet gain lines.
    const isKept = key !== undefined && filter !== undefined && (this.mayGrow() || (onlyCounts && !filter));
    const keepTo = isKept ? Math.max(0, selection.shards - 1) : null;
    const own = this.recall(`${key} ${filter}`, selection);
    const whole = onlyCounts ? this.recall(`${key} `, selection) : null;
    const rows = rowsIn(store.shards, selection.shards);
    const wanted = { name, query, built, room: store.memory.forWork };

    const merge: Merge = { selection, wanted, parts: [], less: [], from: 0, keepTo };
    if (!own && whole && selection.bits && selection.count > rows / 2 && amended === store.amended.length) {
      merge.less = await this.scan(this.oppositeOf(selection), wanted, key, 0, whole.shards, work);
      merge.parts.push(whole.part);
      merge.from = whole.shards;
    } else if (own) {
      merge.parts.push(own.part);
      merge.from = own.shards;
    }
    const end = keepTo ?? selection.shards;
    const share = (rowsIn(store.shards, end) - rowsIn(store.shards, merge.from)) / (rows || 1);
    if (end > merge.from && selection.count * share >= this.leastShared) {
      merge.parts.push(...(await this.scan(selection, wanted, key, merge.from, end, work)));
      merge.from = end;
    }
    const { result, kept: part } = await pool.run('merge', [merge], work);
    if (part) this.keep(`${key} ${filter}`, { shards: end, amended, part });
    return result as AggregateResult<N>;
  }

  /** What is kept of the first shards of a selection, if it still holds. */
  private recall(key: string, { shards }: Selection): Kept | null {
    const known = this.kept.get(key);
    if (!known || known.shards === 0 || known.shards >= shards) return null;
    this.keep(key, known);
    return this.store.amendedSince(known).length === 0 ? known : null;
  }

  private keep(key: string, value: Kept): void {
    const { kept } = this;
    kept.delete(key);
    kept.set(key, value);
    if (kept.size > MOST_KEPT) kept.delete([...kept.keys()][0]);
  }

  private oppositeOf(selection: Selection): Selection {
    const { id, shards, count, bits } = selection;
    const opposite = this.opposites.get(selection) ?? {
      id: -id,
      shards,
      count: rowsIn(this.store.shards, shards) - count,
      bits: otherBits(bits as Int32Array),
    };
    this.opposites.set(selection, opposite);
    return opposite;
  }

  private async scan(
    selection: Selection,
    wanted: Wanted,
    sameAs: string | undefined,
    from: number,
    to: number,
    { signal }: Work,
  ): Promise<Part[]> {
    // One that measures a field of the user's choice may fail, which must not take the others with it.
    const measured = (wanted.query as { of?: string } | null)?.of;
    const key = JSON.stringify([selection.id, from, to, measured]);
    const pass = this.gathering.get(key) ?? this.gather(key, selection, from, to);
    if (sameAs === undefined || !pass.keys.includes(sameAs)) {
      pass.wanted.push(wanted);
      pass.keys.push(sameAs);
    }
    const at = pass.keys.lastIndexOf(sameAs);
    pass.signals.push(signal);
    await unlessCancelled(pass.parts, signal);
    return (await pass.parts).map((parts) => parts[at]);
  }

  private gather(key: string, selection: Selection, from: number, to: number): Pass {
    const { pool, store } = this;
    const [wanted, signals]: [Wanted[], AbortSignal[]] = [[], []];
    const scan = async (): Promise<Part[][]> => {
      await new Promise((done) => setTimeout(done, GATHER_MILLIS));
      this.gathering.delete(key);
      const task = new AbortController();
      const onAbort = (): void => void (signals.every(({ aborted }) => aborted) && task.abort(cancelled()));
      for (const signal of signals) signal.addEventListener('abort', onAbort);
      onAbort();
      const stride = Math.min(pool.size, to - from);
      const rowsAShard = (rowsIn(store.shards, to) - rowsIn(store.shards, from)) / (to - from);
      const run = Math.max(
        1,
        Math.min(Math.floor(RUN_ROWS / rowsAShard), Math.floor((to - from) / stride / 8)),
      );
      const scans = Array.from({ length: stride }, (_, worker) =>
        pool.run('scan', [{ selection, wanted, from: from + worker * run, to, run, stride }], {
          signal: task.signal,
        }),
      );
      return Promise.all(scans).finally(() =>
        signals.forEach((signal) => signal.removeEventListener('abort', onAbort)),
      );
    };
    const pass: Pass = { wanted, keys: [], signals, parts: scan() };
    pass.parts.catch(() => {});
    this.gathering.set(key, pass);
    return pass;
  }
}
