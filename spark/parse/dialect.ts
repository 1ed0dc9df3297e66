import type { FormatChoice } from '../../formats/choice';
import type { Entry } from '../../formats/entry';
import type { Environment } from '../../formats/format';
import { listOf, Sheet } from './sheet';
import type { Sql } from './sheet';
import type { SqlClock } from './times';

/** How a stretch of lines is read: its file's format, and what the directives above it have said. */
export interface Layout {
  choice: FormatChoice;
  context: string;
}

/** A line of the log, with the number of its layout. */
export interface Sample {
  layout: number;
  line: string;
  /** How many lines it stands for. */
  count: number;
}

export type EntryField = Exclude<
  keyof Entry,
  'offset' | 'repaired' | 'extra' | 'keep' | 'note' | 'notes' | 'found' | 'repair'
>;

/** One of the log's own columns, as the rows of a recipe have it. */
export interface OwnColumn {
  name: string;
  /** Whether the log has the column even if no row gives it a value. */
  always: boolean;
}

/** An `Entry` in SQL. The columns `raw`, `layout` and `modified` are there to build on. */
export class SqlEntry {
  readonly sheet = new Sheet();
  readonly clock: SqlClock;
  /** A field or column takes the first of its expressions that is not null. */
  readonly fields = new Map<EntryField, Sql[]>();
  readonly own = new Map<string, Sql[]>();
  /** Where any of these is true, SQL might misread the line, so it falls back to Sluice's own reader. */
  readonly fallbacks: Sql[] = [];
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

  /** Adds a value to one of the log's own columns. It must carry its type prefix: see `marked`. */
  keep(name: string, value: Sql): void {
    this.own.set(name, [...(this.own.get(name) ?? []), value]);
  }

  fallBackIf(condition: Sql): void {
    this.fallbacks.push(condition);
  }

  /** Looks up a constant by the line's recipe. `values` has one for each recipe. */
  byRecipe(values: (number | boolean | string | null)[], type: 'INT' | 'BIGINT' | 'BOOLEAN' | 'STRING'): Sql {
    if (type !== 'STRING' && values.every((value) => value === values[0]))
      return type === 'BOOLEAN' ? String(values[0] ?? false) : `CAST(${values[0] ?? 'NULL'} AS ${type})`;
    return this.sheet.let(`get(${listOf(values, type)}, ${this.recipe})`);
  }

  /** Picks the recipe by the line's shape. The search is linear, so list the commonest shapes first. */
  chooseRecipe(shape: Sql, shapes: string[]): void {
    this.recipe = this.sheet.let(`int(nullif(array_position(${listOf(shapes, 'STRING')}, ${shape}), 0) - 1)`);
  }
}

/**
 * Reads one family of formats in SQL, for one round. Sluice's own reader parses a sample line. That gives a
 * recipe: where each field lies in every line of the same shape.
 */
export interface Dialect {
  /** Whether a later round can learn new recipes from samples of the unread lines. */
  learnsLater: boolean;
  /** A line's shape. Lines of one shape need only one sample. */
  shapeOf(sheet: Sheet): Sql;
  /** Samples come commonest first. One that gives no recipe is skipped. */
  learn(sample: Sample): void;
  /** Each recipe's own columns. With no recipe, there is nothing to compile. */
  recipeColumns(): OwnColumn[][];
  compile(entry: SqlEntry): void;
}

export interface DialectSetup {
  /** By number; null for a layout of another family. */
  layouts: (Layout | null)[];
  environment: Environment;
  /** The log has so few lines that all of them could be handed back. */
  isSmall: boolean;
  /** The first round reads the whole log, and each later one what those before it left. */
  isFirstRound: boolean;
  /** The recipes of every round so far. They have failed on the remaining lines, so they are not tried again. */
  known: Set<string>;
}
