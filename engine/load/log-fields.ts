import { fieldsFrom, standardFieldsOf } from '../../core/fields/fields';
import { fieldBehind } from '../../core/fields/names';
import { bitOf } from '../../store/field-bits';
import { MAX_COLUMNS } from '../../store/limits';
import type { ShardNames } from '../../workers/parse/row-writer';

const LOG_FIELDS = fieldsFrom('log');

/** The fields and columns that a log has shown so far, and which files have each column. */
export class LogFields {
  /** Replaced when it changes. */
  names: string[] = [];
  aliases: Record<string, string> = {};
  hasTooMany = false;
  private has = 0;
  /** The fields and columns that some row gave outright. */
  private readonly direct = new Set<string>();
  /** The indexes of the files that have each column. */
  private readonly columns = new Map<string, Set<number>>();

  addAliases(aliases: Record<string, string>): void {
    this.aliases = { ...aliases, ...this.aliases };
  }

  /** True if a name that stood for a field in the file is now a column of its own. */
  add(file: number, has: number, { columns, found }: ShardNames): boolean {
    const known = `${this.has} ${this.columns.size} ${this.direct.size}`;
    let changesMeaning = false;
    this.has |= has;
    for (const name of columns) {
      if (!this.columns.has(name) && this.columns.size < MAX_COLUMNS) this.columns.set(name, new Set());
      const owners = this.columns.get(name);
      if (!owners) this.hasTooMany = true;
      else if (!owners.has(file)) {
        owners.add(file);
        changesMeaning ||= fieldBehind(name, this) !== null;
      }
    }
    const fields = LOG_FIELDS.filter((field) => has & bitOf(field));
    for (const name of [...fields, ...columns])
      if (!found.includes(name) && this.direct.size < 2 * MAX_COLUMNS) this.direct.add(name);
    if (this.names.length === 0 || known !== `${this.has} ${this.columns.size} ${this.direct.size}`)
      this.names = this.list();
    return changesMeaning;
  }

  /** What was inferred or found inside messages comes last, so that scripts find the other columns where they were. */
  private list(): string[] {
    const { direct, columns } = this;
    const first = [
      ...standardFieldsOf((field) => direct.has(field)),
      ...[...direct].filter((name) => columns.has(name)),
    ];
    return [
      ...new Set([
        ...first,
        ...standardFieldsOf((field) => (this.has & bitOf(field)) !== 0),
        ...columns.keys(),
      ]),
    ];
  }

  /** For each column whose name stands for a field elsewhere, the files that have it. */
  get owners(): Map<string, Set<number>> {
    return new Map([...this.columns].filter(([name]) => fieldBehind(name, this) !== null));
  }
}
