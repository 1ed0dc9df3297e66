import { SluiceError } from '../../../core/api/errors';
import type { ExportRequest, ExportResult } from '../../../core/api/queries';
import type { SqlAnswer, SqlPageQuery, SqlQuery, SqlRow } from '../../../core/api/sql';
import { statementsIn } from '../../../core/sql/sql-text';
import { sqlLines } from '../../../core/text/export-lines';
import { writeContent } from '../../../engine/export/content';
import type { Work } from '../../../engine/tasks/growing-cache';
import { unlessCancelled } from '../../../engine/tasks/unless-cancelled';
import { quoted } from '../../sql-text';
import type { CachedLog } from '../cached-log';
import { textContent } from '../export';
import { inPieces } from '../listing';
import { eachColumn, readable, sqlRow } from './results';
import { saveQuery } from './save-table';
import { StatementRunner } from './statement-runner';
import type { Held } from './statement-runner';
import { mayReadDerived } from './statements';
import { Views } from './views';
import type { Scope } from './views';

type Result = Held & { id: number; scope: Scope };

/** The user's queries on one log, and the last one's result. They take turns, as each sets the views and the zone. */
export class SparkSql {
  private readonly views: Views;
  private readonly runner: StatementRunner;
  private last: Result | null = null;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly log: CachedLog) {
    this.views = new Views(log);
    this.runner = new StatementRunner(log, this.views);
  }

  async ask({ text, filter, zone }: SqlQuery, work: Work): Promise<SqlAnswer> {
    const statements = statementsIn(text, 'spark');
    if (statements.length === 0) return { mistake: { message: 'There is no query to run.', from: 0, to: 0 } };
    return this.inTurn(work, async () => {
      const scope = { filter, zone, hasDerived: this.views.hasDerived || mayReadDerived(text) };
      const warning = await this.views.enter(scope, work);
      let held!: Held;
      for (const statement of statements) {
        work.signal.throwIfAborted();
        const outcome = await this.runner.run(statement, work);
        if ('mistake' in outcome) return outcome;
        held = outcome;
      }
      const id = (this.last?.id ?? 0) + 1;
      this.last = { ...held, id, scope };
      const tables = Object.fromEntries([...this.views.own].map(([name, { columns }]) => [name, columns]));
      return { result: { ...held, id, rows: held.rows.length, tables, warning } };
    });
  }

  page({ result, offset, limit, longest = Infinity }: SqlPageQuery): SqlRow[] {
    return this.resultNamed(result)
      .rows.slice(offset, offset + limit)
      .map((row) => row.map((value) => (typeof value === 'string' ? value.slice(0, longest) : value)));
  }

  /** A result that was too long to hold is run again. */
  async export(request: ExportRequest, work: Work): Promise<ExportResult> {
    const { as, sqlResult = 0 } = request;
    if (as !== 'csv' && as !== 'jsonl')
      throw new SluiceError('usage', 'The result of a query has no original lines.');
    const { columns, rows, more, repeatable, scope } = this.resultNamed(sqlResult);
    const write = <T>(
      pieces: AsyncIterable<T[]> | T[][],
      rowOf: (row: T) => SqlRow,
    ): Promise<ExportResult> => {
      const content = textContent(
        columns.map(({ name }) => name),
        pieces,
        (piece) => sqlLines(piece.map(rowOf), columns, as),
      );
      // With no columns there is no heading either.
      return writeContent({ ...request, as: columns.length > 0 ? as : 'jsonl' }, content, work);
    };
    if (!more || !repeatable) return write([rows], (row) => row);
    return this.inTurn(work, async () => {
      await this.views.enter(scope, work);
      // As many rows as were held are known not to be too many at once.
      const pieceRows = Math.min(this.log.limits.pieceRows, rows.length);
      return write(inPieces(this.log.session, readable(repeatable, columns), pieceRows, work), (cells) =>
        sqlRow(cells, columns),
      );
    });
  }

  async save(result: number, table: string, work: Work): Promise<{ rows: number }> {
    const { columns, repeatable, scope } = this.resultNamed(result);
    if (!repeatable) throw new SluiceError('usage', 'Only the result of a query can be saved as a table.');
    const query = eachColumn(
      repeatable,
      columns.length,
      (column, at) => `${column} AS ${quoted(columns[at].name)}`,
    );
    return this.inTurn(work, async () => {
      await this.views.enter(scope, work);
      return saveQuery(this.log, table, query, work);
    });
  }

  private resultNamed(id: number): Result {
    if (this.last?.id !== id) throw new SluiceError('cancelled', 'A newer query has replaced this result.');
    return this.last;
  }

  private inTurn<T>({ signal }: Work, job: () => Promise<T>): Promise<T> {
    const before = this.queue;
    const result = unlessCancelled(before, signal).then(job);
    this.queue = Promise.allSettled([before, result]).then(() => {});
    return result;
  }
}
