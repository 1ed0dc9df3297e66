import type { DuckDBResult } from '@duckdb/node-api';
import { SluiceError } from '../../core/api/errors';
import type { SqlAnswer, SqlColumn, SqlPageQuery, SqlRow } from '../../core/api/sql';
import { sqlTokens, statementsIn } from '../../core/sql/sql-text';
import { sqlLines } from '../../core/text/export-lines';
import type { Library } from './duckdb';
import { duckErrorOf, explained, mistakeIn } from './mistakes';
import type { Scope, SqlSetup } from './protocol';
import { columnsOf, nextRows } from './result-values';
import type { Runner } from './runner';

/** A result is held up to so many rows or, if they are wide, about so many bytes. */
const MOST_ROWS = 100_000;
const MOST_BYTES = 128 * 2 ** 20;
const PIECE_ROWS = 2048;

interface Held {
  columns: SqlColumn[];
  rows: SqlRow[];
  more: boolean;
  repeatable: string | null;
}

const sizeOf = (row: SqlRow): number =>
  row.reduce<number>((sum, value) => sum + (typeof value === 'string' ? 24 + value.length : 8), 0);

/** A plan is a drawing in one cell, which no table could show. */
const planByLines = (held: Held): Held => ({
  ...held,
  columns: held.columns.slice(-1),
  rows: held.rows.flatMap((row) =>
    String(row.at(-1))
      .trimEnd()
      .split('\n')
      .map((line) => [line]),
  ),
});

const OWN_TABLES = `SELECT table_name, column_name FROM system.main.duckdb_columns()
  WHERE NOT internal AND table_name NOT IN ('logs', 'all_logs') ORDER BY column_index`;

/** The user's queries on one log, and the last one's result. Views and tables last as long as it does. */
export class Session {
  private last: (Held & { id: number; scope: Scope }) | null = null;
  private results = 0;

  constructor(
    private readonly library: Library,
    private readonly runner: Runner,
    private readonly setup: SqlSetup,
  ) {}

  async ask(text: string, scope: Scope): Promise<SqlAnswer> {
    const statements = statementsIn(text);
    if (statements.length === 0) return { mistake: { message: 'There is no query to run.', from: 0, to: 0 } };
    const warning = await this.runner.enter(scope);
    let held!: Held;
    for (const statement of statements) {
      // What is stored gets the types of the whole log, whichever rows it takes.
      const stores = sqlTokens(statement.text)[0].word === 'create';
      this.runner.columns.hasPattern = false;
      try {
        held = await this.runner.run(statement.text, stores, (...run) => this.hold(...run));
      } catch (error) {
        await this.runner.finish();
        if (error instanceof SluiceError) throw error;
        return { mistake: mistakeIn(statement, duckErrorOf(error), this.setup.memoryLimit) };
      }
    }
    await this.runner.finish();
    const id = ++this.results;
    this.last = { ...held, id, scope };
    return { result: { ...held, id, rows: held.rows.length, tables: await this.ownTables(), warning } };
  }

  page({ result, offset, limit, longest = Infinity }: SqlPageQuery): SqlRow[] {
    return this.resultNamed(result)
      .rows.slice(offset, offset + limit)
      .map((row) => row.map((value) => (typeof value === 'string' ? value.slice(0, longest) : value)));
  }

  /** Hands over every row of a result as text. One that was too long to hold is run again. */
  async write(
    id: number,
    form: 'csv' | 'jsonl',
    take: (text: string, columns: SqlColumn[]) => Promise<void>,
  ): Promise<number> {
    const { columns, rows, more, repeatable, scope } = this.resultNamed(id);
    await take('', columns);
    if (!more || !repeatable) {
      for (let at = 0; at < rows.length; at += PIECE_ROWS)
        await take(sqlLines(rows.slice(at, at + PIECE_ROWS), columns, form), columns);
      return rows.length;
    }
    await this.runner.enter(scope);
    let count = 0;
    try {
      await this.runner.run(repeatable, true, async (result, ran) => {
        if (count > 0)
          throw new SluiceError('usage', 'The query had to start again during the export. Export again.');
        const current = columnsOf(result);
        for await (const piece of this.piecesOf(result, ran, current)) {
          await take(sqlLines(piece, current, form), current);
          count += piece.length;
        }
      });
      return count;
    } catch (error) {
      if (error instanceof SluiceError) throw error;
      throw new SluiceError('usage', explained(duckErrorOf(error), this.setup.memoryLimit));
    } finally {
      await this.runner.finish();
    }
  }

  private resultNamed(id: number): NonNullable<Session['last']> {
    if (this.last?.id !== id) throw new SluiceError('cancelled', 'A newer query has replaced this result.');
    return this.last;
  }

  private async *piecesOf(
    result: DuckDBResult,
    text: string,
    columns: SqlColumn[],
  ): AsyncGenerator<SqlRow[]> {
    for (let rows; (rows = await nextRows(this.library, result, columns));) yield rows;
    await this.runner.checkEnd(result, text);
  }

  private async hold(result: DuckDBResult, text: string): Promise<Held> {
    const { ResultReturnType, StatementType } = this.library.api;
    const reads = result.statementType === StatementType.SELECT;
    const columns = result.returnType === ResultReturnType.NOTHING ? [] : columnsOf(result);
    const held: Held = { columns, rows: [], more: false, repeatable: reads ? text : null };
    let bytes = 0;
    for await (const rows of this.piecesOf(result, text, columns)) {
      for (const row of columns.length > 0 ? rows : []) {
        if (reads && (held.rows.length === MOST_ROWS || bytes > MOST_BYTES)) return { ...held, more: true };
        held.rows.push(row);
        bytes += sizeOf(row);
      }
    }
    return result.statementType === StatementType.EXPLAIN ? planByLines(held) : held;
  }

  private async ownTables(): Promise<Record<string, string[]>> {
    const found = await this.runner.connection.runAndReadAll(OWN_TABLES).catch(() => null);
    const tables: Record<string, string[]> = Object.create(null);
    for (const [table, column] of found?.getRows() ?? []) (tables[String(table)] ??= []).push(String(column));
    return tables;
  }
}
