// Following an id: every line that has it as a whole word, in this log and in the other tabs.
import { changesReading } from '../../core/api/options';
import type { Row } from '../../core/api/queries';
import { wholeWordTerm } from '../../core/filter/whole-word';
import { printable } from '../../core/text/printable';
import { engine } from '../connection';
import { useApp } from '../state/app-state';
import type { OpenLog } from '../state/open-log';
import { readFilter } from '../text/clauses';
import { navigate } from './navigation';
import { openLog } from './opening';

export function followId(
  log: OpenLog,
  id: string,
  row?: Row,
  text = `Every line with ${printable(id)}`,
): void {
  useApp.setState({ active: log });
  const detour = { text, followed: id };
  navigate(log, { filter: wholeWordTerm(id), sort: null, tab: 'lines' }, { row, detour });
  log.set({ detour });
}

/** A log on a cluster is asked only if the user has already connected to it. */
export const otherLogs = (logs: OpenLog[], log: OpenLog): OpenLog[] =>
  logs.filter((other) => other !== log && (other.isStarted || other.can('cheapQueries')));

/** Null for a log that cannot be read. */
export async function countLines(log: OpenLog, text: string, channel: string): Promise<number | null> {
  await log
    .start()
    .until(({ status, failure }) => Boolean(failure || (status && status.phase !== 'reading')));
  if (log.state.failure) return null;
  const { filter } = readFilter(text, { fields: null, zone: 'UTC' });
  return (await engine.rows(log.id, { filter, offset: 0, limit: 0, channel })).total;
}

export const countLinesWith = (log: OpenLog, id: string): Promise<number | null> =>
  countLines(log, wholeWordTerm(id), 'followed id');

/** One set of options reads all the files of a log, so logs that were given their own cannot be merged. */
export const canMerge = (log: OpenLog): boolean =>
  log.can('cheapQueries') && !log.paths.includes('-') && !changesReading(log.options);

export function followInMerge(logs: OpenLog[], id: string): void {
  openLog({ paths: [...new Set(logs.flatMap(({ paths }) => paths))], filter: wholeWordTerm(id) });
}
