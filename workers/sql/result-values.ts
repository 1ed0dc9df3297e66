import type { DuckDBResult, DuckDBValue } from '@duckdb/node-api';
import { distinctNames } from '../../core/api/sql';
import type { SqlColumn, SqlRow } from '../../core/api/sql';
import type { Value } from '../../core/fields/fields';
import { jsonText } from '../../core/text/json-text';
import type { Library } from './duckdb';

function kindOf(type: string): SqlColumn['kind'] {
  if (/\]$|^(?:STRUCT|MAP)\(/.test(type)) return 'json';
  if (/^(?:U?(?:TINY|SMALL|BIG|HUGE)INT|U?INTEGER|FLOAT|DOUBLE|DECIMAL)\b/.test(type)) return 'number';
  return type === 'TIMESTAMP WITH TIME ZONE' ? 'time' : type === 'BOOLEAN' ? 'flag' : 'text';
}

export function columnsOf(result: DuckDBResult): SqlColumn[] {
  return distinctNames(result.columnNames()).map((name, at) => {
    const type = String(result.columnType(at));
    return { name, type, kind: kindOf(type) };
  });
}

/** The furthest from 1970 that a `Date` can be, with room for a zone's offset. */
const LAST_INSTANT = 8.6e15;

/** As JSON can hold it, with no digit lost. */
function plain(library: Library, value: DuckDBValue, isNested: boolean): unknown {
  const { api } = library;
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
  if (typeof value !== 'object' || value === null) return value;
  const inner = (item: DuckDBValue): unknown => plain(library, item, true);
  if (value instanceof api.DuckDBTimestampTZValue) {
    const instant = Math.floor(Number(value.micros) / 1000);
    if (Math.abs(instant) > LAST_INSTANT) return String(value);
    return isNested ? new Date(instant).toISOString() : instant;
  }
  if (value instanceof api.DuckDBDecimalValue) {
    const text = String(value);
    return text.replace(/^[-0.]+|\.|0+$/g, '').length <= 15 && Math.abs(Number(text)) < 2 ** 53
      ? Number(text)
      : text;
  }
  if (value instanceof api.DuckDBListValue || value instanceof api.DuckDBArrayValue)
    return value.items.map(inner);
  if (value instanceof api.DuckDBStructValue)
    return Object.fromEntries(Object.entries(value.entries).map(([key, item]) => [key, inner(item)]));
  if (value instanceof api.DuckDBMapValue)
    return Object.fromEntries(value.entries.map((entry) => [inner(entry.key), inner(entry.value)]));
  return String(value);
}

/** Null at the end. */
export async function nextRows(
  library: Library,
  result: DuckDBResult,
  columns: SqlColumn[],
): Promise<SqlRow[] | null> {
  const chunk = await result.fetchChunk();
  if (!chunk || chunk.rowCount === 0) return null;
  const rows = Array.from({ length: chunk.rowCount }, () => new Array<Value>(columns.length));
  columns.forEach(({ kind }, column) => {
    const vector = chunk.getColumnVector(column);
    rows.forEach((row, i) => {
      const value = plain(library, vector.getItem(i), kind !== 'time');
      row[column] = typeof value === 'object' && value !== null ? jsonText(value) : (value as Value);
    });
  });
  // Its memory would otherwise wait for the garbage collector, which does not know how much it is.
  chunk.reset();
  return rows;
}
