import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import type { Engine, LogId, LogStatus, OpenRequest, Preview } from '../core/api/engine';
import { SluiceError } from '../core/api/errors';
import type * as I from '../core/api/insight';
import type { PatternQuery, Patterns } from '../core/api/patterns';
import type { LabelledLine } from '../core/api/parts';
import type * as Q from '../core/api/queries';
import type { SqlAnswer, SqlPageQuery, SqlQuery, SqlRow } from '../core/api/sql';
import { zoneNamed } from '../core/time/zone';
import { loadMapping } from '../store/files/mapping';
import type { WorkerSetup } from '../workers/setup';
import { checkDestination, standardOutput } from './export/destination';
import { exportLog } from './export/export-log';
import { checkReopening, MOST_CHECKED_BYTES } from './export/reopening';
import { checkReadingFor } from './export/required-reading';
import { LogStore } from './load/log-store';
import type { ReadingLimits } from './load/reading';
import { OpenLog } from './open-log';
import { Pool } from './pool/pool';
import { FIRST_WORKERS, workerSetup } from './pool/start-worker';
import {
  summaryOf,
  histogramOf,
  distributionIn,
  errorMarksOf,
  findIn,
  groupLog,
  locateIn,
  pageOf,
  rowOf,
  timelineIn,
} from './query/queries';
import type { Work } from './tasks/growing-cache';
import { awaitLater } from './tasks/in-order';
import { unlessCancelled } from './tasks/unless-cancelled';

export interface EngineOptions extends ReadingLimits {
  /** The folder of the built files. */
  root: string;
  /** For each log. Default: one a core. */
  workers?: number;
  /** Reading stops when a log holds this much that cannot go to a file. */
  memoryLimit?: number;
  /** How long the user's pattern or parser may work on one part of a log. */
  timeoutMillis?: number;
  /** False leaves all to the plain readers, with which the kernel must agree. */
  useKernel?: boolean;
}

/** Which fast paths a log took. */
export interface Diagnostics {
  mappedFiles: number;
  kernelRows: number;
  indexBytes: number;
  /** The rows that came from the index on disk, and the shards whose columns are not in memory. */
  resumedRows: number;
  pagedShards: number;
}

const PREVIEW_ROWS = 50;

export const canMap = (root: string): boolean => loadMapping(root) !== null;

export const createEngine = (options: EngineOptions): LocalEngine => new LocalEngine(options);

/** The engine for files on this machine. */
export class LocalEngine implements Engine {
  private readonly logs = new Map<LogId, OpenLog>();
  private readonly requests = new WeakMap<OpenLog, OpenRequest>();
  private readonly setup: WorkerSetup;
  private lastId = 0;
  /** Workers that were started ahead, for the first log. */
  private spare: { pool: Pool; store: LogStore } | null;

  constructor(private readonly options: EngineOptions) {
    this.setup = workerSetup(options.root, options.useKernel ?? true);
    this.spare = this.createPool(FIRST_WORKERS);
    if (options.interactive) awaitLater(this.spare.pool.run('warmUp', []), this.spare.pool.run('warmUp', []));
  }

  async open(request: OpenRequest): Promise<LogId> {
    const log = this.begin(request, this.spare ?? this.createPool(FIRST_WORKERS));
    this.spare = null;
    this.requests.set(log, request);
    this.logs.set(++this.lastId, log);
    return this.lastId;
  }

  async status(id: LogId, seen?: number): Promise<LogStatus> {
    return this.log(id).status(seen);
  }

  async stop(id: LogId): Promise<void> {
    const { reading } = this.log(id);
    if (reading.phase === 'reading') await reading.stop();
  }

  async follow(id: LogId, on: boolean): Promise<void> {
    this.log(id).reading.follow(on);
  }

  async close(id: LogId): Promise<void> {
    const log = this.logs.get(id);
    this.logs.delete(id);
    await log?.close();
  }

  summary(id: LogId, query: Q.Query): Promise<Q.Summary> {
    return this.ask(id, query, (log, work) => summaryOf(log, query, work));
  }

  timeline(id: LogId, query: Q.TimelineQuery): Promise<Q.Timeline> {
    return this.ask(id, query, (log, work) => timelineIn(log, query, work));
  }

  histogram(id: LogId, query: Q.Query): Promise<Q.HistogramBar[]> {
    return this.ask(id, query, (log, work) => histogramOf(log, query, work));
  }

  distribution(id: LogId, query: Q.DistributionQuery): Promise<Q.Distribution> {
    return this.ask(id, query, (log, work) => distributionIn(log, query, work));
  }

  survey(id: LogId): Promise<Q.FieldSurvey> {
    return this.ask(id, {}, ({ pool, store }, work) => pool.run('survey', [store.totals.rows], work));
  }

  group(id: LogId, query: Q.GroupQuery): Promise<Q.Groups> {
    return this.ask(id, query, (log, work) => groupLog(log, query, work));
  }

  rows(id: LogId, query: Q.PageQuery): Promise<Q.Page> {
    return this.ask(id, query, (log, work) => pageOf(log, query, work));
  }

  async row(id: LogId, row: number): Promise<Q.Row> {
    return rowOf(this.log(id), row);
  }

  locate(id: LogId, query: Q.LocateQuery): Promise<number | null> {
    return this.ask(id, query, (log, work) => locateIn(log, query, work));
  }

  errorMarks(id: LogId, query: Q.OrderedQuery & { slices: number }): Promise<number[]> {
    return this.ask(id, query, (log, work) => errorMarksOf(log, query, work));
  }

  find(id: LogId, query: Q.FindQuery): Promise<Q.Found> {
    return this.ask(id, query, (log, work) => findIn(log, query, work));
  }

  sql(id: LogId, query: SqlQuery): Promise<SqlAnswer> {
    return this.ask(id, query, (log, work) => log.sql.ask(query, work));
  }

  async sqlRows(id: LogId, query: SqlPageQuery): Promise<SqlRow[]> {
    return this.log(id).sql.page(query);
  }

  export(id: LogId, request: Q.ExportRequest): Promise<Q.ExportResult> {
    return this.ask(id, request, async (log, work) => {
      // An export is of the whole log, so it waits for the rest to be read.
      await unlessCancelled(log.reading.done, work.signal);
      await checkDestination(
        request.path,
        [...this.logs.values()].flatMap(({ reading }) => reading.found),
      );
      await checkReadingFor(request, await log.status());
      for (const { reading } of this.logs.values())
        reading.written.add(request.path === '-' ? standardOutput() : resolve(request.path));
      if (request.as === 'parquet' || request.sqlResult) return log.sql.export(request, work);
      const result = await exportLog(log, request, work);
      if (request.as !== 'log' || request.follow || result.bytes > MOST_CHECKED_BYTES) return result;
      const warning = await checkReopening(log, request, () => this.openExport(log, request.path), work);
      return warning ? { ...result, warning } : result;
    });
  }

  async saveTable(id: LogId): Promise<never> {
    throw new SluiceError('usage', (await this.status(id)).unable.saveTable as string);
  }

  incidents(id: LogId, query: I.IncidentQuery): Promise<I.Incident[]> {
    return this.ask(id, query, async (log, work) =>
      (await import('./insight/incidents')).findIncidents(log, query, work),
    );
  }

  explain(id: LogId, query: Q.Query): Promise<I.Explanation> {
    return this.ask(id, query, async (log, work) =>
      (await import('./insight/insight')).explainSelection(log, query, work),
    );
  }

  compare(id: LogId, query: I.CompareQuery): Promise<I.Comparison> {
    return this.ask(id, query, async (log, work) =>
      (await import('./insight/insight')).compareSides(log, query, work),
    );
  }

  patterns(id: LogId, query: PatternQuery): Promise<Patterns> {
    return this.ask(id, query, async (log, work) =>
      (await import('./insight/patterns')).patternsOf(log, query, work),
    );
  }

  async cancel(id: LogId, channel: string): Promise<void> {
    this.logs.get(id)?.channels.cancel(channel);
  }

  async formats(): Promise<{ name: string; title: string }[]> {
    const { pool } = this.createPool(1);
    return pool.run('formats', []).finally(() => pool.close());
  }

  async preview(request: OpenRequest): Promise<Preview> {
    const log = this.begin({ ...request, noCache: true }, this.createPool(1));
    try {
      let status = await log.status();
      while (status.phase === 'reading' && status.rows === 0) status = await log.status(status.version);
      await log.reading.stop();
      const { failure, files, fields, warnings } = await log.status();
      if (failure) throw new SluiceError(failure.code, failure.message);
      const ids = new Uint32Array(Math.min(PREVIEW_ROWS, log.store.totals.rows)).map((_, id) => id);
      const rows = await log.pool.run('display', [ids, 2000]);
      return { file: files[0], fields, warnings, rows, lines: await log.pool.run('label', [ids]) };
    } finally {
      await log.close();
    }
  }

  /** The text of these rows, cut into labelled parts. */
  label(id: LogId, rows: number[]): Promise<LabelledLine[]> {
    return this.log(id).pool.run('label', [Uint32Array.from(rows)]);
  }

  diagnostics(id: LogId): Diagnostics {
    const { reading, store } = this.log(id);
    return {
      mappedFiles: reading.held.mappings.length,
      kernelRows: store.totals.kernelRows,
      indexBytes: store.memory.bytes,
      resumedRows: store.totals.resumedRows,
      pagedShards: store.shards.filter(({ buffer }) => !buffer).length,
    };
  }

  /** Closes every log. An export under way is cancelled, and leaves no file. */
  async dispose(): Promise<void> {
    await Promise.all([this.spare?.pool.close(), ...[...this.logs.keys()].map((id) => this.close(id))]);
  }

  private createPool(warm: number): { pool: Pool; store: LogStore } {
    const store = new LogStore(this.options.memoryLimit);
    const pool = new Pool(
      this.setup,
      this.options.workers ?? availableParallelism(),
      store,
      this.options.timeoutMillis,
    );
    pool.warm(warm);
    return { pool, store };
  }

  private begin(request: OpenRequest, { pool, store }: { pool: Pool; store: LogStore }): OpenLog {
    try {
      if (request.paths.length === 0) throw new SluiceError('usage', 'Name at least one file or folder.');
      zoneNamed(request.logZone ?? 'UTC');
    } catch (error) {
      if (pool !== this.spare?.pool) void pool.close();
      throw error;
    }
    return new OpenLog(request, pool, store, this.options);
  }

  /** Opens an export with the options of its log. Whoever may write it may read it, so its path is not vetted. */
  private openExport(log: OpenLog, path: string): OpenLog {
    const { pool, store } = this.createPool(1);
    const request = { ...this.requests.get(log), paths: [path], encoding: undefined, follow: false };
    return new OpenLog(request, pool, store, {});
  }

  private log(id: LogId): OpenLog {
    const log = this.logs.get(id);
    if (!log) throw new SluiceError('cancelled', 'The log has been closed.');
    return log;
  }

  private async ask<T>(
    id: LogId,
    { channel }: Q.Query,
    query: (log: OpenLog, work: Work) => Promise<T>,
  ): Promise<T> {
    const log = this.log(id);
    return log.channels.run(channel, (work) => query(log, work));
  }
}
