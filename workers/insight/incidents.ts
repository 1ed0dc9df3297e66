// Counts a log, has detect/ judge the counts, and goes back to the rows for what counts cannot tell.
import { LEAST_JUDGED } from '../../core/api/insight';
import type { Symptom } from '../../core/api/insight';
import type { TimeRange } from '../../core/api/queries';
import { columnOf } from '../columns/column';
import type { CodedColumn } from '../columns/column-kinds';
import type { LogData } from '../log-data';
import type { Selection } from '../query/selection';
import { binOf, timesOf, total } from './detect/counts';
import type { Finding } from './detect/counts';
import { findingsOf } from './detect/findings';
import { gather } from './detect/gather';
import type { Group } from './detect/gather';
import { withNewErrors } from './find-new-errors';
import { seriesOf } from './series';
import type { Counted } from './series';
import { LEAST_SLOW, roundLimit } from './slow-limits';
import { sourcesOf } from './sources';
import { ascending, lotLimit, lotOf, quantile } from './statistics';

/** What one source shows of an incident. */
export interface Part {
  isRequests: boolean;
  /** Its name and filter, where the log has another source. */
  source: { name: string; term: string } | null;
  symptoms: Symptom[];
  /** Where latency is a symptom: the least duration that counts as slow. */
  slowLimit?: number;
  /** The status of nearly all its failed requests, if they agree. */
  status?: number;
  /** For a silence: when its last entries were written. */
  lastBefore?: TimeRange;
}

/** An incident, before its causes are known. */
export interface Span extends TimeRange {
  isOngoing: boolean;
  /** Worst first. */
  symptoms: Symptom[];
  parts: Part[];
}

const MOST_INCIDENTS = 50;
const MOST_DURATIONS = 50_000;
const LAST_ENTRIES = 20;

const isWithin = (time: number, { from, to }: TimeRange): boolean => time >= from && time < to;

/** The percentile that rose, if one did, and a duration that nearly all the slow entries reached. */
function latencyIn(series: Counted, slow: Symptom): { symptom: Symptom; limit: number } {
  const { sample, limits } = series;
  const inside: number[] = [];
  const overLimit: number[] = [];
  const timed = total(series.timed, binOf(series, slow.from), binOf(series, slow.to));
  const limit = lotLimit(MOST_DURATIONS, timed);
  series.visit(({ firstRow, columns: { time, duration, path } }, rows) => {
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      if (!isWithin(time[row], slow) || !(duration[row] >= 0) || lotOf(firstRow + row) >= limit) continue;
      inside.push(duration[row]);
      if (duration[row] >= limits.ofPath(path[row])) overLimit.push(duration[row]);
    }
  }, slow);
  const during = ascending(inside);
  const usual = ascending(
    sample.durations.filter((duration, at) => duration >= 0 && !isWithin(sample.times[at], slow)),
  );
  const symptoms = (['p95', 'p99'] as const).map((measure): Symptom => {
    const share = measure === 'p95' ? 0.95 : 0.99;
    return { ...slow, measure, during: quantile(during, share), usual: quantile(usual, share) };
  });
  const sorted = ascending(overLimit);
  return {
    symptom: symptoms.find(({ during, usual }) => during >= 2 * usual) ?? slow,
    limit: roundLimit(Math.max(LEAST_SLOW, 0.9 * quantile(sorted, 0), 0.4 * quantile(sorted, 0.3))),
  };
}

function usualFailure(series: Counted, range: TimeRange): number | undefined {
  const counts = new Uint32Array(100);
  series.visitFailures(({ columns: { time, status } }, rows) => {
    for (const row of rows) if (status[row] > 500 && isWithin(time[row], range)) counts[status[row] - 501]++;
  });
  const at = counts.findIndex((count) => count > 0.9 * total(counts));
  return at < 0 ? undefined : 500 + at;
}

function lastBefore(series: Counted, silence: TimeRange): TimeRange {
  let bin = binOf(series, silence.from - 1);
  for (let count = series.entries[bin]; count < LAST_ENTRIES && bin > 0;) count += series.entries[--bin];
  return { from: series.from + bin * series.step, to: silence.from };
}

/** Also puts the findings' symptoms into their final words. */
function partOf(series: Counted, findings: Finding[], isAlone: boolean): Part {
  const { isRequests, name, term } = series.source;
  const part: Part = { isRequests, source: isAlone ? null : { name, term }, symptoms: [] };
  for (const finding of findings) {
    const { symptom } = finding;
    if (!isAlone) symptom.source = name;
    if (symptom.measure === 'silence') part.lastBefore = lastBefore(series, symptom);
    if (symptom.measure === 'failures' && isRequests && !isAlone) part.status = usualFailure(series, symptom);
    if (symptom.measure !== 'slow') continue;
    const latency = latencyIn(series, symptom);
    finding.symptom = latency.symptom;
    part.slowLimit = finding.limit ?? latency.limit;
  }
  return { ...part, symptoms: findings.map(({ symptom }) => symptom) };
}

function spanOf({ from, to, findings }: Group, all: Counted[]): Span {
  const parts = all.flatMap((series) => {
    const own = findings.filter((finding) => finding.series === series);
    return own.length > 0 ? partOf(series, own, all.length === 1) : [];
  });
  const end = timesOf(all[0], { from: 0, to: all[0].entries.length }).to;
  return { from, to, isOngoing: to >= end, symptoms: findings.map(({ symptom }) => symptom), parts };
}

/** Worst first. */
export async function findSpans(data: LogData, selection: Selection): Promise<Span[]> {
  const routes = (await columnOf(data, 'route', new Map())) as CodedColumn;
  const all = seriesOf(data, selection, sourcesOf(data, selection.shards), routes);
  const entries = total(all.map((series) => total(series.entries)));
  if (entries < LEAST_JUDGED.entries || all[0].entries.length * all[0].step < LEAST_JUDGED.millis) return [];
  return gather(await withNewErrors(data, all, routes, all.flatMap(findingsOf)))
    .slice(0, MOST_INCIDENTS)
    .map((group) => spanOf(group, all));
}
