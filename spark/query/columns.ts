import { SluiceError } from '../../core/api/errors';
import { UNABLE_ON_SPARK } from '../../core/api/spark';
import { declaredField, derivationOf, OPTIONAL_DERIVED, STANDARD_FIELDS } from '../../core/fields/fields';
import type { FieldType, Value } from '../../core/fields/fields';
import { LEVELS } from '../../core/fields/levels';
import { fieldBehind } from '../../core/fields/names';
import { isPatternField } from '../../core/fields/pattern';
import type { Cell } from '../client/session';
import { unmarked } from '../parsed-table';
import type { ParsedTable } from '../parsed-table';
import { literal, quoted } from '../sql-text';
import { joinedColumn } from './derived-join';

/** A field in the cached table. A `marked` one is the log's own, and holds values of any kind. */
export interface Column {
  sql: string;
  kind: 'whole' | 'duration' | 'flag' | 'level' | 'text' | 'marked';
}

const KINDS: Record<FieldType, Column['kind']> = {
  time: 'whole',
  status: 'whole',
  bytes: 'whole',
  number: 'whole',
  duration: 'duration',
  flag: 'flag',
  level: 'level',
  text: 'text',
  any: 'marked',
};

/** The field that a name is derived from in some file, for which `CachedLog.source` adds a join; or null. */
export function joinedFrom({ fields, ownColumns, owners }: ParsedTable, name: string): string | null {
  const from = OPTIONAL_DERIVED.includes(name) ? derivationOf(name)?.from : undefined;
  return from && fields.includes(from) && (!ownColumns.has(name) || owners.has(name)) ? from : null;
}

/** Whether a row's file has a column of this name. */
export function hasColumn({ owners }: ParsedTable, name: string): string {
  const files = owners.get(name);
  return files ? `file IN (${[...files, ''].map(literal).join(', ')})` : 'true';
}

function declaredColumn(table: ParsedTable, field: string): Column {
  const kind = KINDS[declaredField(field)?.type ?? 'text'];
  if (STANDARD_FIELDS.has(field)) return { sql: quoted(field), kind };
  if (!joinedFrom(table, field)) return { sql: literal(null), kind: 'text' };
  const type = { flag: 'boolean', whole: 'bigint', duration: 'double' }[kind as string];
  return { sql: type ? `${type}(${joinedColumn(field)})` : joinedColumn(field), kind };
}

export function columnOf(table: ParsedTable, name: string): Column {
  if (isPatternField(name, table.fields)) throw new SluiceError('usage', UNABLE_ON_SPARK.insight);
  const own = table.ownColumns.get(name);
  if (own === undefined) return declaredColumn(table, name);
  if (!table.owners.has(name)) return { sql: quoted(own), kind: 'marked' };
  const other = declaredColumn(table, fieldBehind(name, table) ?? name);
  const mark = { flag: 'f', whole: 'n', duration: 'n' }[other.kind as string] ?? 't';
  return {
    sql: `IF(${hasColumn(table, name)}, ${quoted(own)}, concat('${mark}', ${textOf(other)}))`,
    kind: 'marked',
  };
}

export function valueOf({ kind }: Column, cell: Cell): Value {
  if (kind === 'marked') return unmarked(cell as string | null);
  return typeof cell === 'bigint' ? Number(cell) : (cell as Value);
}

export const matches = (text: string, pattern: string): string => `(${text} RLIKE ${literal(pattern)})`;

/** As JavaScript would write the value. */
export function textOf({ sql, kind }: Column): string {
  if (kind === 'marked') return `substring(${sql}, 2)`;
  // Durations are rounded to a nanosecond.
  if (kind === 'duration')
    return `regexp_replace(string(CAST(${sql} AS DECIMAL(38, 6))), ${literal(String.raw`\.?0+\z`)}, '')`;
  return kind === 'whole' || kind === 'flag' ? `string(${sql})` : sql;
}

/** Null unless the value is a number, or text that plainly spells one. */
export function numberOf(column: Column): string {
  const { sql, kind } = column;
  if (kind === 'whole' || kind === 'duration') return sql;
  const text = textOf(column);
  const isSpelt = matches(text, String.raw`\A-?\d+(?:\.\d+)?\z`);
  return `IF(${kind === 'marked' ? `startswith(${sql}, 'n') OR ` : ''}${isSpelt}, double(${text}), NULL)`;
}

export const levelRank = (level: string): string =>
  `CASE ${level} ${LEVELS.map((name, rank) => `WHEN '${name}' THEN ${rank}`).join(' ')} END`;

/**
 * Spark orders text by its UTF-8 and JavaScript by its UTF-16, which puts U+E000 to U+FFFF after the emoji. So
 * the two bytes with which those begin are moved to the end.
 */
export const inCodeUnitOrder = (text: string): string =>
  `replace(replace(${text}, X'EE', X'F5'), X'EF', X'F6')`;

/** What to sort by for the order of `compareValues`. All are null for a missing value. */
export function sortKeysOf(column: Column): string[] {
  const { sql, kind } = column;
  if (kind === 'level') return [levelRank(sql)];
  if (kind === 'text') return [inCodeUnitOrder(sql)];
  if (kind !== 'marked') return [sql];
  // The marks of flags, numbers and text are in that order themselves.
  const isNumber = `startswith(${sql}, 'n')`;
  return [
    `IF(${isNumber}, 'n', ${inCodeUnitOrder(sql)})`,
    `IF(${isNumber}, double(${textOf(column)}), NULL)`,
  ];
}
