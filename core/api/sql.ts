import { derivableFrom, STANDARD_FIELDS } from '../fields/fields';
import type { Value } from '../fields/fields';
import type { Query } from './queries';

/** `logs` holds the rows of the filter, and `all_logs` every row. */
export const SQL_TABLES = ['logs', 'all_logs'] as const;

export type SqlDialect = 'duckdb' | 'spark';

export interface SqlQuery extends Query {
  /** One or more statements. The last gives the result. */
  text: string;
  /** Decides where days begin, and how a time without a zone is read. */
  zone: string;
}

export interface SqlColumn {
  name: string;
  /** The database's name for the type. */
  type: string;
  /** A `time` is milliseconds since 1970, `json` is JSON text, and a `number` too long for a double is a string. */
  kind: 'number' | 'time' | 'flag' | 'text' | 'json';
}

export interface SqlResult {
  /** Names the result until the log's next one. */
  id: number;
  /** None after a statement that gives no rows, such as `CREATE VIEW`. */
  columns: SqlColumn[];
  /** How many rows are held. With `more`, only an export has the rest. */
  rows: number;
  more: boolean;
  /** The last statement, if it only reads, and so can be run again. */
  repeatable: string | null;
  /** The columns of the user's own tables and views. */
  tables: Record<string, string[]>;
  warning: string | null;
}

export interface SqlMistake {
  message: string;
  /** Where in the text it lies. */
  from: number;
  to: number;
}

export type SqlAnswer = { result: SqlResult } | { mistake: SqlMistake };

export interface SqlPageQuery {
  result: number;
  offset: number;
  limit: number;
  /** Longer text is cut. Default: none is. */
  longest?: number;
}

export type SqlRow = Value[];

export const quotedName = (name: string): string => `"${name.replaceAll('"', '""')}"`;
export const quotedText = (text: string): string => `'${text.replaceAll("'", "''")}'`;

/** SQL ignores the case of names, so one that is taken gets `_2`, `_3` and so on. */
export function distinctNames(names: readonly string[]): string[] {
  const wanted = new Set(names.map((name) => name.toLowerCase()));
  const taken = new Set<string>();
  return names.map((name) => {
    const stem = name.replaceAll('\0', '') || '_';
    const isFree = (other: string): boolean =>
      !taken.has(other.toLowerCase()) && (other === name || !wanted.has(other.toLowerCase()));
    let free = stem;
    for (let count = 2; !isFree(free); count++) free = `${stem}_${count}`;
    taken.add(free.toLowerCase());
    return free;
  });
}

/** The columns of both tables. Every standard field is there, so that one query fits any log. */
export function sqlFields(logFields: readonly string[]): { field: string; name: string }[] {
  const fields = [...new Set([...STANDARD_FIELDS.keys(), ...logFields, ...derivableFrom(logFields)])];
  return distinctNames(fields).map((name, at) => ({ field: fields[at], name }));
}
