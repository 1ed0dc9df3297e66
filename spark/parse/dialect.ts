import type { FormatChoice } from '../../formats/choose';
import type { Entry } from '../../formats/entry';
import type { Environment } from '../../formats/format';
import { listOf, Sheet } from './sheet';
import type { Sql } from './sheet';
import type { Clock } from './times';

/** How a stretch of lines is read: its file's format, and what the directives above it have said. */
export interface Layout {
  choice: FormatChoice;
  context: string;
}

/** A line of the log, with the number of its layout. */
export interface Specimen {
  layout: number;
  line: string;
  /** How many lines it stands for. */
  count: number;
}

export type EntryField = Exclude<keyof Entry, 'offset' | 'repaired' | 'extra' | 'keep'>;

/** One of the log's own columns, as the rows of a recipe have it. */
export interface OwnColumn {
  name: string;
  /** Whether the log has the column even if no row gives it a value. */
  always: boolean;
}

/** An `Entry` in SQL. The columns `raw`, `layout` and `modified` are there to build on. */
export class SqlEntry {
  readonly sheet = new Sheet();
  readonly clock: Clock;
  /** A field or column takes the first of its expressions that is not null. */
  readonly fields = new Map<EntryField, Sql[]>();
  readonly own = new Map<string, Sql[]>();
  /** Where any of these is true, SQL might not read the line as Sluice does. */
  readonly doubts: Sql[] = [];
  parse: Sql = "'ok'";
  /** The number of the recipe that reads the line; null if none does. */
  recipe: Sql = '0';

  constructor(logZone: string) {
    this.clock = { logZone, modified: 'modified' };
  }

  set(fields: Partial<Record<EntryField, Sql>>): void {
    for (const [field, sql] of Object.entries(fields) as [EntryField, Sql][])
      this.fields.set(field, [...(this.fields.get(field) ?? []), sql]);
  }

  /** `value` is marked with its kind. */
  keep(name: string, value: Sql): void {
    this.own.set(name, [...(this.own.get(name) ?? []), value]);
  }

  doubt(condition: Sql): void {
    this.doubts.push(condition);
  }

  /** Something that each recipe says in its own way. */
  byRecipe(values: (number | boolean | string | null)[], type: 'INT' | 'BIGINT' | 'BOOLEAN' | 'STRING'): Sql {
    if (type !== 'STRING' && values.every((value) => value === values[0]))
      return type === 'BOOLEAN' ? String(values[0] ?? false) : `CAST(${values[0] ?? 'NULL'} AS ${type})`;
    return this.sheet.let(`get(${listOf(values, type)}, ${this.recipe})`);
  }

  /** Picks the recipe by the line's shape, which is best given commonest first. */
  chooseRecipe(shape: Sql, shapes: string[]): void {
    this.recipe = this.sheet.let(`int(nullif(array_position(${listOf(shapes, 'STRING')}, ${shape}), 0) - 1)`);
  }
}

/**
 * Reads one family of formats in SQL, for one round. Sluice's own reader takes a specimen apart, which gives a
 * recipe for every line of the same shape.
 */
export interface Dialect {
  /** Whether specimens of the lines that a round has left can teach it anything. */
  learnsLater: boolean;
  /** Lines that agree in this are worth no more than one specimen. */
  shapeOf(sheet: Sheet): Sql;
  /** Specimens come commonest first. One that cannot be made a recipe is passed over. */
  learn(specimen: Specimen): void;
  /** Each recipe's own columns. With no recipe, there is nothing to compile. */
  recipeColumns(): OwnColumn[][];
  compile(entry: SqlEntry): void;
}

export interface DialectSetup {
  /** By number; null for a layout of another family. */
  layouts: (Layout | null)[];
  environment: Environment;
  /** The first round reads the whole log, and each later one what those before it left. */
  isFirstRound: boolean;
  /** The recipes of every round so far. To try one again would be in vain. */
  known: Set<string>;
}
