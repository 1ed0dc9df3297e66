import { sqlFields } from '../../../core/api/sql';
import type { Filter } from '../../../core/filter/tree';
import type { Work } from '../../../engine/tasks/growing-cache';
import * as T from '../../../store/sql-types';
import { literal, quoted } from '../../sql-text';
import { rowsIn } from '../cached-log';
import type { CachedLog } from '../cached-log';
import { columnOf, joinedFrom, matches, textOf } from '../columns';
import type { Column } from '../columns';

const SPARK_TYPES: Partial<Record<T.SqlType, string>> = { VARCHAR: 'STRING', INTEGER: 'INT' };

/** The SQL version of `kindOf`. */
function kindSql(column: Column): string {
  const text = textOf(column);
  const whole = `try_cast(${text} AS BIGINT)`;
  const isSafe = `abs(double(${text})) <= ${Number.MAX_SAFE_INTEGER}D`;
  return `CASE left(${column.sql}, 1)
    WHEN 'f' THEN ${T.FLAG}
    WHEN 'n' THEN IF(${whole} IS NOT NULL AND ${isSafe}, ${T.WHOLE}, ${T.FRACTION})
    WHEN 't' THEN IF(${matches(text, String.raw`\A-?[1-9]\d{15,18}\z`)} AND ${whole} IS NOT NULL AND NOT ${isSafe}, ${T.LONG}, ${T.TEXT})
    END`;
}

/** The type of each of the log's own columns, by all its values. */
async function ownTypes(log: CachedLog, work: Work): Promise<Map<string, T.SqlType>> {
  const fields = [...log.table.ownColumns.keys()];
  if (fields.length === 0) return new Map();
  const kinds = fields.map((field) => `bit_or(${kindSql(columnOf(log.table, field))})`);
  const [found] = (
    await log.session.query(
      `SELECT ${kinds.join(', ')} ${rowsIn(await log.source(null, fields, work))}`,
      work,
    )
  ).rows;
  return new Map(fields.map((field, at) => [field, T.typeFor(Number(found[at]))]));
}

export interface NamedField {
  field: string;
  name: string;
}

/**
 * A query for a filter's rows, with the types that SQL shows. Without `hasDerived`, the optional derived fields
 * are null, which spares finding them.
 */
export async function typedRows(
  log: CachedLog,
  filter: Filter | null | undefined,
  work: Work,
  {
    columns = sqlFields(log.table.fields),
    hasDerived = true,
  }: { columns?: NamedField[]; hasDerived?: boolean },
): Promise<string> {
  const { table } = log;
  const types = await log.once.get('types', work, (shared) => ownTypes(log, shared));
  const typed = ({ field, name }: NamedField): string => {
    const column = columnOf(table, field);
    const type = types.get(field) ?? T.fixedType(field, table.fields) ?? 'VARCHAR';
    const isSpared = !hasDerived && joinedFrom(table, field) !== null;
    const value = isSpared ? literal(null) : column.kind === 'marked' ? textOf(column) : column.sql;
    return `${field === 'time' ? `timestamp_millis(${value})` : `CAST(${value} AS ${SPARK_TYPES[type] ?? type})`} AS ${quoted(name)}`;
  };
  const derived = hasDerived ? columns.map(({ field }) => field) : [];
  return `SELECT ${columns.map(typed).join(', ')} ${rowsIn(await log.source(filter, derived, work))}`;
}
