import type * as I from '../../core/api/insight';
import type { Query, TimeRange } from '../../core/api/queries';
import { PATTERN } from '../../core/fields/pattern';
import { rangeOf } from '../../core/filter/number-range';
import { allOf, leavesOf } from '../../core/filter/tree';
import type { Filter } from '../../core/filter/tree';
import type { SideRequest } from '../../workers/insight/compare';
import type { OpenLog } from '../open-log';
import type { Work } from '../tasks/growing-cache';

/** A value that holds this share of a selection is worth a look. */
const LEAST_SHARE = 0.05;

const clausesOf = (filter: Filter | null | undefined): Filter[] =>
  !filter ? [] : filter.kind === 'and' ? filter.parts.flatMap(clausesOf) : [filter];

/** A filter's limits on time, within the log's own, and the rest of it. */
function splitTime(
  { store }: OpenLog,
  filter?: Filter | null,
): { range: TimeRange | null; rest: Filter | null } {
  let range: TimeRange | null = null;
  const rest: Filter[] = [];
  for (const clause of clausesOf(filter)) {
    const isTime = clause.kind === 'field' && clause.field === 'time' && clause.tests.length === 1;
    const ends = isTime ? rangeOf(clause.tests[0]) : null;
    const { from, to }: TimeRange = range ?? { from: store.totals.from, to: store.totals.to + 1 };
    if (ends) range = { from: Math.max(from, Math.ceil(ends[0])), to: Math.min(to, Math.floor(ends[1]) + 1) };
    else rest.push(clause);
  }
  return { range, rest: allOf(...rest) };
}

export async function explainSelection(log: OpenLog, { filter }: Query, work: Work): Promise<I.Explanation> {
  const { range, rest } = splitTime(log, filter);
  const alike = await log.results.select(rest, work);
  const scope = await log.results.select(null, work);
  const defining = rest ? leavesOf(rest) : [];
  return log.pool.run('explain', [{ scope, alike, range, defining, leastShare: LEAST_SHARE }], work);
}

export async function compareSides(log: OpenLog, query: I.CompareQuery, work: Work): Promise<I.Comparison> {
  const sideOf = async (filter: Filter | null): Promise<SideRequest> => ({
    selection: await log.results.select(filter, work),
    range: splitTime(log, filter).range,
  });
  const [before, after] = [await sideOf(query.before), await sideOf(query.after)];
  const by = log.store.fields.includes('path') ? 'route' : PATTERN;
  const built = await log.results.columns.of(
    [by],
    Math.max(before.selection.shards, after.selection.shards),
    work,
  );
  return log.pool.run('compare', [[before, after], by, built], work);
}
