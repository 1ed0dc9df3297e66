import type { FindQuery, Found, LocateQuery, LocateTarget, OrderedQuery } from '../../core/api/queries';
import { MOST_PAGE_ROWS } from '../../engine/query/query-rules';
import type { Work } from '../../engine/tasks/growing-cache';
import { literal } from '../sql-text';
import { rowsIn } from './cached-log';
import type { CachedLog } from './cached-log';
import { numeral } from './expressions';
import type { Listing } from './listing';
import type { Numbering } from './numbering';
import { rowListing } from './row-order';
import { countsOf } from './summary';

type ErrorTarget = Extract<LocateTarget, { error: string }>;

async function idOf(
  log: CachedLog,
  { filter }: OrderedQuery,
  target: Exclude<LocateTarget, ErrorTarget>,
  work: Work,
): Promise<number | null> {
  if ('id' in target) return target.id;
  const source = await log.source(filter, [], work);
  if ('time' in target) {
    const time = numeral(target.time);
    const nearest = `SELECT id ${rowsIn(source, 'time IS NOT NULL')} ORDER BY time < ${time}, abs(time - ${time}), id LIMIT 1`;
    return ((await log.ask(nearest, work))[0]?.[0] as number) ?? null;
  }
  // A row holds the lines up to the next row, whether or not the filter keeps that one.
  const line = numeral(target.line);
  // In a Parquet export, `file` is that of the log which it was made from.
  const first = `(SELECT min_by(file, id) FROM ${log.whole})`;
  const file = target.file === undefined ? first : literal(target.file);
  const [[holder, keptAbove, nearest]] = await log.ask(
    `SELECT max(id) FILTER (WHERE line <= ${line}), max(id) FILTER (WHERE line <= ${line} AND kept),
      (min(named_struct('distance', abs(line - ${line}), 'id', id)) FILTER (WHERE kept)).id
    FROM (SELECT id, line, ${source.where} AS kept FROM ${source.from} WHERE file = ${file} AND line IS NOT NULL)`,
    work,
  );
  return (holder !== null && holder === keptAbove ? holder : nearest) as number | null;
}

/** The first or last position at which a condition holds. */
async function positionWhere(
  log: CachedLog,
  listing: Listing,
  end: 'min' | 'max',
  condition: (numbering: Numbering) => string,
  work: Work,
): Promise<number | null> {
  return listing.numbered(work, async (numbering) => {
    const found = `SELECT ${end}(seq) AS seq FROM ${numbering.view} WHERE ${condition(numbering)}`;
    return (await log.ask(`SELECT ${numbering.position} FROM (${found})`, work))[0][0] as number | null;
  });
}

async function nearestError(
  log: CachedLog,
  listing: Listing,
  { error, position }: ErrorTarget,
  work: Work,
): Promise<number | null> {
  const { rows, isAll } = await listing.head(work);
  const errors = rows.flatMap(([, isError], at) => (isError ? at : []));
  if (error === 'next') {
    const next = errors.find((at) => at > position) ?? null;
    if (isAll || next !== null) return next;
    return positionWhere(
      log,
      listing,
      'min',
      (numbering) => `error AND seq >= ${numbering.seqAt(position + 1)}`,
      work,
    );
  }
  if (isAll || position <= rows.length) return errors.filter((at) => at < position).at(-1) ?? null;
  return positionWhere(
    log,
    listing,
    'max',
    (numbering) => `error AND seq < ${numbering.seqAt(position)}`,
    work,
  );
}

export async function locateIn(log: CachedLog, query: LocateQuery, work: Work): Promise<number | null> {
  const { target } = query;
  const listing = await rowListing(log, query, work);
  if ('error' in target) return nearestError(log, listing, target, work);
  const wanted = await idOf(log, query, target, work);
  if (wanted === null) return null;
  const { rows, isAll } = await listing.head(work);
  const position = rows.findIndex(([id]) => id === wanted);
  if (position >= 0) return position;
  return isAll ? null : positionWhere(log, listing, 'min', () => `id = ${numeral(wanted)}`, work);
}

export const noErrorMarks = (slices: number): number[] =>
  Array.from({ length: Math.min(slices, MOST_PAGE_ROWS) }, () => 0);

export async function errorMarksOf(
  log: CachedLog,
  query: OrderedQuery & { slices: number },
  work: Work,
): Promise<number[]> {
  const marks = noErrorMarks(query.slices);
  const slices = marks.length;
  const listing = await rowListing(log, query, work);
  const { rows, isAll } = await listing.head(work);
  if (isAll) {
    rows.forEach(([, isError], at) => isError && marks[Math.floor((at * slices) / rows.length)]++);
    return marks;
  }
  // These two are common, and need no sort.
  const { errors, entries, unparsed } = await countsOf(log, query, work);
  const startOf = (slice: number): number => Math.ceil((slice * errors) / slices);
  if (errors === 0 || errors === entries + unparsed)
    return marks.map((_, slice) => startOf(slice + 1) - startOf(slice));
  const counts = await listing.numbered(work, ({ position, total, view }) =>
    log.ask(
      `SELECT ${position} * ${slices} div ${total}, count(*) FROM ${view} WHERE error GROUP BY 1`,
      work,
    ),
  );
  for (const [slice, count] of counts as number[][]) marks[slice] = count;
  return marks;
}

export async function findIn(log: CachedLog, query: FindQuery, work: Work): Promise<Found> {
  const marks = noErrorMarks(query.slices ?? 0);
  const listing = await rowListing(log, query, work);
  const sought = `SELECT id ${rowsIn(await log.selected(query.sought, [], work))}`;
  const isNext = query.direction === 'next';
  const [end, beyond] = isNext ? ['min', '>='] : ['max', '<='];
  const past = `place ${beyond} ${numeral(query.position)}`;
  // For each stretch: its matches, those at or past the position, the nearest of those, and the nearest of all.
  const stretches = (await listing.numbered(work, ({ position, total, view }) =>
    log.ask(
      `SELECT place * ${marks.length} div ${Math.max(total, 1)}, count(*), count_if(${past}), ${end}(place) FILTER (WHERE ${past}), ${end}(place)
      FROM (SELECT ${position} AS place FROM ${view} WHERE id IN (${sought})) GROUP BY 1 ORDER BY 1 ${isNext ? 'ASC' : 'DESC'}`,
      work,
    ),
  )) as number[][];
  if (marks.length > 0) for (const [slice, count] of stretches) marks[slice] = count;
  if (stretches.length === 0) return { count: 0, nearest: null, marks };
  const [count, ahead] = [1, 2].map((column) => stretches.reduce((sum, row) => sum + row[column], 0));
  const position = stretches.find((row) => row[2] > 0)?.[3] ?? stretches[0][4];
  const left = ahead || count;
  return { count, nearest: { position, ordinal: isNext ? count - left + 1 : left }, marks };
}
