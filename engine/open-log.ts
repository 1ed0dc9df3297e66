import type { LogStatus, OpenRequest } from '../core/api/engine';
import { tellsErrors } from '../core/api/error-signs';
import type { LogStore } from './load/log-store';
import { Reading } from './load/reading';
import type { ReadingLimits } from './load/reading';
import type { Pool } from './pool/pool';
import { holdsError } from './query/any-error';
import { ResultCache } from './query/results';
import { LogSql } from './sql/log-sql';
import { Channels } from './tasks/channels';
import { StatusBoard } from './tasks/status-board';

/** One open log: it owns the reading, the workers and the queries under way. */
export class OpenLog {
  readonly reading: Reading;
  readonly results: ResultCache;
  readonly sql: LogSql;
  private readonly board = new StatusBoard();
  readonly channels = new Channels(this.board);

  constructor(
    request: OpenRequest,
    readonly pool: Pool,
    readonly store: LogStore,
    limits: ReadingLimits,
  ) {
    this.reading = new Reading(request, pool, store, this.board, limits);
    this.results = new ResultCache(pool, store);
    this.sql = new LogSql(this, limits.sqlMemoryLimit);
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
      anyError: tellsErrors(this.store) ? undefined : this.store.shards.some(holdsError),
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
