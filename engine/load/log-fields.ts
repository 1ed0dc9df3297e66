import { standardFieldsOf } from '../../core/fields/fields';
import { fieldBehind } from '../../core/fields/names';
import { bitOf } from '../../store/field-bits';
import { MAX_COLUMNS } from '../../store/limits';

/** The fields and columns that a log has shown so far, and which files have each column. */
export class LogFields {
  /** Replaced when it changes. */
  names: string[] = [];
  aliases: Record<string, string> = {};
  hasTooMany = false;
  private has = 0;
  /** The indexes of the files that have each column. */
  private readonly columns = new Map<string, Set<number>>();

  addAliases(aliases: Record<string, string>): void {
    this.aliases = { ...aliases, ...this.aliases };
  }

  /** True if a name that stood for a field in the file is now a column of its own. */
  add(file: number, has: number, columns: string[]): boolean {
    const isNew = this.names.length === 0 || (has & ~this.has) !== 0;
    const known = this.columns.size;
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
    if (isNew || this.columns.size > known)
      this.names = [...standardFieldsOf((field) => (this.has & bitOf(field)) !== 0), ...this.columns.keys()];
    return changesMeaning;
  }

  /** For each column whose name stands for a field elsewhere, the files that have it. */
  get owners(): Map<string, Set<number>> {
    return new Map([...this.columns].filter(([name]) => fieldBehind(name, this) !== null));
  }
}
