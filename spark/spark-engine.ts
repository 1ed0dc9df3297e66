import type { Engine, LogId, LogStatus, OpenRequest, Preview } from '../core/api/engine';
import { SluiceError } from '../core/api/errors';
import type * as Q from '../core/api/queries';
import { UNABLE_ON_SPARK } from '../core/api/spark';
import type { SaveTableRequest, SparkTarget } from '../core/api/spark';
import type { SqlAnswer, SqlPageQuery, SqlQuery, SqlRow } from '../core/api/sql';
import { zoneNamed } from '../core/time/zone';
import { checkReading, checkReadingFor } from '../engine/export/required-reading';
import { noSuchRow } from '../engine/query/query-rules';
import type { Work } from '../engine/tasks/growing-cache';
import { FORMATS } from '../formats/registry';
import { connect } from './client/connect';
import { DIALECTS } from './parse/dialects';
import type { ParseOptions } from './parse/parse-log';
import { previewLog } from './parse/preview-log';
import type { CachedLog } from './query/cached-log';
import { checkNotALog, exportLog } from './query/export';
import { groupsOf } from './query/groups';
import { errorMarksOf, findIn, locateIn, noErrorMarks } from './query/locate';
import { pageOf, rowOf } from './query/rows';
import { checkTableName, saveRows } from './query/sql/save-table';
import { emptySummary, histogramOf, summaryOf } from './query/summary';
import { emptyTimeline, timelineOf } from './query/timeline';
import { LIMITS } from './query/tuning';
import type { Limits } from './query/tuning';
import { SparkLog } from './spark-log';
import type { ReadLog } from './spark-log';

export interface SparkOptions extends ParseOptions {
  limits?: Partial<Limits>;
}

const unsupported = (ability: keyof typeof UNABLE_ON_SPARK): SluiceError =>
  new SluiceError('usage', UNABLE_ON_SPARK[ability]);

function targetOf({ paths, logZone, follow, spark }: OpenRequest): SparkTarget {
  if (!spark)
    throw new SluiceError('usage', 'Give the address of a Spark Connect server, such as sc://host:15002.');
  if (paths.length === 0) throw new SluiceError('usage', 'Name at least one file or folder.');
  if (follow) throw unsupported('follow');
  zoneNamed(logZone ?? 'UTC');
  return spark;
}

/** The engine for logs that a Spark cluster reads. Only aggregates and pages of rows come back. */
export class SparkEngine implements Engine {
  private readonly logs = new Map<LogId, SparkLog>();
  private readonly closing = new Set<Promise<void>>();
  private readonly limits: Limits;
  private lastId = 0;

  constructor(private readonly options: SparkOptions) {
    this.limits = { ...LIMITS, ...options.limits };
  }

  async open(request: OpenRequest): Promise<LogId> {
    const log = new SparkLog(request, targetOf(request), this.options, this.limits);
    this.logs.set(++this.lastId, log);
    return this.lastId;
  }

  async status(id: LogId, seen?: number): Promise<LogStatus> {
    return this.log(id).status(seen);
  }

  async stop(id: LogId): Promise<void> {
    await this.log(id).stop();
  }

  async follow(_: LogId, on: boolean): Promise<void> {
    if (on) throw unsupported('follow');
  }

  async close(id: LogId): Promise<void> {
    const closed = this.logs.get(id)?.close();
    if (!closed) return;
    this.logs.delete(id);
    this.closing.add(closed);
    await closed.finally(() => this.closing.delete(closed));
  }

  summary(id: LogId, query: Q.Query): Promise<Q.Summary> {
    return this.ask(id, query, summaryOf, emptySummary());
  }

  timeline(id: LogId, query: Q.TimelineQuery): Promise<Q.Timeline> {
    return this.ask(id, query, timelineOf, emptyTimeline());
  }

  histogram(id: LogId, query: Q.Query): Promise<Q.HistogramBar[]> {
    return this.ask(id, query, histogramOf, []);
  }

  distribution(): Promise<never> {
    return Promise.reject(unsupported('anyNumber'));
  }

  survey(): Promise<never> {
    return Promise.reject(unsupported('survey'));
  }

  group(id: LogId, query: Q.GroupQuery): Promise<Q.Groups> {
    return this.ask(id, query, groupsOf, { total: 0, groups: [] });
  }

  rows(id: LogId, query: Q.PageQuery): Promise<Q.Page> {
    return this.ask(id, query, pageOf, { total: 0, rows: [] });
  }

  async row(id: LogId, row: number): Promise<Q.Row> {
    const found = await this.ask(id, {}, (log, _, work) => rowOf(log, row, work), null);
    if (!found) throw noSuchRow(row);
    return found;
  }

  locate(id: LogId, query: Q.LocateQuery): Promise<number | null> {
    return this.ask(id, query, locateIn, null);
  }

  errorMarks(id: LogId, query: Q.OrderedQuery & { slices: number }): Promise<number[]> {
    return this.ask(id, query, errorMarksOf, noErrorMarks(query.slices));
  }

  find(id: LogId, query: Q.FindQuery): Promise<Q.Found> {
    return this.ask(id, query, findIn, { count: 0, nearest: null, marks: noErrorMarks(query.slices ?? 0) });
  }

  sql(id: LogId, query: SqlQuery): Promise<SqlAnswer> {
    return this.whenRead(id, query, ({ sql }, work) => sql.ask(query, work));
  }

  sqlRows(id: LogId, query: SqlPageQuery): Promise<SqlRow[]> {
    return this.whenRead(id, {}, async ({ sql }) => sql.page(query));
  }

  async export(id: LogId, request: Q.ExportRequest): Promise<Q.ExportResult> {
    if (request.as === 'parquet') throw unsupported('parquet');
    if (request.as === 'log') throw unsupported('headers');
    if (request.follow) throw unsupported('follow');
    return this.whenRead(id, request, async ({ cached, sql }, work) => {
      const files = [...this.logs.values()].flatMap(({ read }) => read?.cached.table.files ?? []);
      await checkNotALog(
        request.path,
        files.map(({ path }) => path),
      );
      await checkReadingFor(request, await this.status(id));
      return request.sqlResult ? sql.export(request, work) : exportLog(cached, request, work);
    });
  }

  async saveTable(id: LogId, request: SaveTableRequest): Promise<{ rows: number }> {
    checkTableName(request.table);
    return this.whenRead(id, request, async ({ cached, sql }, work) => {
      checkReading(`the table ${request.table}`, request, await this.status(id));
      return request.sqlResult
        ? sql.save(request.sqlResult, request.table, work)
        : saveRows(cached, request, work);
    });
  }

  incidents(): Promise<never> {
    return Promise.reject(unsupported('insight'));
  }

  explain(): Promise<never> {
    return Promise.reject(unsupported('insight'));
  }

  compare(): Promise<never> {
    return Promise.reject(unsupported('insight'));
  }

  patterns(): Promise<never> {
    return Promise.reject(unsupported('insight'));
  }

  async cancel(id: LogId, channel: string): Promise<void> {
    this.logs.get(id)?.channels.cancel(channel);
  }

  async formats(): Promise<{ name: string; title: string }[]> {
    return FORMATS.filter(({ name }) => DIALECTS.has(name)).map(({ name, title }) => ({ name, title }));
  }

  async preview(request: OpenRequest): Promise<Preview> {
    const session = await connect(targetOf(request));
    return previewLog(session, request, this.options).finally(() => session.close());
  }

  /** Closes every log, and frees it on the cluster. An export under way is cancelled, and leaves no file. */
  async dispose(): Promise<void> {
    await Promise.all([...this.closing, ...[...this.logs.keys()].map((id) => this.close(id))]);
  }

  private log(id: LogId): SparkLog {
    const log = this.logs.get(id);
    if (!log) throw new SluiceError('cancelled', 'The log has been closed.');
    return log;
  }

  /** `empty` is the answer while the log has no rows. */
  private async ask<A extends Q.Query, T>(
    id: LogId,
    query: A,
    answer: (log: CachedLog, query: A, work: Work) => Promise<T>,
    empty: T,
  ): Promise<T> {
    const { read, channels } = this.log(id);
    return read?.cached.table.rows
      ? channels.run(query.channel, (work) => answer(read.cached, query, work))
      : empty;
  }

  private async whenRead<T>(
    id: LogId,
    { channel }: Q.Query,
    answer: (log: ReadLog, work: Work) => Promise<T>,
  ): Promise<T> {
    const log = this.log(id);
    return log.channels.run(channel, async (work) => answer(await log.whenRead(work), work));
  }
}
