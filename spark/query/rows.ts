import type { Page, PageQuery, Row } from '../../core/api/queries';
import {
  declaredField,
  derivableFrom,
  derivationOf,
  deriveFrom,
  loadDerivations,
  STANDARD_FIELDS,
} from '../../core/fields/fields';
import type { Value } from '../../core/fields/fields';
import { LONGEST_ALONE, LONGEST_IN_PAGE, MOST_PAGE_ROWS, noSuchRow } from '../../engine/query/query-rules';
import type { Work } from '../../engine/tasks/growing-cache';
import type { Cell } from '../client/session';
import { quoted } from '../sql-text';
import type { CachedLog } from './cached-log';
import { columnOf, hasColumn, joinedFrom, valueOf } from './columns';
import type { Column } from './columns';
import { numeral, some } from './expressions';
import { rowListing } from './row-order';
import { together } from './shared-work';

const MOST_RANGES = 256;
/** Rows as near as this are likely to be in one cached batch. */
const NEAR_IDS = 5000;

/** Spark skips cached batches by ranges but not by a long list, so this gives both. */
function amongIds(ids: number[]): string {
  const sorted = [...ids].sort((a, b) => a - b);
  const gaps = sorted.slice(1).map((id, at) => id - sorted[at]);
  const widest = Math.max(NEAR_IDS, [...gaps].sort((a, b) => b - a)[MOST_RANGES - 1] ?? 0);
  const ranges = [];
  for (let first = 0, last = 0; last < sorted.length; last++) {
    if (gaps[last] <= widest) continue;
    ranges.push(`(id >= ${numeral(sorted[first])} AND id <= ${numeral(sorted[last])})`);
    first = last + 1;
  }
  return `${some(ranges)} AND id IN (${sorted.map(numeral).join(', ')})`;
}

/** Begins a cell that holds the value to derive from. Those of the log's own columns have other marks. */
const TO_DERIVE = 'd';

/** How to select some fields, and read their values. Derived ones are worked out here, and need no join. */
export async function fieldReader(
  { table }: CachedLog,
  fields: string[],
): Promise<{ columns: Column[]; read(cells: Cell[]): Value[] }> {
  const derivations = fields.map((field) => (joinedFrom(table, field) ? derivationOf(field) : null));
  await loadDerivations(fields.filter((_, at) => derivations[at]));
  const columns = fields.map((field, at): Column => {
    if (!derivations[at]) return columnOf(table, field);
    const from = `concat('${TO_DERIVE}', ${quoted(derivations[at].from)})`;
    const own = table.ownColumns.get(field);
    return { sql: own ? `IF(${hasColumn(table, field)}, ${quoted(own)}, ${from})` : from, kind: 'marked' };
  });
  const read = (cells: Cell[]): Value[] =>
    cells
      .slice(0, columns.length)
      .map((cell, at) =>
        derivations[at] && typeof cell === 'string' && cell[0] === TO_DERIVE
          ? deriveFrom(derivations[at], cell.slice(1))
          : valueOf(columns[at], cell),
      );
  return { columns, read };
}

/** Rows for display, in the order given, with text and values cut to `longest` characters. */
async function displayRows(log: CachedLog, ids: number[], longest: number, work: Work): Promise<Row[]> {
  if (ids.length === 0) return [];
  const { table } = log;
  const fields = [
    ...new Set([...STANDARD_FIELDS.keys(), ...derivableFrom(table.fields), ...table.ownColumns.keys()]),
  ];
  const { columns, read } = await fieldReader(log, fields);
  // A row shows a field once, and not again under another file's name for it.
  for (const [name, own] of table.ownColumns)
    if (!declaredField(name)) columns[fields.indexOf(name)].sql = quoted(own);
  const shortened = [...columns, { sql: 'raw', kind: 'text' }].map(({ sql, kind }) =>
    kind === 'text' || kind === 'marked' ? `left(${sql}, ${longest + 1})` : sql,
  );
  const { rows } = await log.session.query(
    `SELECT ${shortened.join(', ')}, id FROM ${log.whole} WHERE ${amongIds(ids)}`,
    work,
  );
  const found = new Map(rows.map((cells) => [cells.at(-1), cells]));
  return ids.flatMap((id) => {
    const cells = found.get(id);
    if (!cells) return [];
    const raw = cells.at(-2) as string;
    const values = read(cells).flatMap((value, at) =>
      value === null ? [] : [[fields[at], typeof value === 'string' ? value.slice(0, longest) : value]],
    );
    return {
      id,
      fields: Object.fromEntries(values),
      raw: raw.slice(0, longest),
      ...(raw.length > longest && { cut: true }),
    };
  });
}

export async function pageOf(log: CachedLog, query: PageQuery, work: Work): Promise<Page> {
  const listing = await rowListing(log, query, work);
  const from = Math.max(0, Math.floor(query.offset));
  const page = async (step: Work): Promise<Row[]> => {
    const listed = await listing.slice(from, from + Math.min(Math.floor(query.limit), MOST_PAGE_ROWS), step);
    return displayRows(
      log,
      listed.map(([id]) => id as number),
      LONGEST_IN_PAGE,
      step,
    );
  };
  const [total, rows] = await together(work, (step) => listing.total(step), page);
  return { total, rows };
}

export async function rowOf(log: CachedLog, id: number, work: Work): Promise<Row> {
  const [row] = Number.isSafeInteger(id) ? await displayRows(log, [id], LONGEST_ALONE, work) : [];
  if (!row) throw noSuchRow(id);
  return row;
}
