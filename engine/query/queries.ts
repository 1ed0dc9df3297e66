import { SluiceError } from '../../core/api/errors';
import type * as Q from '../../core/api/queries';
import type { Filter } from '../../core/filter/tree';
import { isTimeUnit } from '../../core/time/zone';
import { isSelected } from '../../store/row-bits';
import type { OpenLog } from '../open-log';
import type { Work } from '../tasks/growing-cache';
import { groupingFields, LONGEST_ALONE, LONGEST_IN_PAGE, MOST_PAGE_ROWS, noSuchRow } from './query-rules';
import { idsAt } from './results';

const ERRORS: Filter = { kind: 'field', field: 'error', tests: [{ is: 'exactly', value: true }] };

export async function groupLog(log: OpenLog, query: Q.GroupQuery, work: Work): Promise<Q.Groups> {
  const by = groupingFields(log.store, query, log.reading.phase === 'reading');
  const selection = await log.results.select(query.filter, work);
  const built = await log.results.columns.of(
    by.filter((name) => !isTimeUnit(name)),
    selection.shards,
    work,
  );
  return log.pool.run('group', [selection, { ...query, by }, built], work);
}

export async function pageOf(log: OpenLog, query: Q.PageQuery, work: Work): Promise<Q.Page> {
  const results = await log.results.order(query, work);
  const from = Math.max(0, Math.floor(query.offset));
  const ids = idsAt(results, from, from + Math.min(query.limit, MOST_PAGE_ROWS));
  const rows = ids.length > 0 ? await log.pool.run('display', [ids, LONGEST_IN_PAGE], work) : [];
  const { context } = results;
  for (const row of rows) {
    if (context && !isSelected(context.matches, row.id)) row.isContext = true;
    if (context && isSelected(context.afterBreaks, row.id)) row.followsBreak = true;
  }
  const lost = rows.find((row) => row.lost)?.lost;
  // A follower may be about to find the text in a rotated copy, and says so itself if it does not.
  if (lost && !log.reading.isFollowing) log.reading.report(new SluiceError('input', lost));
  return { total: results.selection.count, rows };
}

export async function rowOf({ pool, store }: OpenLog, id: number): Promise<Q.Row> {
  if (!Number.isInteger(id) || id < 0 || id >= store.totals.rows) throw noSuchRow(id);
  return (await pool.run('display', [Uint32Array.of(id), LONGEST_ALONE]))[0];
}

export async function locateIn(log: OpenLog, query: Q.LocateQuery, work: Work): Promise<number | null> {
  const results = await log.results.order(query, work);
  const errors = await log.results.select('error' in query.target ? ERRORS : null, work);
  return log.pool.run('locate', [results, query.target, errors], work);
}

export async function errorMarksOf(
  log: OpenLog,
  query: Q.OrderedQuery & { slices: number },
  work: Work,
): Promise<number[]> {
  const results = await log.results.order(query, work);
  const errors = await log.results.select(ERRORS, work);
  return log.pool.run('errorMarks', [results, Math.min(query.slices, MOST_PAGE_ROWS), errors], work);
}

export async function findIn(log: OpenLog, query: Q.FindQuery, work: Work): Promise<Q.Found> {
  const results = await log.results.order(query, work);
  const sought = await log.results.select(query.sought, work);
  const slices = Math.min(query.slices ?? 0, MOST_PAGE_ROWS);
  return log.pool.run('find', [results, sought, query.position, query.direction, slices], work);
}
