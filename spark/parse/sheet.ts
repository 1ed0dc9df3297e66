import { literal } from '../sql-text';

/** A Spark SQL expression. */
export type Sql = string;

const CELL = /\bcell_(\d+)\b/g;

/** Expressions that build on each other, each worked out once a row. They become nested SELECTs. */
export class Sheet {
  private readonly cells: { sql: Sql; depth: number }[] = [];
  private readonly names = new Map<Sql, Sql>();

  /** Gives a name that later expressions can use in its place. */
  let(sql: Sql): Sql {
    if (/^\w+$/.test(sql)) return sql;
    const known = this.names.get(sql);
    if (known) return known;
    const used = [...sql.matchAll(CELL)].map(([, number]) => this.cells[+number]?.depth ?? 0);
    const name = `cell_${this.cells.push({ sql, depth: Math.max(0, ...used) + 1 }) - 1}`;
    this.names.set(sql, name);
    return name;
  }

  select(columns: Sql[], source: string): string {
    let from = source;
    for (let depth = 1; ; depth++) {
      const level = this.cells.flatMap((cell, at) =>
        cell.depth === depth ? `${cell.sql} AS cell_${at}` : [],
      );
      if (level.length === 0) return `SELECT ${columns.join(',\n')}\nFROM ${from}`;
      from = `(SELECT *, ${level.join(',\n')}\nFROM ${from})`;
    }
  }
}

/** The pattern is in Java's dialect. */
export const matches = (text: Sql, pattern: string): Sql => `(${text} RLIKE ${literal(pattern)})`;
export const matchesWhole = (text: Sql, pattern: string): Sql => matches(text, `\\A(?:${pattern})\\z`);

const joined = (conditions: Sql[], word: string, neutral: Sql): Sql => {
  const rest = [...new Set(conditions)].filter((condition) => condition !== neutral);
  // Spark's parser and analyser recurse once for each link of a chain.
  if (rest.length > 8) {
    const halves = [rest.slice(0, rest.length >> 1), rest.slice(rest.length >> 1)];
    return `(${halves.map((half) => joined(half, word, neutral)).join(word)})`;
  }
  return rest.length > 1 ? `(${rest.join(word)})` : (rest[0] ?? neutral);
};
export const anyOf = (...conditions: Sql[]): Sql => joined(conditions, ' OR ', 'false');
export const allOf = (...conditions: Sql[]): Sql => joined(conditions, ' AND ', 'true');

export const firstOf = (values: Sql[]): Sql =>
  values.length > 1 ? `coalesce(${values.join(', ')})` : (values[0] ?? 'NULL');

/** An array as one JSON literal, which Spark parses far faster than a literal for each item. */
export const listOf = (items: unknown[], type: string): Sql =>
  `from_json(${literal(JSON.stringify(items))}, 'ARRAY<${type}>')`;

/** No clean line holds a NUL, so it can stand between the pieces of one. */
export const SEPARATOR = '\0';

/** A replacement string: the first `count` groups of a match, joined by `SEPARATOR`. */
export const groupList = (count: number): string =>
  Array.from({ length: count }, (_, at) => `$${at + 1}`).join(SEPARATOR);

export const piecesOf = (text: Sql): Sql => `split(${text}, ${literal(SEPARATOR)})`;

/** Every group of a pattern in one match, where `regexp_extract` would take one for each. All are empty if it fails. */
export function groupsOf(sheet: Sheet, text: Sql, pattern: string, count: number): Sql[] {
  const total = literal(`(?s)\\A(?:(?:${pattern})\\z|.*)`);
  const groups = sheet.let(piecesOf(`regexp_replace(${text}, ${total}, ${literal(groupList(count))})`));
  return Array.from({ length: count }, (_, at) => `get(${groups}, ${at})`);
}
