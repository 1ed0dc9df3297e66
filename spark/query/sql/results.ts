import { distinctNames } from '../../../core/api/sql';
import type { SqlColumn, SqlRow } from '../../../core/api/sql';
import type { Value } from '../../../core/fields/fields';
import { jsonText } from '../../../core/text/json-text';
import type { Cell, ResultColumn } from '../../client/session';

/** The furthest from 1970 that a `Date` can be, with room for a zone's offset. */
const LAST_INSTANT = 8.6e15;

function kindOf(type: string): SqlColumn['kind'] {
  if (/^(?:ARRAY|STRUCT|MAP|VARIANT)$/.test(type)) return 'json';
  if (/^(?:(?:TINY|SMALL|BIG)?INT|FLOAT|DOUBLE|DECIMAL)$/.test(type)) return 'number';
  return type === 'TIMESTAMP' ? 'time' : type === 'BOOLEAN' ? 'flag' : 'text';
}

export const columnsOf = (described: ResultColumn[]): SqlColumn[] =>
  distinctNames(described.map(({ name }) => name)).map((name, at) => {
    const { type } = described[at];
    return { name, type, kind: kindOf(type) };
  });

/** A query in brackets. It begins on the second line. */
export const bracketed = (query: string): string => `(\n${query}\n)`;

/** The query, with each column in turn, as its own names may be alike. */
export function eachColumn(
  query: string,
  count: number,
  select: (column: string, at: number) => string,
): string {
  const names = Array.from({ length: count }, (_, at) => `c${at}`);
  return `SELECT ${names.map(select).join(', ')} FROM ${bracketed(query)} AS result(${names.join(', ')})`;
}

/** The query, with Spark writing out the values that JSON has no form for. Its first line is one longer. */
export function readable(query: string, columns: SqlColumn[]): string {
  return eachColumn(query, columns.length, (column, at) => {
    const { kind, type } = columns[at];
    if (kind === 'json')
      return `to_json(${column}, map('ignoreNullFields', 'false', 'timeZone', 'UTC')) AS ${column}`;
    if (type === 'BINARY') return `hex(${column}) AS ${column}`;
    // A float would gain digits on its way into a double.
    if (type === 'FLOAT') return `double(string(${column})) AS ${column}`;
    return kind === 'text' ? `string(${column}) AS ${column}` : column;
  });
}

/** As JSON can hold it, with no digit lost. */
function plain(cell: Cell, { kind }: SqlColumn): Value {
  if (typeof cell === 'bigint') return String(cell);
  if (typeof cell === 'number')
    return Number.isFinite(cell) && (kind !== 'time' || Math.abs(cell) <= LAST_INSTANT) ? cell : String(cell);
  if (cell === null || typeof cell === 'boolean') return cell;
  if (typeof cell === 'object') return jsonText(cell);
  // JSON from Spark leaves alone some characters that a terminal would obey.
  return kind === 'json' ? cell.replace(/[^ -~]/gu, (character) => jsonText(character).slice(1, -1)) : cell;
}

export const sqlRow = (cells: Cell[], columns: SqlColumn[]): SqlRow =>
  columns.map((column, at) => plain(cells[at], column));
