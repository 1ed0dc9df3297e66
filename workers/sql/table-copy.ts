// One thread feeds a scan of the engine's columns, and DuckDB knows nothing of what they hold. So between queries
// the columns in use are copied to a table of DuckDB's own, which it scans on every core and can skip parts of.
import type { DuckDBConnection } from '@duckdb/node-api';
import { quotedName } from '../../core/api/sql';
import { rowsIn } from '../../store/shard';
import type { LogData } from '../log-data';
import { OWN_DATABASE } from './duckdb';
import type { LogColumns, TableColumn } from './log-columns';
import { scanOf } from './log-tables';

export const COPY_TABLE = `${OWN_DATABASE}.main.${OWN_DATABASE}_copy`;

/** A query undoes the piece that is being copied, so pieces are small. This is two of DuckDB's row groups. */
const PIECE_ROWS = 245_760;
/** A query that reads more columns, as `SELECT *` does, is not worth their memory. */
const MOST_COLUMNS = 16;
/** After an amendment, the copy is made again only if this share of the log is no longer in it. */
const MOST_LOST = 1 / 8;

export interface Copy {
  /** In the table they are `c0`, `c1` and so on, and `rowid` is the row's id in the log. */
  columns: TableColumn[];
  /** It is right for this many of the first shards. */
  shards: number;
  /** More than those shards have, if a later one was amended. */
  rows: number;
  bytes: number;
  /** A new field can change what a name means. */
  logFields: number;
}

export const placeIn = ({ columns }: Copy, { field, type }: TableColumn): number =>
  columns.findIndex((column) => column.field === field && column.type === type);

/** For a brief statement that keeps the books, and must run even if the copying is being cancelled. */
const despiteInterruption = <T>(run: () => Promise<T>): Promise<T> => run().catch(run);

export class TableCopy {
  private copy: Copy | null = null;
  /** The fields of the scans that were worth copying for: all of them, and those of the last. */
  private used: string[] = [];
  private latest: string[] = [];
  /** Sets of fields that could not be copied, or left too little memory. */
  private readonly refused: string[][] = [];

  constructor(
    private readonly connection: DuckDBConnection,
    private readonly data: LogData,
    private readonly columns: LogColumns,
    private readonly room: number,
  ) {}

  get current(): Copy | null {
    return this.copy?.logFields === this.data.fields.length ? this.copy : null;
  }

  want(fields: string[]): void {
    // Where a query needs no column, as `count(*)` does not, DuckDB takes the first.
    const latest = new Set([this.columns.all[0].field, ...fields]);
    if (latest.size > MOST_COLUMNS) return;
    this.latest = [...latest];
    this.used = [...new Set([...latest, ...this.used])].slice(0, MOST_COLUMNS);
  }

  forget(shard: number): void {
    if (this.copy) this.copy.shards = Math.min(this.copy.shards, shard);
  }

  refuse({ columns }: Copy): void {
    this.refused.push(columns.map(({ field }) => field));
  }

  /** Gives the copy that there was. */
  async drop(): Promise<Copy | null> {
    const { copy } = this;
    this.copy = null;
    await despiteInterruption(() => this.connection.run(`DROP TABLE IF EXISTS ${COPY_TABLE}`)).catch(
      () => {},
    );
    return copy;
  }

  /** Copies one more piece, and says whether to go on. `check` throws if that was cancelled. */
  async grow(check: () => void): Promise<boolean> {
    const columns = this.wanted();
    if (columns.length === 0) return false;
    if (!this.canGrowTo(columns)) await this.start(columns);
    const { current: copy, data } = this;
    if (!copy || copy.shards === data.shards.length || this.isCut(copy)) return false;
    try {
      await this.append(copy);
      if (copy.bytes / copy.rows <= this.room / rowsIn(data.shards, data.shards.length)) return true;
    } catch {
      check();
      // With a new type it is worth another try. Any other fault is the next query's to report.
      if (!this.hasItsTypes(copy)) return true;
    }
    this.refuse(copy);
    await this.drop();
    return true;
  }

  private hasItsTypes(copy: Copy): boolean {
    return this.columns.all.filter((column) => placeIn(copy, column) >= 0).length === copy.columns.length;
  }

  private wanted(): TableColumn[] {
    const fits = (fields: string[]): boolean =>
      !this.refused.some((set) => set.every((field) => fields.includes(field)));
    const fields = [this.used, this.latest].find(fits) ?? [];
    return this.columns.all.filter(({ field }) => fields.includes(field));
  }

  private isCut({ rows, shards }: Copy): boolean {
    return rows > rowsIn(this.data.shards, shards);
  }

  private canGrowTo(columns: TableColumn[]): boolean {
    const { current: copy, data } = this;
    if (!copy || !this.hasItsTypes(copy) || columns.some((column) => placeIn(copy, column) < 0)) return false;
    const share = rowsIn(data.shards, copy.shards) / rowsIn(data.shards, data.shards.length);
    return !this.isCut(copy) || share > 1 - MOST_LOST;
  }

  private async start(columns: TableColumn[]): Promise<void> {
    await this.drop();
    await this.connection.run(
      `CREATE OR REPLACE TABLE ${COPY_TABLE} (${columns.map(({ type }, at) => `c${at} ${type}`)})`,
    );
    this.copy = { columns, shards: 0, rows: 0, bytes: 0, logFields: this.data.fields.length };
  }

  private async append(copy: Copy): Promise<void> {
    const { shards } = this.data;
    let end = copy.shards + 1;
    while (end < shards.length && rowsIn(shards, end) - copy.rows < PIECE_ROWS) end++;
    const names = copy.columns.map(({ name }) => quotedName(name));
    const before = await this.bytesInUse();
    await this.connection.run(
      `INSERT INTO ${COPY_TABLE} SELECT ${names} FROM ${scanOf('all_logs', copy.shards, end)}`,
    );
    Object.assign(copy, { shards: end, rows: rowsIn(shards, end) });
    copy.bytes += (await despiteInterruption(() => this.bytesInUse())) - before;
  }

  private async bytesInUse(): Promise<number> {
    const found = await this.connection.runAndReadAll(
      'SELECT system.main.sum(memory_usage_bytes) FROM system.main.duckdb_memory()',
    );
    return Number(found.value(0, 0));
  }
}
