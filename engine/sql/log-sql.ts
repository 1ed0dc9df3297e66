import { setTimeout as pause } from 'node:timers/promises';
import { proxy } from 'comlink';
import { SluiceError, toOutcome } from '../../core/api/errors';
import { isOriginal } from '../../core/api/queries';
import type { ExportRequest, ExportResult } from '../../core/api/queries';
import type { SqlAnswer, SqlPageQuery, SqlQuery, SqlRow } from '../../core/api/sql';
import { BYTE_ORDER_MARK, csvLine } from '../../core/text/csv';
import { zoneNamed } from '../../core/time/zone';
import type { TakeText } from '../../workers/sql/sql-api';
import { writeTo } from '../export/destination';
import type { Work } from '../tasks/growing-cache';
import type { SqlSource } from './sql-source';
import { SqlThread } from './sql-thread';

/** Time for an answer to be drawn, or for a command to end, before any copying begins. */
const IDLE_MILLIS = 250;

/** A log's SQL. Its thread, and with it DuckDB, starts at the first query. */
export class LogSql {
  private thread: SqlThread | null = null;
  private copying = new AbortController();

  constructor(
    private readonly log: SqlSource,
    private readonly memoryLimit?: number,
  ) {}

  async ask({ text, filter, zone }: SqlQuery, work: Work): Promise<SqlAnswer> {
    zoneNamed(zone);
    if (!this.thread?.alive) this.thread = new SqlThread(this.log, { memoryLimit: this.memoryLimit });
    const { thread } = this;
    this.copying.abort();
    const copying = (this.copying = new AbortController());
    const selection = await this.log.results.select(filter, work);
    const answer = await thread.job(work, (api) => api.ask(text, { selection, zone }));
    // Queries do not depend on the copy, so they lose only speed if it fails.
    this.copyWhileIdle(thread, copying.signal).catch(() => {});
    return answer;
  }

  async page(query: SqlPageQuery): Promise<SqlRow[]> {
    return this.running().call((api) => api.page(query));
  }

  async export({ path, as, sqlResult = 0, ...rest }: ExportRequest, work: Work): Promise<ExportResult> {
    if (as === 'parquet') {
      const { exportParquet } = await import('./export-parquet');
      return exportParquet(this.log, { ...rest, path, as }, this.memoryLimit, work);
    }
    if (isOriginal(as)) throw new SluiceError('usage', 'The result of a query has no original lines.');
    this.copying.abort();
    const written = { rows: 0, bytes: 0 };
    await writeTo(path, async (write) => {
      let failure: unknown;
      const take: TakeText = (lines, columns) =>
        toOutcome(async () => {
          work.signal.throwIfAborted();
          const isFirst = as === 'csv' && written.bytes === 0 && columns.length > 0;
          const mark = path === '-' ? '' : BYTE_ORDER_MARK;
          const text = isFirst ? mark + csvLine(columns.map(({ name }) => name)) + lines : lines;
          written.bytes += Buffer.byteLength(text);
          await write(text).catch((error) => Promise.reject((failure = error)));
        });
      // The thread hands a failed write back as words alone, without the system's code.
      written.rows = await this.running()
        .job(work, (api) => api.write(sqlResult, as, proxy(take)))
        .catch((error) => Promise.reject(failure ?? error));
    });
    return written;
  }

  async close(): Promise<void> {
    this.copying.abort();
    await this.thread?.close();
  }

  private async copyWhileIdle(thread: SqlThread, signal: AbortSignal): Promise<void> {
    await pause(IDLE_MILLIS, null, { signal, ref: false });
    if (this.log.reading.phase === 'reading') return;
    while (await thread.job({ signal, report: () => {} }, (api) => api.copyMore()));
  }

  private running(): SqlThread {
    if (!this.thread?.alive) throw new SluiceError('usage', 'That result is gone. Run the query again.');
    return this.thread;
  }
}
