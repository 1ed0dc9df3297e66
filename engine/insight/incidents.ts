// Turns the spans that a worker found into incidents: which entries each affects, why, and what ties its files together.
import type { Cause, Incident, IncidentQuery, Symptom, Tie } from '../../core/api/insight';
import type { TimeRange } from '../../core/api/queries';
import { parseFilter } from '../../core/filter/parse';
import { allOf, leavesOf } from '../../core/filter/tree';
import type { Filter } from '../../core/filter/tree';
import { writeTimeRange } from '../../core/filter/write';
import type { Part, Span } from '../../workers/insight/incidents';
import type { OpenLog } from '../open-log';
import type { Work } from '../tasks/growing-cache';

/** An incident's cause must account for more of it than a value that is merely worth a look. */
const LEAST_SHARE = 0.2;
/** Where both files show an incident, that an entry is in one of them explains nothing. */
const FILE = 'has:file';

const read = (text: string): Filter | null => parseFilter(text, { fields: null, zone: 'UTC' });
const anyOf = (terms: string[]): string => (terms.length > 1 ? `(${terms.join(' OR ')})` : terms.join(''));
const isSurge = ({ measure, during, usual }: Symptom): boolean => measure === 'rate' && during > usual;
const isFailure = ({ measure }: Symptom): boolean => measure.startsWith('failure');

/**
 * What marks the affected entries, in words and as a filter. Where traffic fell, or a surge is the worst of it, that is
 * all of them. A new error among few other failures is `narrowed` to.
 */
function affectedBy(
  { symptoms, parts }: Span,
  fields: string[],
): { affected: string; condition: string; narrowed: string } {
  const noun =
    fields.includes('path') && parts.every(({ isRequests }) => isRequests) ? 'requests' : 'entries';
  if (isSurge(symptoms[0])) return { affected: `the ${noun}`, condition: '', narrowed: '' };
  const has = (measure: Symptom['measure']): boolean =>
    symptoms.some((symptom) => symptom.measure === measure);
  const hasFailures = symptoms.some(isFailure) || has('new');
  const failed = ['status>=500', 'level>=error'].filter((term) => fields.includes(term.split('>')[0]));
  const errors = has('4xx') ? [hasFailures ? 'is:error' : 'status:4xx'] : hasFailures ? failed : [];
  const slow = parts.flatMap(({ slowLimit }) => (slowLimit ? `duration>=${slowLimit}ms` : [])).slice(0, 1);
  if (errors.length + slow.length === 0 && has('warnings'))
    return { affected: 'warnings', condition: 'level:warn', narrowed: '' };
  const words = [...slow.map(() => 'slow'), ...(errors.length > 0 ? ['failed'] : [])];
  const isOnlyNew = symptoms.every(({ error }) => error);
  return {
    affected: `${words.join(' or ') || 'the'} ${noun}`,
    condition: anyOf([...errors, ...slow]),
    narrowed: isOnlyNew ? anyOf(symptoms.flatMap(({ error }) => error?.term ?? [])) : '',
  };
}

function requestsText({ symptoms, status, slowLimit }: Part): string {
  const [worst] = symptoms;
  if (isFailure(worst) || worst.error) return status ? `${status}s` : '5xx errors';
  if (worst.measure === '4xx') return '4xx errors';
  if (worst.kind === 'latency' && slowLimit) return 'Slow requests';
  return worst.measure === 'silence'
    ? 'No requests'
    : isSurge(worst)
      ? 'A surge of requests'
      : 'Fewer requests';
}

function tieOf({ parts: [requests, application] }: Span, causes: Cause[]): Tie | null {
  if (!application?.source) return null;
  const main = (...fields: string[]): Cause | undefined =>
    causes.find(({ field, inside, outside }) => fields.includes(field) && inside >= 0.5 && inside > outside);
  const fresh = application.symptoms.find(({ error }) => error)?.error?.name;
  const frequent = application.symptoms.some(isFailure) ? main('exception', 'pattern')?.value : undefined;
  const error = fresh ?? frequent;
  if (error === undefined) return null;
  return {
    requests: requestsText(requests),
    from: requests.symptoms[0].from,
    route: main('path', 'route')?.value?.toString() ?? null,
    error: String(error),
    isNew: fresh !== undefined,
    source: application.source.name,
  };
}

async function incidentOf(log: OpenLog, span: Span, query: IncidentQuery, work: Work): Promise<Incident> {
  const { pool, results, store } = log;
  const { from, to, isOngoing, symptoms, parts } = span;
  const { affected, condition, narrowed } = affectedBy(span, store.fields);
  const source = (parts.length === 1 && parts[0].source?.term) || '';
  const defining = read(`${condition} ${parts.length > 1 ? FILE : ''}`);
  const request = {
    scope: await results.select(allOf(query.filter, read(source)), work),
    alike: await results.select(read(`${condition} ${narrowed}`), work),
    range: { from, to },
    leastShare: LEAST_SHARE,
    defining: defining ? leavesOf(defining) : [],
    lacking: !condition && symptoms[0].during < symptoms[0].usual,
  };
  const { inside: entries, causes } = await pool.run('explain', [request], work);
  const filterOf = (range: TimeRange, ...terms: string[]): string =>
    [writeTimeRange(range, query.zone), ...terms].filter(Boolean).join(' ');
  const lastBefore = entries === 0 && parts.find((part) => part.lastBefore)?.lastBefore;
  return {
    from,
    to,
    kinds: [...new Set(symptoms.map(({ kind }) => kind))],
    isOngoing,
    symptoms,
    tie: tieOf(span, causes),
    affected,
    entries,
    filter: filterOf(span, source, condition, narrowed),
    lastBefore: lastBefore ? filterOf(lastBefore, source) : null,
    causes,
  };
}

export async function findIncidents(log: OpenLog, query: IncidentQuery, work: Work): Promise<Incident[]> {
  const spans = await log.pool.run('findSpans', [await log.results.select(query.filter, work)], work);
  const incidents: Incident[] = [];
  // One at a time, which leaves the other workers to the user.
  for (const span of spans) {
    incidents.push(await incidentOf(log, span, query, work));
    work.report(incidents.length / spans.length);
  }
  return incidents;
}
