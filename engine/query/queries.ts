import { SluiceError } from '../../core/api/errors';
import { MEASURES } from '../../core/api/queries';
import type * as Q from '../../core/api/queries';
import type { Filter } from '../../core/filter/tree';
import { isTimeUnit } from '../../core/time/zone';
import { NO_AXIS, timeAxis } from '../../store/aggregate/time-axis';
import { HAS_CLIENT } from '../../store/layout';
import { isSelected } from '../../store/row-bits';
import { shardIndexOf } from '../../store/shard';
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
  return groupsIn(log, selection, { ...query, by, of }, built, work);
}

function groupsIn(
  log: OpenLog,
  selection: Selection,
  query: Q.GroupQuery,
  built: BuiltColumns,
  work: Work,
): Promise<Q.Groups> {
  const { by, zone, measures = MEASURES, sort = 'count', of } = query;
  const asked = MEASURES.filter((name) => name !== 'count' && measures.includes(name));
  const onlyCounts = asked.length === 0 && (sort === 'count' || sort === 'key');
  const key = JSON.stringify([by, by.some(isTimeUnit) && zone, onlyCounts || [asked, sort, of]]);
  return log.passes.run({ name: 'group', query, selection, built, key, onlyCounts }, work);
}

export async function timelineIn(log: OpenLog, query: Q.TimelineQuery, work: Work): Promise<Q.Timeline> {
  const of = measuredField(log.store, query, isReading(log));
  const [selection, built] = await selectWith(log, query, [of], work);
  const { range } = query;
  const { from: first, to: last } = range
    ? { ...range, to: range.to - 1 }
    : await log.pool.run('timeSpan', [selection], work);
  const shards = log.store.shards.slice(0, selection.shards);
  const axis =
    first <= last
      ? timeAxis(
          first,
          last,
          query,
          shards.some(({ hasFractions }) => hasFractions),
        )
      : NO_AXIS;
  // An axis that reaches the end of the log only gains buckets as that grows.
  const end = shards.every(({ to }) => to <= last) ? null : last;
  const key = JSON.stringify([of, axis.from, axis.step, first, end]);
  return log.passes.run(
    { name: 'timeline', query: { ...axis, first, last, of }, selection, built, key },
    work,
  );
}

export const summaryOf = async (log: OpenLog, { filter }: Q.Query, work: Work): Promise<Q.Summary> =>
  summaryIn(log, await log.results.select(filter, work), work);

export async function summaryIn(log: OpenLog, selection: Selection, work: Work): Promise<Q.Summary> {
  const byClient = { by: ['client'], zone: 'UTC', measures: [], limit: 1, skipMissing: true };
  const [{ entries, errors, repaired, unparsed, ...rest }, clients] = await Promise.all([
    log.passes.run({ name: 'summary', query: null, selection, key: 'all' }, work),
    log.store.shards.some(({ has }) => has & HAS_CLIENT)
      ? groupsIn(log, selection, byClient, new Map(), work)
      : null,
  ]);
  return { entries, errors, repaired, unparsed, clients: clients?.total ?? 0, ...rest };
}

export async function histogramOf(log: OpenLog, { filter }: Q.Query, work: Work): Promise<Q.HistogramBar[]> {
  const selection = await log.results.select(filter, work);
  return log.passes.run({ name: 'histogram', query: null, selection, key: 'all' }, work);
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

/** Of an archive that is still packed, it waits only for the text up to these rows. */
async function display(
  { pool, store }: OpenLog,
  ids: Uint32Array,
  longest: number,
  signal?: AbortSignal,
): Promise<Q.Row[]> {
  for (const id of store.texts.isEmpty ? [] : ids) {
    const { file, start, size } = store.shards[shardIndexOf(store.shards, id)];
    await store.texts.reach(file, start + size);
  }
  return pool.run('display', [ids, longest], { signal, hasText: true });
}

export async function pageOf(log: OpenLog, query: Q.PageQuery, work: Work): Promise<Q.Page> {
  const results = await log.results.order(query, work);
  const from = Math.max(0, Math.floor(query.offset));
  const ids = await results.idsAt(from, from + Math.min(query.limit, MOST_PAGE_ROWS), work);
  const rows = ids.length > 0 ? await display(log, ids, LONGEST_IN_PAGE, work.signal) : [];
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

export async function rowOf(log: OpenLog, id: number): Promise<Q.Row> {
  if (!Number.isInteger(id) || id < 0 || id >= log.store.totals.rows) throw noSuchRow(id);
  return (await display(log, Uint32Array.of(id), LONGEST_ALONE))[0];
}

export async function locateIn(log: OpenLog, query: Q.LocateQuery, work: Work): Promise<number | null> {
  const { target } = query;
  const listing = await log.results.order(query, work);
  if ('error' in target) {
    const position = target.error === 'next' ? target.position + 1 : target.position;
    return (
      (await listing.matches(await log.results.select(ERRORS, work), 0, position, work))[target.error] ?? null
    );
  }
  const id = 'id' in target ? target.id : await log.pool.run('idOf', [listing.selection, target], work);
  return listing.positionOf(id, work);
}

export async function errorMarksOf(
  log: OpenLog,
  query: Q.OrderedQuery & { slices: number },
  work: Work,
): Promise<number[]> {
  const listing = await log.results.order(query, work);
  const errors = await log.results.select(ERRORS, work);
  return (await listing.matches(errors, Math.min(query.slices, MOST_PAGE_ROWS), null, work)).marks;
}

export async function findIn(log: OpenLog, query: Q.FindQuery, work: Work): Promise<Q.Found> {
  const listing = await log.results.order(query, work);
  const sought = await log.results.select(query.sought, work);
  const isNext = query.direction === 'next';
  const slices = Math.min(query.slices ?? 0, MOST_PAGE_ROWS);
  const { marks, count, before, ...found } = await listing.matches(
    sought,
    slices,
    query.position + (isNext ? 0 : 1),
    work,
  );
  const [near, round] = isNext ? [found.next, found.first] : [found.previous, found.last];
  if (round === undefined) return { count, nearest: null, marks };
  const ordinal = near === undefined ? (isNext ? 1 : count) : before + (isNext ? 1 : 0);
  return { count, nearest: { position: near ?? round, ordinal }, marks };
}
