// Judges whether an error is new: the log had run long enough without it, and then it came again and again.
import type { NamedError } from '../../../core/api/insight';
import { HOUR, MINUTE } from '../../../core/time/zone';
import { running, timesOf, total } from './counts';
import type { Finding, Series } from './counts';

export interface ErrorHistory {
  error: NamedError;
  /** How often it came, in each bin in which it did. */
  counts: Map<number, number>;
}

const FEWEST_BEFORE = 30;
const FEWEST_TIMES = 3;
/** One fault writes a handful of errors at once. Those are one occasion. */
const FEWEST_OCCASIONS = 6;
/** Only its first occasions tell whether it had been absent, since an old error may grow frequent later. */
const TELLING_OCCASIONS = 20;
/** With fewer than those, an error that comes less often than this is no incident by itself. */
const RAREST = 2 * HOUR;
/** The odds, in nats, against its occasions falling so late by chance. A log has many errors that each get a try. */
const LEAST_ODDS = 13;
/** Its first run ends at a pause of so many times the usual one. */
const LONGEST_PAUSE = 30;

/** The bins of its first run. */
function firstRun(bins: number[], { step }: Series): number[] {
  const early = bins.slice(0, FEWEST_OCCASIONS);
  const pauses = early.slice(1).map((bin, at) => bin - early[at]);
  const typical = pauses.sort((a, b) => a - b)[pauses.length >> 1] ?? 1;
  const end = bins.findIndex((bin, at) => {
    const usual = at < FEWEST_OCCASIONS ? typical : (bins[at - 1] - bins[0]) / (at - 1);
    return at > 0 && bin - bins[at - 1] > Math.max(LONGEST_PAUSE * usual, MINUTE / step);
  });
  return end < 0 ? bins : bins.slice(0, end);
}

/** Gives the judge for a series. Its finding is an aside where the error is too rare to be an incident by itself. */
export function newErrorJudge(series: Series): (history: ErrorHistory) => Finding | null {
  const { entries, covered } = series;
  const entriesIn = running(entries, entries);
  const coveredIn = running(covered, covered);
  return ({ error, counts }) => {
    const bins = [...counts.keys()].sort((a, b) => a - b);
    if (!(bins[0] >= 0) || entriesIn(0, bins[0]) < FEWEST_BEFORE) return null;
    const run = firstRun(bins, series);
    const [from, last] = [run[0], run[run.length - 1]];
    const usualPause = (last - from + 1) / run.length;
    const isOngoing = entries.length - last <= 1 + 5 * usualPause && run.length >= FEWEST_OCCASIONS;
    const range = timesOf(series, { from, to: isOngoing ? entries.length : last + 1 });
    const count = total(run.map((bin) => counts.get(bin) ?? 0));
    const telling = run.slice(0, TELLING_OCCASIONS);
    const until = telling[telling.length - 1] + 1;
    // A log may start with a rush of lines, or with an idle night: both time and entries must say that it was absent.
    const absence = (end: number): number =>
      Math.min(...[entriesIn, coveredIn].map((sum) => Math.log(sum(0, end) / Math.max(1, sum(from, until)))));
    const late = (telling.length - 1) * absence(until);
    if (count < FEWEST_TIMES || Math.max(late, FEWEST_TIMES * absence(until)) < FEWEST_TIMES) return null;
    // That it stopped again says as much as that it began late, but cannot stand in for it.
    const odds = Math.min(2 * late, (telling.length - 1) * absence(bins[telling.length] ?? entries.length));
    // What comes back in run after run is the log's habit.
    const isHabit = run.length * 2 <= bins.length;
    const isFrequent =
      run.length >= (usualPause * series.step <= RAREST ? FEWEST_OCCASIONS : TELLING_OCCASIONS);
    return {
      series,
      symptom: { kind: 'errors', measure: 'new', during: Math.round(count), usual: 0, ...range, error },
      evidence: Math.sqrt(2 * odds),
      impact: count,
      isAside: !isFrequent || odds < LEAST_ODDS || isHabit,
    };
  };
}
