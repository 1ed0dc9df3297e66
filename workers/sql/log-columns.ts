import { SluiceError } from '../../core/api/errors';
import { distinctNames, sqlFields } from '../../core/api/sql';
import { deriveFrom, OPTIONAL_DERIVED } from '../../core/fields/fields';
import type { Value } from '../../core/fields/fields';
import { derivationIn } from '../../core/fields/names';
import { isPatternField, PATTERN } from '../../core/fields/pattern';
import { Dictionary } from '../../store/dictionary';
import { fieldToBuild } from '../../store/field-sources';
import { fixedType, kindOf, TEXT, typeFor } from '../../store/sql-types';
import type { SqlType } from '../../store/sql-types';
import { columnOf } from '../columns/column';
import type { Column } from '../columns/column-kinds';
import type { LogData, ShardView } from '../log-data';
import { Cells, numberWriter, textWriter } from './cells';
import type { Writer } from './cells';
import type { Library } from './duckdb';
import type { Slice, Slices } from './slices';

export interface TableColumn {
  field: string;
  name: string;
  type: SqlType;
}

/**
 * The log's fields as SQL columns. The type of a log's own column is known only when all of it has been read,
 * which most queries never need. So it has the type of the values seen so far, and a query that meets a value
 * of another kind is started again.
 */
export class LogColumns {
  /** `pattern` is slow to work out, so it is a column only for a statement that needs it. */
  hasPattern = false;
  private readonly seen = new Map<string, { kinds: number; shards: Set<number> }>();
  private readonly indexed = new Map<string, Column>();
  private readonly indexedCells = new Map<string, Cells>();
  /** Keeps alive the text that the running query points to. */
  private readonly inUse = new Set<Cells>();

  constructor(
    private readonly library: Library,
    private readonly data: LogData,
    private readonly slices: Slices,
  ) {}

  /** Catches up with the log, between queries. */
  async refresh(): Promise<void> {
    const { data } = this;
    this.inUse.clear();
    this.indexed.clear();
    await data.prepare(OPTIONAL_DERIVED);
    for (const { field } of sqlFields(data.fields)) {
      const column = await columnOf(data, field, new Map());
      if (column) this.indexed.set(field, column);
    }
  }

  forget(shard: number): void {
    this.slices.forget(shard);
    for (const { shards } of this.seen.values()) shards.delete(shard);
  }

  get all(): TableColumn[] {
    const columns = sqlFields(this.data.fields);
    if (this.hasPattern && isPatternField(PATTERN, this.data.fields)) {
      const names = distinctNames([...columns.map(({ name }) => name), PATTERN]);
      columns.push({ field: PATTERN, name: names[columns.length] });
    }
    return columns.map((column) => ({ ...column, type: this.typeOf(column.field) }));
  }

  /** Changes when a column or its type does. */
  get shape(): string {
    return this.all.map(({ type }) => type).join();
  }

  /** Reads all of these columns, where that is needed to be sure of their types. */
  settle(columns: TableColumn[], ahead: number): void {
    const { shards, fields } = this.data;
    const own = columns.map(({ field }) => field).filter((field) => !fixedType(field, fields));
    const openIn = (shard: number): string[] =>
      own.filter((field) => shard < shards.length && this.isOpen(field, shard));
    for (let shard = 0; shard < shards.length; shard++) {
      for (let next = shard; next <= shard + ahead; next++) this.slices.expect(openIn(next), next);
      for (const field of openIn(shard)) this.slice(field, shard);
    }
  }

  expect(columns: TableColumn[], shard: number): void {
    this.slices.expect(this.basesOf(columns), shard);
  }

  writers(columns: TableColumn[], shard: ShardView): Writer[] {
    const slices = new Map(this.basesOf(columns).map((base) => [base, this.slice(base, shard.index)]));
    this.checkTypes(columns);
    return columns.map((column) => {
      const indexed = this.indexed.get(column.field);
      if (!indexed) return this.sliceWriter(column, slices.get(this.baseOf(column.field)) as Slice);
      if ('numbers' in indexed) return numberWriter(this.library, column.type, indexed.numbers(shard));
      return this.cellsIn(this.indexedCells, column).writer(indexed.codes(shard), indexed);
    });
  }

  checkTypes(columns: TableColumn[]): void {
    const changed = columns.find(({ field, type }) => type !== this.typeOf(field));
    if (changed)
      throw new SluiceError('usage', `The type of "${changed.name}" has changed. Run the query again.`);
  }

  /** The fields that must be read from the text for these columns. */
  private basesOf(columns: TableColumn[]): string[] {
    return [...new Set(columns.flatMap(({ field }) => (this.indexed.has(field) ? [] : this.baseOf(field))))];
  }

  private baseOf(field: string): string {
    return fieldToBuild(field, this.data.fields) ?? field;
  }

  private typeOf(field: string): SqlType {
    return fixedType(field, this.data.fields) ?? typeFor(this.seen.get(field)?.kinds ?? 0);
  }

  /** Whether the shard could still change the type of a log's own column. */
  private isOpen(field: string, shard: number): boolean {
    const seen = this.seen.get(field);
    return !seen || !(seen.kinds & TEXT || seen.shards.has(shard));
  }

  private slice(field: string, shard: number): Slice {
    const slice = this.slices.take(field, shard);
    if (fixedType(field, this.data.fields) || !this.isOpen(field, shard)) return slice;
    const seen = this.seen.get(field) ?? { kinds: 0, shards: new Set() };
    const dictionary = new Dictionary(slice.dictionary);
    for (let id = 1; id < dictionary.size && !(seen.kinds & TEXT); id++)
      seen.kinds |= kindOf(dictionary.value(id));
    seen.shards.add(shard);
    this.seen.set(field, seen);
    return slice;
  }

  private sliceWriter(column: TableColumn, slice: Slice): Writer {
    const dictionary = new Dictionary(slice.dictionary);
    const derivation = derivationIn(column.field, this.data.fields);
    const value = (code: number): Value =>
      derivation ? deriveFrom(derivation, dictionary.value(code)) : dictionary.value(code);
    if (column.type === 'VARCHAR' && !slice.isKept && dictionary.size * 32 > slice.ids.length)
      return textWriter(this.library, slice.ids, value);
    const cells = this.cellsIn(slice.cells, column);
    if (column.type === 'VARCHAR') this.inUse.add(cells);
    return cells.writer(slice.ids, { size: dictionary.size, value });
  }

  private cellsIn(known: Map<string, Cells>, { field, type }: TableColumn): Cells {
    const key = `${type} ${field}`;
    const cells = known.get(key) ?? new Cells(this.library, type);
    known.set(key, cells);
    return cells;
  }
}
