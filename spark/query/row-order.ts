import { SluiceError } from '../../core/api/errors';
import type { OrderedQuery } from '../../core/api/queries';
import { UNABLE_ON_SPARK } from '../../core/api/spark';
import type { Work } from '../../engine/tasks/growing-cache';
import { rowsIn } from './cached-log';
import type { CachedLog } from './cached-log';
import { cacheView } from './cached-view';
import { columnOf, sortKeysOf } from './columns';
import type { OrderTerm } from './expressions';
import { Listing } from './listing';
import { rowCount } from './summary';

/** Times are carried down within blocks of so many lines, and then from block to block, so no task gets a whole file. */
const BLOCK = 'id div 65536';

/**
 * In a merge of files, a row without a time stays behind the row above it, or at the top of its file. This caches
 * the times that such rows go by, and gives a join that adds them as `sluice_time`. Null if there are none.
 */
async function carriedTimes(log: CachedLog, work: Work): Promise<string | null> {
  const [[untimed]] = await log.ask(`SELECT count_if(time IS NULL) FROM ${log.whole}`, work);
  if (untimed === 0 || untimed === log.table.rows) return null;
  const timedId = 'IF(time IS NULL, NULL, id)';
  const { view } = await cacheView(
    log.session,
    `WITH lines AS (SELECT id, file, ${BLOCK} AS block, time FROM ${log.whole}),
    blocks AS (
      SELECT file, block, min_by(time, ${timedId}) AS opening, max_by(time, ${timedId}) AS closing, count_if(time IS NULL) AS untimed
      FROM lines GROUP BY file, block),
    inherited AS (
      SELECT file, block, untimed, coalesce(
        last(closing, true) OVER (PARTITION BY file ORDER BY block ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING),
        min_by(opening, IF(opening IS NULL, NULL, block)) OVER (PARTITION BY file)) AS above
      FROM blocks),
    carried AS (
      SELECT id, time, coalesce(last(time, true) OVER (PARTITION BY file, block ORDER BY id), above) AS sluice_time
      FROM lines JOIN inherited USING (file, block) WHERE untimed > 0)
    SELECT id AS sluice_id, sluice_time FROM carried WHERE time IS NULL`,
    work,
  );
  return `LEFT JOIN ${view} ON id = sluice_id`;
}

/** The clauses that give a query's rows, and their order. */
export async function orderedRows(
  log: CachedLog,
  { filter, sort, context }: OrderedQuery,
  work: Work,
): Promise<{ rows: string; order: OrderTerm[] }> {
  if (context) throw new SluiceError('usage', UNABLE_ON_SPARK.context);
  const { table } = log;
  const keys = sort ? sortKeysOf(columnOf(table, sort.field)) : [];
  const source = await log.selected(filter, sort ? [sort.field] : [], work);
  if (!sort && table.files.some(({ path }) => path !== table.files[0].path)) {
    const join = await log.once.get('times', work, (shared) => carriedTimes(log, shared));
    keys.push(join ? 'coalesce(time, sluice_time)' : 'time');
    source.from += ` ${join ?? ''}`;
  }
  return {
    rows: rowsIn(source),
    order: [...keys.map((sql) => ({ sql, descending: sort?.descending })), { sql: 'id' }],
  };
}

/** Each row's `id` and `error`: all that a grid needs to find its way. */
export async function rowListing(log: CachedLog, query: OrderedQuery, work: Work): Promise<Listing> {
  const { rows, order } = await orderedRows(log, query, work);
  return new Listing(log, `SELECT id, error ${rows}`, order, (step) => rowCount(log, query, step));
}
