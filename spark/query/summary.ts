import type { HistogramBar, Query, Summary } from '../../core/api/queries';
import { LEVELS } from '../../core/fields/levels';
import type { Level } from '../../core/fields/levels';
import type { Work } from '../../engine/tasks/growing-cache';
import { BIN_COUNT, percentilesOfCounts } from '../../store/aggregate/duration-bins';
import { BAR_COUNT, barOf, barsOf } from '../../store/aggregate/histogram-bars';
import { rowsIn } from './cached-log';
import type { CachedLog } from './cached-log';
import { BIN, DURATION_SUMS } from './durations';
import { together } from './shared-work';
import { BYTES, ERRORS } from './totals';

type Counts = Omit<Summary, 'clients' | 'duration'>;

export const emptySummary = (): Summary => ({
  entries: 0,
  errors: 0,
  repaired: 0,
  unparsed: 0,
  clients: 0,
  bytes: 0,
  from: null,
  to: null,
  status: {},
  levels: {},
  duration: null,
});

/** One job, which also tells the timeline its span and the grid its length. */
export async function countsOf(log: CachedLog, { filter }: Query, work: Work): Promise<Counts> {
  const rows = await log.ask(
    `SELECT status, level, parse, count(*), sum(${ERRORS}), sum(${BYTES}), min(time), max(time)
    ${rowsIn(await log.selected(filter, [], work))} GROUP BY 1, 2, 3`,
    work,
  );
  const counts = emptySummary();
  const levels: Summary['levels'] = {};
  for (const [status, level, parse, ...numbers] of rows) {
    const [count, errors, bytes, from, to] = numbers as number[];
    counts[parse === 'unparsed' ? 'unparsed' : 'entries'] += count;
    if (parse === 'repaired') counts.repaired += count;
    counts.errors += errors;
    counts.bytes += bytes ?? 0;
    if (status !== null) counts.status[String(status)] = (counts.status[String(status)] ?? 0) + count;
    if (level !== null) levels[level as Level] = (levels[level as Level] ?? 0) + count;
    if (from === null) continue;
    counts.from = Math.min(counts.from ?? from, from);
    counts.to = Math.max(counts.to ?? to, to);
  }
  for (const level of LEVELS) if (levels[level]) counts.levels[level] = levels[level];
  return counts;
}

export async function rowCount(log: CachedLog, query: Query, work: Work): Promise<number> {
  if (!query.filter) return log.table.rows;
  const { entries, unparsed } = await countsOf(log, query, work);
  return entries + unparsed;
}

/** Past a second, a bar's edge may fall inside a bin. Edges have two digits, so this tells the sides apart. */
const FIRST_DIGITS = 'IF(duration < 1024, 0, floor(floor(duration) / pow(10, floor(log10(duration)) - 1)))';

type Stretch = [bin: number, count: number, millis: number, nanos: number, max: number];

/** The durations in stretches that lie in one bin and one bar. The summary and the histogram share this job. */
async function stretchesOf(log: CachedLog, { filter }: Query, work: Work): Promise<Stretch[]> {
  if (!log.has('duration')) return [];
  const rows = await log.ask(
    `SELECT ${BIN}, count(*), sum(${DURATION_SUMS.millis}), sum(${DURATION_SUMS.nanos}), max(duration)
    ${rowsIn(await log.selected(filter, [], work), 'duration IS NOT NULL')} GROUP BY 1, ${FIRST_DIGITS}`,
    work,
  );
  return rows as Stretch[];
}

function statsOf(stretches: Stretch[]): Summary['duration'] {
  const bins = new Float64Array(BIN_COUNT);
  for (const [bin, count] of stretches) bins[bin] += count;
  const [count, millis, nanos] = [1, 2, 3].map((at) =>
    stretches.reduce((sum, stretch) => sum + stretch[at], 0),
  );
  const max = stretches.reduce((most, stretch) => Math.max(most, stretch[4]), 0);
  return count > 0
    ? { avg: (millis + nanos / 1e6) / count, ...percentilesOfCounts(bins, count, max), max }
    : null;
}

async function clientsOf(log: CachedLog, { filter }: Query, work: Work): Promise<number> {
  if (!log.has('client')) return 0;
  const [[clients]] = await log.ask(
    `SELECT count(DISTINCT client) ${rowsIn(await log.selected(filter, [], work))}`,
    work,
  );
  return Number(clients);
}

export async function summaryOf(log: CachedLog, query: Query, work: Work): Promise<Summary> {
  const [counts, clients, stretches] = await together(
    work,
    (step) => countsOf(log, query, step),
    (step) => clientsOf(log, query, step),
    (step) => stretchesOf(log, query, step),
  );
  return { ...counts, clients, duration: statsOf(stretches) };
}

export async function histogramOf(log: CachedLog, query: Query, work: Work): Promise<HistogramBar[]> {
  const counts = new Float64Array(BAR_COUNT);
  for (const [, count, , , max] of await stretchesOf(log, query, work)) counts[barOf(max)] += count;
  return barsOf(counts);
}
