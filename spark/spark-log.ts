import type { LogStatus, OpenRequest } from '../core/api/engine';
import { cancelled, fromFailure, isCancelled, SluiceError, toFailure } from '../core/api/errors';
import type { Failure } from '../core/api/errors';
import { UNABLE_ON_SPARK } from '../core/api/spark';
import type { SparkTarget } from '../core/api/spark';
import { NO_ENTRIES } from '../engine/load/reading-status';
import { Channels } from '../engine/tasks/channels';
import type { Work } from '../engine/tasks/growing-cache';
import { StatusBoard } from '../engine/tasks/status-board';
import { unlessCancelled } from '../engine/tasks/unless-cancelled';
import { connect } from './client/connect';
import type { Session } from './client/session';
import { parseLog } from './parse/parse-log';
import type { ParseOptions } from './parse/parse-log';
import { CachedLog } from './query/cached-log';
import { SparkSql } from './query/sql/log-sql';
import { settingsFor } from './query/tuning';
import type { Limits } from './query/tuning';

export interface ReadLog {
  cached: CachedLog;
  sql: SparkSql;
}

/** One log on a cluster: it owns the session, the reading and the queries under way. It has all its rows or none. */
export class SparkLog {
  read: ReadLog | null = null;
  private readonly board = new StatusBoard();
  readonly channels = new Channels(this.board);
  private readonly controller = new AbortController();
  private readonly warnings = new Set<string>();
  /** Never rejects. */
  private readonly done: Promise<void>;
  private session: Session | null = null;
  private phase: LogStatus['phase'] = 'reading';
  private failure: Failure | null = null;
  private progress: number | null = null;

  constructor(
    private readonly request: OpenRequest,
    target: SparkTarget,
    options: ParseOptions,
    limits: Limits,
  ) {
    this.done = this.run(target, options, limits);
  }

  async status(seen = 0): Promise<LogStatus> {
    await this.board.after(seen);
    const { phase, failure, progress } = this;
    const table = this.read?.cached.table;
    const { files = [], fields = [], aliases = {}, zone = this.request.logZone ?? 'UTC' } = table ?? {};
    const { rows = 0, repaired = 0, unparsed = 0, from = null, to = null } = table ?? {};
    return {
      version: this.board.version,
      phase,
      failure,
      warnings: [...this.warnings],
      complete: table?.complete ?? false,
      progress,
      files,
      fields,
      aliases,
      zone,
      rows,
      repaired,
      unparsed,
      from,
      to,
      revision: table ? 1 : 0,
      following: false,
      tasks: this.channels.tasks,
      dialect: 'spark',
      unable: UNABLE_ON_SPARK,
    };
  }

  /** Waits until the whole log has been read. */
  async whenRead({ signal }: Work): Promise<ReadLog> {
    await unlessCancelled(this.done, signal);
    if (this.read) return this.read;
    throw this.failure
      ? fromFailure(this.failure)
      : new SluiceError('usage', 'This log was not read to its end. Open it again.');
  }

  async stop(): Promise<void> {
    this.controller.abort(cancelled());
    await this.done;
  }

  async close(): Promise<void> {
    await Promise.all([this.channels.close(), this.stop(), this.session?.close()]);
    this.board.changed();
  }

  private warn(warning: string): void {
    this.warnings.add(warning);
    this.board.changedSoon();
  }

  private async run(target: SparkTarget, options: ParseOptions, limits: Limits): Promise<void> {
    const { signal } = this.controller;
    const report = (share: number): void => {
      this.progress = Math.max(this.progress ?? 0, share);
      this.board.changedSoon();
    };
    try {
      const session = (this.session = await connect(target, { signal, report() {} }));
      const table = await parseLog(session, this.request, { signal, report }, options);
      await session.configure(settingsFor(table.rows, limits));
      signal.throwIfAborted();
      const cached = new CachedLog(session, table, limits, (warning) => this.warn(warning));
      this.read = { cached, sql: new SparkSql(cached) };
      for (const warning of table.warnings) this.warnings.add(warning);
      if (table.rows === 0 && this.warnings.size === 0) this.warnings.add(NO_ENTRIES);
      this.phase = 'ready';
      this.progress = 1;
    } catch (error) {
      const isStopped = signal.aborted || isCancelled(error);
      await this.session?.close();
      this.failure = isStopped ? null : toFailure(error);
      this.phase = isStopped ? 'stopped' : 'failed';
    }
    this.board.changed();
  }
}
