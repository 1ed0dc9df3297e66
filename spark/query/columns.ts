import { SluiceError } from '../../core/api/errors';
import { UNABLE_ON_SPARK } from '../../core/api/spark';
import { LEVELS, STANDARD_FIELDS } from '../../core/fields/fields';
import type { Value } from '../../core/fields/fields';
import { isPatternField } from '../../core/fields/pattern';
import { isAgentField } from '../../store/field-sources';
import type { Cell } from '../client/session';
import { unmarked } from '../parsed-table';
import type { ParsedTable } from '../parsed-table';
import { literal, quoted } from '../sql-text';

/** A field in the cached table. A `marked` one is the log's own, and holds values of any kind. */
export interface Column {
  sql: string;
  kind: 'whole' | 'duration' | 'flag' | 'level' | 'text' | 'marked';
}

const KINDS: Record<string, Column['kind']> = {
  time: 'whole',
  status: 'whole',
  bytes: 'whole',
  line: 'whole',
  duration: 'duration',
  error: 'flag',
  level: 'level',
};

/** Those derived from `agent` need the join that `CachedLog.source` adds. */
export function columnOf({ fields, ownColumns }: ParsedTable, field: string): Column {
  if (STANDARD_FIELDS.has(field)) return { sql: quoted(field), kind: KINDS[field] ?? 'text' };
  const own = ownColumns.get(field);
  if (own !== undefined) return { sql: quoted(own), kind: 'marked' };
  if (isPatternField(field, fields)) throw new SluiceError('usage', UNABLE_ON_SPARK.insight);
  if (!isAgentField(field, fields) || !fields.includes('agent')) return { sql: literal(null), kind: 'text' };
  return field === 'bot'
    ? { sql: 'boolean(sluice_bot)', kind: 'flag' }
    : { sql: `sluice_${field}`, kind: 'text' };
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
