import type { Timeline, TimelineQuery } from '../../core/api/queries';
import type { Work } from '../../engine/tasks/growing-cache';
import { CLASSES, NO_AXIS, timeAxis, timelineAlong } from '../../store/aggregate/time-axis';
import type { Bucket } from '../../store/aggregate/time-axis';
import { rowsIn } from './cached-log';
import type { CachedLog } from './cached-log';
import { levelRank } from './columns';
import { percentilesIn } from './durations';
import { numeral } from './expressions';
import { checkMeasured } from './measuring';
import { countsOf } from './summary';
import { BYTES, totalsQuery } from './totals';

/** A row's place in `CLASSES`. */
const CLASS = `IF(status BETWEEN 100 AND 599, status div 100 + ${CLASSES.indexOf('1xx') - 1}, coalesce(${levelRank('level')} + 1, 0))`;

const EMPTY: Bucket = { classes: CLASSES.map(() => 0), bytes: 0, duration: null };

export const emptyTimeline = (): Timeline => timelineAlong(NO_AXIS, () => EMPTY);

async function hasFractions(log: CachedLog, work: Work): Promise<boolean> {
  return (await log.ask(`SELECT 1 FROM ${log.whole} WHERE time % 1000 > 0 LIMIT 1`, work)).length > 0;
}

export async function timelineOf(log: CachedLog, query: TimelineQuery, work: Work): Promise<Timeline> {
  checkMeasured(log.table, query);
  const { filter, range } = query;
  const { from: first, to: last } = range
    ? { from: range.from, to: range.to - 1 }
    : filter
      ? await countsOf(log, query, work)
      : log.table;
  if (first === null || last === null || !(first <= last)) return emptyTimeline();
  let axis = timeAxis(first, last, query, true);
  if (axis.step < 1000 && !(await hasFractions(log, work))) axis = timeAxis(first, last, query, false);

  const rows = rowsIn(
    await log.selected(filter, [], work),
    `time >= ${numeral(first)}`,
    `time <= ${numeral(last)}`,
  );
  const { sql, read } = totalsQuery(`FROM (SELECT *, ${CLASS} AS sluice_class ${rows})`, {
    keys: [`(time - ${numeral(axis.from)}) div ${numeral(axis.step)}`],
    sums: {
      bytes: BYTES,
      ...Object.fromEntries(CLASSES.map((_, at) => [`class${at}`, `int(sluice_class = ${at})`])),
    },
    percentiles: log.has('duration'),
  });
  const buckets = new Map<unknown, Bucket>();
  for (const { keys, totals } of (await log.ask(sql, work)).map(read)) {
    const percentiles = percentilesIn(totals);
    buckets.set(keys[0], {
      classes: CLASSES.map((_, at) => totals[`class${at}`] ?? 0),
      bytes: totals.bytes ?? 0,
      duration: percentiles && { avg: totals.avg as number, ...percentiles },
    });
  }
  return timelineAlong(axis, (index) => buckets.get(index) ?? EMPTY);
}
