// Findings in words, for the window, the terminal and a ticket alike.
import { LEAST_JUDGED } from '../api/insight';
import type { Cause, Incident, Symptom, Tie } from '../api/insight';
import type { Summary } from '../api/queries';
import type { Filter } from '../filter/tree';
import { MINUTE, wallText, zoneNamed } from '../time/zone';
import { printable } from './printable';
import { countOf, formatCount, formatDuration, formatShare } from './quantity-text';

/** How text from the log is set off from Sluice's own words. */
type Quote = (text: string) => string;

const inTicks: Quote = (text) => `\`${printable(text)}\``;

export const formatRate = (perMinute: number): string =>
  perMinute >= 100 ? formatCount(perMinute) : String(Number(perMinute.toPrecision(2)));

/** A few words for what moved. */
export function symptomName({ measure, during, usual }: Symptom): string {
  const names = {
    failures: 'Failures up',
    'failure rate': 'Failures up',
    warnings: 'Warnings up',
    '4xx': '4xx errors up',
    slow: 'Slow entries up',
    p95: 'Latency up',
    p99: 'Latency up',
    rate: during > usual ? 'Surge' : 'Traffic down',
    silence: 'Silence',
    new: 'New error',
  };
  return names[measure];
}

function figuresOf({ measure, during, usual, from, to, error }: Symptom, quote: Quote): string {
  if (error) return quote(error.name);
  if (measure === 'silence')
    return `no entries for ${formatDuration(to - from)}, usually ${formatRate(usual)} a minute`;
  if (measure === 'rate' || measure === 'failure rate')
    return `${formatRate(during)} ${measure === 'rate' ? 'entries ' : ''}a minute, usually ${formatRate(usual)}`;
  if (measure === 'p95' || measure === 'p99')
    return `${measure} ${formatDuration(during)}, usually ${formatDuration(usual)}`;
  return `${formatShare(during)}, usually ${formatShare(usual)}`;
}

/** The time of day, with the date where that is not the incident's. */
function clockText(time: number, { from }: Incident, zone: string): string {
  const [text, start] = [time, from].map((instant) => wallText(instant, zoneNamed(zone)));
  const clock = text.slice(11, 19).replace(/:00$/, '');
  return text.slice(0, 10) === start.slice(0, 10) ? clock : `${text.slice(0, 10)} ${clock}`;
}

export interface Wording {
  zone: string;
  /** Default: backticks around an error, and a file or route as it is. */
  quote?: Quote;
}

function symptomText(symptom: Symptom, incident: Incident, { zone, quote }: Wording): string {
  const { measure, during, usual, source, from } = symptom;
  const fold = /^p9/.test(measure) && usual > 0 ? ` ${formatRate(during / usual)}-fold` : '';
  const where = source ? ` in ${(quote ?? printable)(source)}` : '';
  const isApart = Math.abs(from - incident.from) > Math.min(2 * MINUTE, (incident.to - incident.from) / 10);
  const since = isApart ? ` from ${clockText(from, incident, zone)}` : '';
  return `${symptomName(symptom)}${fold}${where}${since}: ${figuresOf(symptom, quote ?? inTicks)}`;
}

function tieText(tie: Tie, incident: Incident, { zone, quote }: Wording): string {
  const { requests, route, from, error, isNew, source } = tie;
  const plain = quote ?? printable;
  const first = `${requests}${route ? ` on ${plain(route)}` : ''} from ${clockText(from, incident, zone)}`;
  const second = `${(quote ?? inTicks)(error)} ${isNew ? 'first appears' : 'becomes frequent'} in ${plain(source)}`;
  return `${first}; at the same time ${second}`;
}

/** What happened, a sentence each, without full stops. What ties the files together comes first. */
export function incidentLines(incident: Incident, wording: Wording): string[] {
  const { tie, symptoms } = incident;
  return [
    ...(tie ? [tieText(tie, incident, wording)] : []),
    ...symptoms
      .filter(({ error }) => !error || error.name !== tie?.error)
      .map((symptom) => symptomText(symptom, incident, wording)),
  ];
}

export const ONGOING = 'still going on when the log ends';

const SPEAK_FOR_THEMSELVES = ['path', 'route', 'pattern', 'exception'];

export const causeName = ({ field, value }: Cause): string =>
  printable(SPEAK_FOR_THEMSELVES.includes(field) ? String(value) : `${field} ${value}`);

export function sharesText({ inside, outside, among }: Cause, subject: string, quote = printable): string {
  const those = among ? `${subject} ${quote(among)}` : subject;
  return `is ${formatShare(inside)} of ${those}, and ${formatShare(outside)} otherwise`;
}

/** Keeps the entries that can be part of an incident. */
export const HAS_TIME: Filter = { kind: 'field', field: 'time', tests: [{ is: 'present' }] };

/** Why none were found, given the summary of the entries that have a time. "No incidents" needs a log that could tell. */
export function noIncidentsText(
  { entries, from, to, status, levels, duration }: Summary,
  subject = 'This log',
): { title: string; text: string; isJudged: boolean } {
  const unjudged = { title: 'Incidents cannot be found', isJudged: false };
  if (from === null || to === null) return { ...unjudged, text: `${subject} has no times.` };
  if (entries < LEAST_JUDGED.entries) {
    const count = countOf(entries, 'entry', 'entries');
    return {
      ...unjudged,
      text: `${subject} has ${count} with a time, and a baseline takes ${LEAST_JUDGED.entries}.`,
    };
  }
  if (to - from < LEAST_JUDGED.millis) return { ...unjudged, text: `${subject} covers less than a minute.` };
  const knowsErrors = Object.keys({ ...status, ...levels }).length > 0;
  const watched = [...(knowsErrors ? ['errors'] : []), ...(duration ? ['latency'] : []), 'traffic'];
  const text =
    `There is no clear change in ${watched.join(', ').replace(/, (?=\w+$)/, ' or ')}.` +
    (knowsErrors ? '' : ` ${subject} has no levels or statuses to tell errors by.`);
  return { title: 'No incidents', text, isJudged: true };
}
