// Runs aggregates. Those that are asked of one selection at the same time share a pass over it, on every core.
// While the log grows, each keeps what its shards so far gave, and takes only the new ones.
import { cancelled } from '../../core/api/errors';
import { rowsIn } from '../../store/shard';
import type { BuiltColumns } from '../../workers/columns/column';
import type { Part } from '../../workers/query/aggregate';
import type { AggregateName, AggregateQuery, AggregateResult, Wanted } from '../../workers/query/aggregates';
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
  signals: AbortSignal[];
  /** For each worker, a part for each aggregate. */
  parts: Promise<Part[][]>;
}

export interface Request<N extends AggregateName> {
  name: N;
  query: AggregateQuery<N>;
  selection: Selection;
  built?: BuiltColumns;
  /** The same for requests to which each shard gives the same, if the log may yet grow. */
  key?: string;
}

export class Passes {
  private readonly gathering = new Map<string, Pass>();
  private readonly kept = new Map<string, { shards: number; amended: number; part: Part }>();

  constructor(
    private readonly pool: Pool,
    private readonly store: LogStore,
    private readonly mayGrow: () => boolean,
    private readonly leastShared = LEAST_SHARED,
  ) {}

  async run<N extends AggregateName>(
    { name, query, selection, built = new Map(), key: given }: Request<N>,
    work: Work,
  ): Promise<AggregateResult<N>> {
    const { pool, store, kept } = this;
    const key = JSON.stringify([name, given, [...built.values()].map((column) => column.key)]);
    const amended = Math.min(store.amended.length, selection.amended ?? Infinity);
    const known = kept.get(key);
    const earlier =
      known && known.shards < selection.shards && store.amendedSince(known).length === 0 ? known : null;
    // The last shard may yet gain lines.
    const keepTo = given !== undefined && this.mayGrow() ? Math.max(0, selection.shards - 1) : null;
    const [first, end] = [earlier?.shards ?? 0, keepTo ?? selection.shards];

    const wanted = { name, query, built, room: store.memory.forWork };
    const share =
      (rowsIn(store.shards, end) - rowsIn(store.shards, first)) /
      (rowsIn(store.shards, selection.shards) || 1);
    const isShared = end > first && selection.count * share >= this.leastShared;
    const parts = isShared ? await this.scan(selection, wanted, first, end, work) : [];
    if (earlier) parts.push(earlier.part);
    const merged = await pool.run(
      'merge',
      [{ selection, wanted, parts, from: isShared ? end : first, keepTo }],
      work,
    );

    kept.delete(key);
    if (merged.kept) kept.set(key, { shards: end, amended, part: merged.kept });
    if (kept.size > MOST_KEPT) kept.delete([...kept.keys()][0]);
    return merged.result as AggregateResult<N>;
  }

  private async scan(
    selection: Selection,
    wanted: Wanted,
    from: number,
    to: number,
    { signal }: Work,
  ): Promise<Part[]> {
    // One that measures a field of the user's choice may fail, which must not take the others with it.
    const measured = (wanted.query as { of?: string } | null)?.of;
    const key = JSON.stringify([selection.id, from, to, measured]);
    const pass = this.gathering.get(key) ?? this.gather(key, selection, from, to);
    const at = pass.wanted.push(wanted) - 1;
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
    const pass = { wanted, signals, parts: scan() };
    pass.parts.catch(() => {});
    this.gathering.set(key, pass);
    return pass;
  }
}
