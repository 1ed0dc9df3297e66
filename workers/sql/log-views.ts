// `logs` and `all_logs`. Each is a view of the query in a variable, so that every statement can have its own
// source for them: the copy, if that has the columns which the statement reads, or else a scan.
import type { DuckDBConnection } from '@duckdb/node-api';
import { quotedName, quotedText, SQL_TABLES } from '../../core/api/sql';
import { sqlTokens } from '../../core/sql/sql-text';
import { rowsIn } from '../../store/shard';
import type { LogData } from '../log-data';
import type { Selection } from '../query/selection';
import { OWN_DATABASE } from './duckdb';
import type { Library } from './duckdb';
import type { LogColumns, TableColumn } from './log-columns';
import { isBroad, scanOf } from './log-tables';
import type { SqlTable } from './log-tables';
import { COPY_TABLE, placeIn } from './table-copy';
import type { Copy } from './table-copy';

/** The first tokens of statements that read when they are run, and not later as a prepared one does. */
const READS_NOW = new Set(['select', 'from', 'with', 'values', '(', 'summarize', 'create', 'insert']);
const SELECTED = `${OWN_DATABASE}_selected`;
/** What a statement fails with if it reads a column after all that its plan did not show. */
export const NOT_COPIED = 'The column was not copied.';

interface PlanStep {
  children: PlanStep[];
  extra_info?: { Function?: string; Projections?: string | string[] };
}

const namesScanned = ({ children, extra_info: about }: PlanStep, table: SqlTable): string[] => [
  ...(about?.Function?.toLowerCase() === `sluice_${table}` ? [about.Projections ?? []].flat() : []),
  ...children.flatMap((step) => namesScanned(step, table)),
];

/** A plan breaks a name into its lines. */
const firstLine = (name: string): string => name.trim().split('\n')[0].trim();

/** DuckDB counts the bits of a byte from the other end. */
const REVERSED = Uint8Array.from({ length: 256 }, (_, byte) =>
  parseInt([...byte.toString(2).padStart(8, '0')].reverse().join(''), 2),
);

export class LogViews {
  /** The fields that the statement takes from the copy. */
  copiedFields: string[] = [];
  private selection: Selection | null = null;
  private isSelectionSet = false;
  private sources = new Map<SqlTable, string>();
  private shape = '';

  constructor(
    private readonly library: Library,
    private readonly connection: DuckDBConnection,
    private readonly data: LogData,
    private readonly columns: LogColumns,
  ) {}

  /** Begins a run of statements, whatever the last one did to the views. */
  enter(selection: Selection): void {
    this.selection = selection;
    this.isSelectionSet = false;
    this.sources.clear();
    this.shape = '';
  }

  async prepare(text: string, copy: Copy | null, workers: number): Promise<void> {
    this.copiedFields = [];
    for (const table of SQL_TABLES) await this.setSource(table, `FROM ${scanOf(table)}`);
    if (this.shape !== this.columns.shape) await this.create();
    if (!copy?.shards) return;
    const tokens = sqlTokens(text);
    const skipped = tokens[0].word !== 'explain' ? 0 : tokens[1]?.word === 'analyze' ? 2 : 1;
    const first = tokens[skipped];
    const plan = READS_NOW.has(first?.word ?? first?.text) ? await this.planOf(text.slice(first.from)) : [];
    for (const table of SQL_TABLES) {
      const selection = table === 'logs' ? this.selection : null;
      const names = new Set(plan.flatMap((step) => namesScanned(step, table)).map(firstLine));
      const read = (): TableColumn[] => this.columns.all.filter(({ name }) => names.has(firstLine(name)));
      const isCopied = (): boolean => read().every((column) => placeIn(copy, column) >= 0);
      // `EXPLAIN` would draw every bit of the selection.
      if (names.size === 0 || !isBroad(this.data, selection) || (skipped > 0 && selection?.bits)) continue;
      if (!isCopied()) continue;
      // Lines that came after the copy may hold values of another type.
      this.columns.settle(read(), workers);
      if (this.shape !== this.columns.shape) return this.prepare(text, copy, workers);
      if (selection?.bits) await this.setSelection(selection.bits, copy.rows);
      await this.setSource(table, this.sourceIn(copy, table, selection));
      this.copiedFields.push(...read().map(({ field }) => field));
    }
  }

  /** Also brings the catalogue up to date. A table of the user's own under one of the names is left alone. */
  private async create(): Promise<void> {
    this.shape = this.columns.shape;
    for (const table of SQL_TABLES)
      await this.connection
        .run(
          `CREATE OR REPLACE VIEW memory.main.${table}
           AS FROM system.main.query(system.main.getvariable('${OWN_DATABASE}_${table}'))`,
        )
        .catch(() => {});
  }

  /** None for a statement with a mistake, which is reported when it is run. */
  private planOf(text: string): Promise<PlanStep[]> {
    return this.connection
      .runAndReadAll(`EXPLAIN (FORMAT json) ${text}`)
      .then((found) => JSON.parse(String(found.value(1, 0))))
      .catch(() => []);
  }

  private sourceIn(copy: Copy, table: SqlTable, selection: Selection | null): string {
    const shards = selection?.shards ?? this.data.shards.length;
    const copied = Math.min(copy.shards, shards);
    const rows = rowsIn(this.data.shards, copied);
    const columns = this.columns.all.map((column) => {
      const place = placeIn(copy, column);
      const value = place < 0 ? `system.main.error('${NOT_COPIED}')::${column.type}` : `c${place}`;
      return `${value} AS ${quotedName(column.name)}`;
    });
    const conditions = ['true'];
    if (rows < copy.rows) conditions.push(`rowid < ${rows}`);
    if (selection?.bits)
      conditions.push(`system.main.get_bit(system.main.getvariable('${SELECTED}'), rowid::INTEGER) = 1`);
    const rest = copied < shards ? ` UNION ALL FROM ${scanOf(table, copied)}` : '';
    return `SELECT ${columns} FROM ${COPY_TABLE} WHERE ${conditions.join(' AND ')}${rest}`;
  }

  private async setSource(table: SqlTable, query: string): Promise<void> {
    if (this.sources.get(table) === query) return;
    await this.connection.run(`SET VARIABLE ${OWN_DATABASE}_${table} = ${quotedText(query)}`);
    this.sources.set(table, query);
  }

  private async setSelection(bits: Int32Array, rows: number): Promise<void> {
    if (this.isSelectionSet) return;
    const bytes = new Uint8Array(bits.buffer, bits.byteOffset, bits.byteLength);
    // The first byte counts the bits of padding.
    const value = new Uint8Array(2 + (rows >>> 3));
    for (let at = 0; at < Math.min(bytes.length, value.length - 1); at++) value[at + 1] = REVERSED[bytes[at]];
    await this.connection.run(`SET VARIABLE ${SELECTED} = $1`, [new this.library.api.DuckDBBitValue(value)]);
    this.isSelectionSet = true;
  }
}
