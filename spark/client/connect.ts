import { cancelled } from '../../core/api/errors';
import type { SparkTarget } from '../../core/api/spark';
import { parseAddress } from '../../core/api/spark-address';
import type { Work } from '../../engine/tasks/growing-cache';
import { unlessCancelled } from '../../engine/tasks/unless-cancelled';
import { quoted, SESSION_SETTINGS } from '../sql-text';
import { readBatch, writeTextRows } from './arrow';
import { StatementError } from './errors';
import { toSluiceError } from './failures';
import { Link, CALL_TIMEOUT_MILLIS } from './link';
import { Operation } from './operation';
import type { Stage } from './protocol';
import type { Batch, ResultColumn, Session } from './session';

/** For each of the two steps of closing. */
const CLOSE_MILLIS = 2000;

/** Nothing relies on these, so a server may refuse them. */
const OPTIONAL_SETTINGS = {
  'spark.connect.progress.reportInterval': '250ms',
  // Spark writes out each query's plan for its own web page, and the parser is part of that.
  'spark.sql.ui.explainMode': 'simple',
};

const CACHING = /^\s*CACHE(?:\s+LAZY)?\s+TABLE\s+(\w+|`(?:[^`]|``)+`)(?![\w.])/i;

const statement = (query: string): object => ({ root: { sql: { query } } });

const setting = (settings: Record<string, string>, silent = false): object => ({
  operation: { set: { pairs: Object.entries(settings).map(([key, value]) => ({ key, value })), silent } },
});

function fractionDone(stages: Stage[]): number {
  let [done, all] = [0, 0];
  for (const { num_tasks = 0, num_completed_tasks = 0, done: isDone } of stages) {
    all += num_tasks;
    done += isDone ? num_tasks : Math.min(num_tasks, num_completed_tasks);
  }
  return all && done / all;
}

async function collect(batches: AsyncIterable<Batch>): Promise<Batch> {
  const all: Batch[] = [];
  for await (const batch of batches) all.push(batch);
  return { columns: all[0].columns, rows: all.flatMap(({ rows }) => rows) };
}

class ConnectSession implements Session {
  private readonly running = new Set<AbortController>();
  private readonly releasing = new Set<Promise<void>>();
  private readonly cached = new Set<string>();
  private closing: Promise<void> | null = null;

  constructor(private readonly link: Link) {}

  query(sql: string, work?: Work): Promise<Batch> {
    return collect(this.stream(sql, work));
  }

  stream(sql: string, work?: Work): AsyncIterable<Batch> {
    const view = CACHING.exec(sql)?.[1];
    if (view) this.cached.add(view);
    return this.runWhileOpen(statement(sql), work);
  }

  // AnalyzePlan is avoided, because it executes a statement that is a command.
  async describe(sql: string, work?: Work): Promise<ResultColumn[]> {
    try {
      const { rows } = await this.query(`DESCRIBE QUERY\n${sql}`, work);
      return rows.map(([name, type]) => ({
        name: String(name),
        type: String(type).split(/\W/)[0].toUpperCase(),
      }));
    } catch (error) {
      if (error instanceof StatementError && error.position && error.position.line > 1) error.position.line--;
      throw error;
    }
  }

  async configure(settings: Record<string, string>): Promise<void> {
    try {
      await this.link.ask('Config', setting(settings));
    } catch (error) {
      throw await toSluiceError(error, this.link);
    }
  }

  async upload(view: string, columns: string[], rows: (string | null)[][], work?: Work): Promise<void> {
    const fields = columns.map((name) => ({ name, type: 'string', nullable: true, metadata: {} }));
    const local_relation = {
      schema: JSON.stringify({ type: 'struct', fields }),
      ...(rows.length > 0 && { data: writeTextRows(columns.length, rows) }),
    };
    const create_dataframe_view = { input: { local_relation }, name: quoted(view), replace: true };
    await collect(this.runWhileOpen({ command: { create_dataframe_view } }, work));
  }

  close(): Promise<void> {
    return (this.closing ??= this.free());
  }

  private async free(): Promise<void> {
    this.running.forEach((controller) => controller.abort(cancelled()));
    const stopped = unlessCancelled(Promise.all(this.releasing), AbortSignal.timeout(CLOSE_MILLIS));
    await Promise.allSettled([stopped, ...[...this.cached].map((view) => this.uncache(view))]);
    await this.link.ask('ReleaseSession', {}, CLOSE_MILLIS).catch(() => {});
    this.link.close();
  }

  /** The cache belongs to the whole server, which keeps a view's rows there even after its session has gone. */
  private async uncache(view: string): Promise<void> {
    const work = { signal: AbortSignal.timeout(CLOSE_MILLIS), report() {} };
    await collect(this.run(statement(`UNCACHE TABLE IF EXISTS ${view}`), work));
  }

  private async *runWhileOpen(plan: object, work?: Work): AsyncGenerator<Batch> {
    if (this.closing || work?.signal.aborted) throw cancelled();
    const controller = new AbortController();
    const cancel = (): void => controller.abort(cancelled());
    this.running.add(controller);
    work?.signal.addEventListener('abort', cancel);
    try {
      yield* this.run(plan, { signal: controller.signal, report: (share) => work?.report(share) });
    } finally {
      this.running.delete(controller);
      work?.signal.removeEventListener('abort', cancel);
    }
  }

  private async *run(plan: object, { signal, report }: Work): AsyncGenerator<Batch> {
    const operation = new Operation(this.link, plan);
    let released: Promise<void> | undefined;
    const release = (): void => {
      if (released) return;
      released = operation.release().then(() => void this.releasing.delete(released!));
      this.releasing.add(released);
    };
    // Releases at once, even while the consumer is busy with a batch.
    signal.addEventListener('abort', release);
    try {
      let isEmpty = true;
      let share = 0;
      for await (const { arrow_batch, execution_progress } of operation.responses(signal)) {
        // Stages become known one by one, and progress must not go backwards when one is added.
        if (execution_progress) report((share = Math.max(share, fractionDone(execution_progress.stages))));
        if (!arrow_batch) continue;
        isEmpty = false;
        yield readBatch(arrow_batch.data, arrow_batch.row_count ?? 0);
      }
      if (isEmpty) yield { columns: [], rows: [] };
    } catch (error) {
      throw signal.aborted ? cancelled() : await toSluiceError(error, this.link);
    } finally {
      signal.removeEventListener('abort', release);
      release();
    }
  }
}

/** Starts a session. `timeout` is how many milliseconds the server may take to answer a call that runs no job. */
export async function connect(
  target: SparkTarget,
  work?: Work,
  timeout = CALL_TIMEOUT_MILLIS,
): Promise<Session> {
  const address = parseAddress(target.address);
  const link = new Link({ ...address, token: address.token ?? (target.token || null) }, timeout);
  const start = async (): Promise<void> => {
    const { server_side_session_id = '' } = await link.ask('Config', setting(SESSION_SETTINGS));
    link.serverSession = server_side_session_id;
    await link.ask('Config', setting(OPTIONAL_SETTINGS, true));
  };
  try {
    if (work?.signal.aborted) throw cancelled();
    await (work ? unlessCancelled(start(), work.signal) : start());
    return new ConnectSession(link);
  } catch (error) {
    const failure = work?.signal.aborted ? cancelled() : await toSluiceError(error, link);
    link.close();
    throw failure;
  }
}
