// From a failed request to what the application wrote about it, in this log or in another tab.
import type { Row } from '../../core/api/queries';
import { requestIds } from '../../core/fields/request-ids';
import { wholeWordTerm } from '../../core/filter/whole-word';
import { writeTimeRange } from '../../core/filter/write';
import { printable } from '../../core/text/printable';
import { notify, useApp, withWaitNotice } from '../state/app-state';
import type { OpenLog } from '../state/open-log';
import { countLines, followId, otherLogs } from './follow-id';
import { goTo } from './lines';
import { navigate } from './navigation';

export const APPLICATION_ENTRIES = 'The application’s entries';

const SECOND = 1000;
/** For clocks that differ a little, and times that are cut to the second. */
const SLACK_SECONDS = 2;
/** What more requests have is the id of something else, such as a session. Retries and traces do share one. */
const MOST_REQUESTS = { named: 20, unnamed: 2 };

/** A tab that has not been read yet may turn out to be one. */
const mayBeApplication = (log: OpenLog): boolean =>
  log.can('cheapQueries') && (log.state.status === null || log.state.fields.includes('message'));

const applicationLogs = (logs: OpenLog[], log: OpenLog): OpenLog[] =>
  [log, ...otherLogs(logs, log)].filter(mayBeApplication);

export const hasApplicationEntries = (logs: OpenLog[], log: OpenLog, { fields }: Row): boolean =>
  Number(fields.status) >= 400 && applicationLogs(logs, log).length > 0;

/** Keeps what is not a request like this one. */
const applicationTerm = ({ fields }: Row): string => (fields.message == null ? 'has:message' : '-has:status');

async function firstWith(logs: OpenLog[], filter: string): Promise<OpenLog | null> {
  for (const log of logs) if (await countLines(log, filter, 'application')) return log;
  return null;
}

async function showById(log: OpenLog, logs: OpenLog[], row: Row): Promise<boolean> {
  const term = applicationTerm(row);
  for (const { id, isNamed } of requestIds(row)) {
    const requests = await countLines(log, `NOT (${term}) ${wholeWordTerm(id)}`, 'application');
    if ((requests ?? 0) > MOST_REQUESTS[isNamed ? 'named' : 'unnamed']) continue;
    const found = await firstWith(logs, `${term} ${wholeWordTerm(id)}`);
    if (!found) continue;
    followId(found, id, found === log ? row : undefined, `Matched by id: every line with ${printable(id)}`);
    return true;
  }
  return false;
}

/** A server may stamp a request with its start or with its end, so its duration counts on both sides. */
async function showByTime(log: OpenLog, logs: OpenLog[], row: Row): Promise<string | null> {
  const { time, duration } = row.fields;
  if (typeof time !== 'number') return 'and it has no time.';
  const seconds = SLACK_SECONDS + Math.round(Number(duration ?? 0) / SECOND);
  const second = Math.floor(time / SECOND);
  const range = { from: (second - seconds) * SECOND, to: (second + seconds + 1) * SECOND };
  const filter = `${writeTimeRange(range, log.state.zone)} ${applicationTerm(row)}`;
  const found = await firstWith(logs, filter);
  if (!found) return `or is within ${seconds} s of it. Are both logs in the same time zone?`;
  useApp.setState({ active: found });
  const text = `Matched by time, as no id is shared: entries within ${seconds} s of the request, which may be about others`;
  navigate(found, { filter, sort: null, tab: 'lines' }, { detour: { text } });
  await goTo(found, { time });
  return null;
}

export async function showApplicationEntries(log: OpenLog, row: Row): Promise<void> {
  const logs = applicationLogs(useApp.getState().logs, log);
  const search = async (): Promise<string | null> =>
    (await showById(log, logs, row)) ? null : showByTime(log, logs, row);
  const lack = await withWaitNotice('Looking for the application’s entries…', search());
  if (lack) notify('done', `No application entry shares an id with this request, ${lack}`);
}
