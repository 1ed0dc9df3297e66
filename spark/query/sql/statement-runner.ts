import type { SqlColumn, SqlMistake, SqlRow } from '../../../core/api/sql';
import { resolveField } from '../../../core/fields/names';
import { sqlTokens } from '../../../core/sql/sql-text';
import type { SqlToken, Statement } from '../../../core/sql/sql-text';
import type { Work } from '../../../engine/tasks/growing-cache';
import { StatementError } from '../../client/errors';
import { quoted } from '../../sql-text';
import type { CachedLog } from '../cached-log';
import { columnsOf, readable, sqlRow } from './results';
import { blamedToken, mistakeAt, purposeOf, strayBracket } from './statements';
import type { Views } from './views';

const MOST_BYTES = 128 * 2 ** 20;

export interface Held {
  columns: SqlColumn[];
  rows: SqlRow[];
  more: boolean;
  repeatable: string | null;
}

const NOTHING: Held = { columns: [], rows: [], more: false, repeatable: null };

const sizeOf = (row: SqlRow): number =>
  row.reduce<number>((sum, value) => sum + (typeof value === 'string' ? 24 + value.length : 8), 0);

/** Runs single statements of the user's. */
export class StatementRunner {
  constructor(
    private readonly log: CachedLog,
    private readonly views: Views,
  ) {}

  async run(statement: Statement, work: Work): Promise<Held | { mistake: SqlMistake }> {
    const purpose = purposeOf(statement.text, this.views.own);
    if (purpose.kind === 'refused') return { mistake: mistakeAt(statement, purpose.reason) };
    const stray = strayBracket(statement.text);
    if (stray) {
      const message = stray.text === '(' ? 'This bracket is never closed.' : 'This bracket closes nothing.';
      return { mistake: mistakeAt(statement, message, stray) };
    }
    for (let { text } = statement; ;) {
      let linesAbove = 0;
      try {
        if ('view' in purpose) return await this.views[purpose.kind](purpose.view, text).then(() => NOTHING);
        if (purpose.kind === 'report') return await this.report(text, work);
        const columns = columnsOf(await this.log.session.describe(text, work));
        linesAbove = 1;
        return await this.hold(text, columns, work);
      } catch (error) {
        if (!(error instanceof StatementError)) throw error;
        const token = blamedToken(text, error, linesAbove);
        const mended =
          token && error.errorClass?.startsWith('UNRESOLVED_COLUMN') && this.withFieldFor(text, token);
        if (mended) {
          text = mended;
          continue;
        }
        // Mending changes lengths, but puts one token for one.
        const at = sqlTokens(text, 'spark').findIndex(({ from }) => from === token?.from);
        return { mistake: mistakeAt(statement, error.message, sqlTokens(statement.text, 'spark')[at]) };
      }
    }
  }

  /** Another name for a field, such as `cs-uri-stem`, works where no column has that name. */
  private withFieldFor(text: string, { word, from, text: typed }: SqlToken): string | null {
    const field =
      word && resolveField(typed.replace(/^`|`$/g, ''), this.log.table.fields, this.log.table.aliases);
    if (!field || field.toLowerCase() === word) return null;
    return text.slice(0, from) + quoted(field) + text.slice(from + typed.length);
  }

  /** A plan is a drawing in one cell, which no table could show. */
  private async report(text: string, work: Work): Promise<Held> {
    const batch = await this.log.session.query(text, work);
    const columns = columnsOf(batch.columns);
    const rows = batch.rows.map((cells) => sqlRow(cells, columns));
    const byLines = (): SqlRow[] =>
      rows.flatMap(([plan]) =>
        String(plan)
          .trimEnd()
          .split('\n')
          .map((line) => [line]),
      );
    return { ...NOTHING, columns, rows: /^explain\b/i.test(text) ? byLines() : rows };
  }

  private async hold(text: string, columns: SqlColumn[], work: Work): Promise<Held> {
    const { heldRows } = this.log.limits;
    const held: Held = { columns, rows: [], more: false, repeatable: text };
    let bytes = 0;
    for await (const { rows } of this.log.session.stream(
      `${readable(text, columns)} LIMIT ${heldRows + 1}`,
      work,
    )) {
      for (const cells of rows) {
        if (held.rows.length === heldRows || bytes > MOST_BYTES) return { ...held, more: true };
        const row = sqlRow(cells, columns);
        held.rows.push(row);
        bytes += sizeOf(row);
      }
    }
    return held;
  }
}
