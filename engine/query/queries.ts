import { SluiceError } from '../../core/api/errors';
import type * as Q from '../../core/api/queries';
import type { Filter } from '../../core/filter/tree';
import { isTimeUnit } from '../../core/time/zone';
import { isSelected } from '../../store/row-bits';
import type { BuiltColumns } from '../../workers/columns/column';
import type { Selection } from '../../workers/query/selection';
import type { OpenLog } from '../open-log';
import type { Work } from '../tasks/growing-cache';
import {
  groupingFields,
  LONGEST_ALONE,
  LONGEST_IN_PAGE,
  measuredField,
  MOST_PAGE_ROWS,
  noSuchRow,
  numericField,
} from './query-rules';
import { idsAt } from './results';

const ERRORS: Filter = { kind: 'field', field: 'error', tests: [{ is: 'exactly', value: true }] };

const isReading = (log: OpenLog): boolean => log.reading.phase === 'reading';

/** The rows that a query keeps, and the columns that its fields need. */
async function selectWith(
  { results }: OpenLog,
  { filter }: Q.Query,
  fields: (string | undefined)[],
  work: Work,
): Promise<[Selection, BuiltColumns]> {
  const selection = await results.select(filter, work);
  const named = fields.filter((field) => field !== undefined);
  return [selection, await results.columns.of(named, selection.shards, work)];
}

export async function groupLog(log: OpenLog, query: Q.GroupQuery, work: Work): Promise<Q.Groups> {
  const by = groupingFields(log.store, query, isReading(log));
  const of = measuredField(log.store, query, isReading(log));
  const [selection, built] = await selectWith(
    log,
    query,
    [...by.filter((name) => !isTimeUnit(name)), of],
    work,
  );
  return log.pool.run('group', [selection, { ...query, by, of }, built], work);
}

export async function timelineIn(log: OpenLog, query: Q.TimelineQuery, work: Work): Promise<Q.Timeline> {
  const of = measuredField(log.store, query, isReading(log));
  const [selection, built] = await selectWith(log, query, [of], work);
  return log.pool.run('timeline', [selection, { ...query, of }, built], work);
}

export async function distributionIn(
  log: OpenLog,
  query: Q.DistributionQuery,
  work: Work,
): Promise<Q.Distribution> {
  const of = numericField(log.store, query.of, isReading(log));
  const [selection, built] = await selectWith(log, query, [of], work);
  return log.pool.run('distribution', [selection, { ...query, of }, built], work);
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
