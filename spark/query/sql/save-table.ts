import { SluiceError } from '../../../core/api/errors';
import type { SaveTableRequest } from '../../../core/api/spark';
import { distinctNames } from '../../../core/api/sql';
import { fieldNamed } from '../../../engine/query/query-rules';
import type { Work } from '../../../engine/tasks/growing-cache';
import { StatementError } from '../../client/errors';
import { quoted } from '../../sql-text';
import type { CachedLog } from '../cached-log';
import { silently } from '../shared-work';
import { typedRows } from './log-tables';

export function checkTableName(name: string): void {
  if (!/^\w{1,128}(?:\.\w{1,128}){0,2}$/.test(name)) {
    throw new SluiceError(
      'usage',
      `"${name}" is not a table's name. Use letters, digits and _, as in requests or web.requests.`,
    );
  }
}

export async function saveQuery(
  { session }: CachedLog,
  name: string,
  query: string,
  work: Work,
): Promise<{ rows: number }> {
  const parts = name.split('.');
  // With its database, the name cannot be taken for a temporary view's.
  if (parts.length === 1)
    parts.unshift(String((await session.query('SELECT current_database()', silently(work))).rows[0][0]));
  const table = parts.map(quoted).join('.');
  try {
    await session.query(`CREATE TABLE ${table} USING parquet AS ${query}`, work);
  } catch (error) {
    if (!(error instanceof StatementError)) throw error;
    const isTaken = error.errorClass === 'TABLE_OR_VIEW_ALREADY_EXISTS';
    throw new SluiceError(
      'output',
      isTaken
        ? `There is a table ${name} already, and it was left as it is. Choose another name.`
        : `Cannot save ${name}: ${error.message}`,
    );
  }
  // The table is there now, so a Cancel comes too late.
  return { rows: Number((await session.query(`SELECT count(*) FROM ${table}`)).rows[0][0]) };
}

export async function saveRows(
  log: CachedLog,
  request: SaveTableRequest,
  work: Work,
): Promise<{ rows: number }> {
  const headings = request.columns ?? log.table.fields;
  if (headings.length === 0) throw new SluiceError('usage', 'Name at least one column to save.');
  const columns = distinctNames(headings).map((name, at) => ({
    name,
    field: fieldNamed(log.table, headings[at]),
  }));
  return saveQuery(
    log,
    request.table,
    await typedRows(log, request.filter, silently(work), { columns }),
    work,
  );
}
