import type * as I from '../../core/api/insight';
import type { Query, TimeRange } from '../../core/api/queries';
import { PATTERN } from '../../core/fields/pattern';
import { rangeOf } from '../../core/filter/number-range';
import { parseFilter } from '../../core/filter/parse';
import { allOf, leavesOf } from '../../core/filter/tree';
import type { Filter } from '../../core/filter/tree';
import { writeTimeRange } from '../../core/filter/write';
import type { SideRequest } from '../../workers/insight/compare';
import type { Span } from '../../workers/insight/incidents';
import type { OpenLog } from '../open-log';
import type { Work } from '../tasks/growing-cache';

/** An incident's cause must account for more of it than a value that is merely worth a look. */
const LEAST_SHARE = { incident: 0.2, selection: 0.05 };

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
  return log.pool.run(
    'explain',
    [{ scope, alike, range, defining, leastShare: LEAST_SHARE.selection }],
    work,
  );
}

/** What marks the affected entries of a span, in words and as a filter. Where traffic surged or fell, that is all of them. */
function affectedBy(
  { symptoms, slowLimit }: Span,
  fields: string[],
): { affected: string; condition: string } {
  const has = (measure: string): boolean => symptoms.some((symptom) => symptom.measure === measure);
  const failed = ['status>=500', 'level>=error'].filter((term) => fields.includes(term.split('>')[0]));
  const errors = has('4xx') ? [has('failures') ? 'is:error' : 'status:4xx'] : has('failures') ? failed : [];
  const slow = slowLimit ? [`duration>=${slowLimit}ms`] : [];
  const terms = [...errors, ...slow];
  return {
    affected: [...slow.map(() => 'slow'), ...(errors.length > 0 ? ['failed'] : [])].join(' or '),
    condition: terms.length > 1 ? `(${terms.join(' OR ')})` : terms.join(''),
  };
}

export async function findIncidents(log: OpenLog, query: I.IncidentQuery, work: Work): Promise<I.Incident[]> {
  const { pool, results, store } = log;
  const scope = await results.select(query.filter, work);
  const spans = await pool.run('findSpans', [scope], work);
  const incidents: I.Incident[] = [];
  // One at a time, which leaves the other workers to the user.
  for (const span of spans) {
    const { from, to, symptoms } = span;
    const { affected, condition } = affectedBy(span, store.fields);
    const filter = parseFilter(condition, { fields: null, zone: 'UTC' });
    const alike = await results.select(filter, work);
    const request = {
      scope,
      alike,
      range: { from, to },
      leastShare: LEAST_SHARE.incident,
      defining: filter ? leavesOf(filter) : [],
      lacking: !filter && symptoms[0].during < symptoms[0].usual,
    };
    const { inside: entries, causes } = await pool.run('explain', [request], work);
    incidents.push({
      ...{
        from,
        to,
        kinds: [...new Set(symptoms.map(({ kind }) => kind))],
        symptoms,
        affected,
        entries,
        causes,
      },
      filter: `${writeTimeRange(span, query.zone)} ${condition}`.trim(),
    });
    work.report(incidents.length / spans.length);
  }
  return incidents;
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
