import type { DuckDBConnection, DuckDBResult } from '@duckdb/node-api';
import { quotedName, quotedText } from '../../core/api/sql';
import { resolveField } from '../../core/fields/names';
import { PATTERN } from '../../core/fields/pattern';
import { sqlTokens } from '../../core/sql/sql-text';
import type { LogData } from '../log-data';
import { OWN_DATABASE } from './duckdb';
import type { Library } from './duckdb';
import { LogColumns } from './log-columns';
import { LogTables } from './log-tables';
import { LogViews, NOT_COPIED } from './log-views';
import { duckErrorOf } from './mistakes';
import type { Scope, SqlSetup } from './protocol';
import type { Slices } from './slices';
import { TableCopy } from './table-copy';
import type { Copy } from './table-copy';
import { duckZone } from './time-zone';

/** A statement with one of these may depend on the types of columns that it neither names nor reads. */
const ABOUT_TYPES =
  /^(?:describe|show|summarize|columns|pragma|(?:pragma_)?table_info|duckdb_columns|prepare)$/;

/** The statement could change the copy, or begins a transaction, in which the copy could not make way. */
const endangersCopy = (text: string, verb: string): boolean =>
  verb === 'begin' || verb === 'start' || (verb !== 'select' && text.toLowerCase().includes(OWN_DATABASE));

/** Runs single statements on the log's tables. */
export class Runner {
  readonly columns: LogColumns;
  private readonly tables: LogTables;
  private readonly copy: TableCopy;
  private readonly views: LogViews;
  private zone = { key: '', name: null as string | null };

  constructor(
    private readonly library: Library,
    readonly connection: DuckDBConnection,
    private readonly data: LogData,
    private readonly slices: Slices,
    private readonly setup: SqlSetup,
  ) {
    this.columns = new LogColumns(library, data, slices);
    this.tables = new LogTables(library, connection, data, this.columns, setup.workers);
    this.copy = new TableCopy(connection, data, this.columns, setup.memoryLimit / 2);
    this.views = new LogViews(library, connection, data, this.columns);
  }

  /** The shard was replaced. */
  forget(shard: number): void {
    this.columns.forget(shard);
    this.copy.forget(shard);
  }

  /** Copies a piece of the columns in use, between queries. Says whether there is more to copy. */
  async copyMore(): Promise<boolean> {
    await this.columns.refresh();
    this.columns.hasPattern = true;
    this.tables.settlesFirst = false;
    return this.copy.grow(() => this.slices.checkCancelled());
  }

  /** Gives a warning if the zone is one that DuckDB cannot follow. */
  async enter({ selection, zone }: Scope): Promise<string | null> {
    await this.finish();
    this.tables.selection = selection;
    await this.columns.refresh();
    this.columns.hasPattern = false;
    this.views.enter(selection);
    const timed = this.data.shards.filter(({ from, to }) => from <= to);
    const from = timed.reduce((least, shard) => Math.min(least, shard.from), timed[0]?.from ?? Date.now());
    const to = timed.reduce((most, shard) => Math.max(most, shard.to), from);
    const key = [zone, from, to].join();
    if (this.zone.key !== key) this.zone = { key, name: duckZone(zone, from, to) };
    const set = (name: string): Promise<unknown> => this.connection.run(`SET TimeZone = ${quotedText(name)}`);
    if (this.zone.name && (await set(this.zone.name).catch(() => null))) return null;
    await set('UTC');
    return `SQL has no zone ${zone}, so its days and hours are in UTC. Choose a region, such as Europe/Paris, as the display zone.`;
  }

  /** Ends a result that was not read to its end, and any transaction that was left open. */
  async finish(): Promise<void> {
    await this.connection.run('ROLLBACK').catch(() => {});
  }

  /** `use` may be called again if a column's type changes under it, unless `settlesFirst` rules that out. */
  async run<T>(
    text: string,
    settlesFirst: boolean,
    use: (result: DuckDBResult, text: string) => Promise<T>,
  ): Promise<T> {
    const words = sqlTokens(text).flatMap(({ word }) => word ?? []);
    const isAboutTypes = words[0] === 'desc' || words.some((word) => ABOUT_TYPES.test(word));
    const named = this.columns.all.filter(({ name }) => isAboutTypes || words.includes(name.toLowerCase()));
    this.columns.settle(named, this.setup.workers);
    this.tables.settlesFirst = settlesFirst;
    if (endangersCopy(text, words[0])) await this.copy.drop();
    let copy = this.copy.current;
    let crowding: Copy | null = null;
    for (;;) {
      this.slices.checkCancelled();
      await this.views.prepare(text, copy, this.setup.workers);
      const { shape } = this.columns;
      this.tables.failure = null;
      this.tables.scanned.clear();
      try {
        const answer = await use(await this.connection.stream(text), text);
        if (crowding) this.copy.refuse(crowding);
        if (this.tables.scanned.size > 0)
          this.copy.want([...this.tables.scanned, ...this.views.copiedFields]);
        return answer;
      } catch (error) {
        this.slices.checkCancelled();
        const { failure } = this.tables;
        if (failure && shape === this.columns.shape) throw failure;
        if (failure || this.addsPattern(error)) continue;
        const { exception_type: type, exception_message: message } = duckErrorOf(error);
        // The copy must never be why a statement fails.
        if (copy && (type === 'Out of Memory' || message.includes(NOT_COPIED))) {
          if (type === 'Out of Memory') crowding = await this.copy.drop();
          copy = null;
          continue;
        }
        const mended = this.withFieldFor(text, error);
        if (mended === null) throw error;
        text = mended;
      }
    }
  }

  /** A result that fails part of the way just ends, and keeps its error to itself. Run whole, the query tells it. */
  async checkEnd(result: DuckDBResult, text: string): Promise<void> {
    this.slices.checkCancelled();
    if (this.tables.failure) throw this.tables.failure;
    if (result.returnType !== this.library.api.ResultReturnType.INVALID) return;
    const error = await this.connection.run(`SELECT max(hash(COLUMNS(*))) FROM (${text})`).then(
      () => 'The query failed part of the way through its rows.',
      (cause) => JSON.stringify({ ...duckErrorOf(cause), position: undefined }),
    );
    throw new Error(error);
  }

  private addsPattern(error: unknown): boolean {
    const { exception_type: type, exception_message: message } = duckErrorOf(error);
    if (this.columns.hasPattern || type !== 'Binder' || !message.toLowerCase().includes(`"${PATTERN}"`))
      return false;
    return (this.columns.hasPattern = true);
  }

  /** Another name for a field, such as `"cs-uri-stem"`, works where no column has that name. */
  private withFieldFor(text: string, error: unknown): string | null {
    const { error_subtype: subtype, name } = duckErrorOf(error);
    if (subtype !== 'COLUMN_NOT_FOUND' || !name) return null;
    const field = resolveField(name, this.data.fields, this.data.aliases);
    if (field === null || field.toLowerCase() === name.toLowerCase()) return null;
    const mended = sqlTokens(text)
      .filter(({ word }) => word === name.toLowerCase())
      .reduceRight(
        (all, token) =>
          all.slice(0, token.from) +
          quotedName(field).padEnd(token.text.length) +
          all.slice(token.from + token.text.length),
        text,
      );
    return mended === text ? null : mended;
  }
}
