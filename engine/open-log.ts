import type { LogStatus, OpenRequest } from '../core/api/engine';
import { tellsErrors } from '../core/api/error-signs';
import { warmUp } from './index/warm-up';
import type { LogStore } from './load/log-store';
import { Reading } from './load/reading';
import type { ReadingLimits } from './load/reading';
import type { Pool } from './pool/pool';
import { Passes } from './query/passes';
import { ResultCache } from './query/results';
import { LogSql } from './sql/log-sql';
import { Channels } from './tasks/channels';
import { StatusBoard } from './tasks/status-board';

/** One open log: it owns the reading, the workers and the queries under way. */
export class OpenLog {
  readonly reading: Reading;
  readonly results: ResultCache;
  readonly passes: Passes;
  readonly sql: LogSql;
  private readonly board = new StatusBoard();
  readonly channels = new Channels(this.board);

  constructor(
    request: OpenRequest,
    readonly pool: Pool,
    readonly store: LogStore,
    limits: ReadingLimits,
  ) {
    store.memory.limit = request.memory ?? store.memory.limit;
    this.reading = new Reading(request, pool, store, this.board, limits);
    this.results = new ResultCache(pool, store);
    const mayGrow = (): boolean => this.reading.phase === 'reading' || this.reading.isFollowing;
    this.passes = new Passes(pool, store, mayGrow, limits.shardBytes && 0);
    this.sql = new LogSql(this, limits.sqlMemoryLimit ?? request.memory);
    if (limits.interactive) this.reading.done.then(() => warmUp(this)).catch(() => {});
  }

  async status(seen = 0): Promise<LogStatus> {
    await this.board.after(seen);
    const { rows, repaired, unparsed, from, to } = this.store.totals;
    return {
      version: this.board.version,
      ...this.reading.status(),
      rows,
      revision: this.store.revision,
      repaired,
      unparsed,
      anyError: tellsErrors(this.store) ? undefined : this.store.shards.some(({ errors }) => errors > 0),
      from: from <= to ? from : null,
      to: from <= to ? to : null,
      fields: this.store.fields,
      aliases: this.store.aliases,
      tasks: this.channels.tasks,
      dialect: 'duckdb',
      unable: { saveTable: 'Only a log that is open on a Spark cluster can be saved as a table.' },
    };
  }

  async close(): Promise<void> {
    await Promise.allSettled([
      this.channels.close(),
      this.reading.stop(),
      this.pool.close(),
      this.sql.close(),
    ]);
    this.reading.held.release();
    this.board.changed();
  }
}
