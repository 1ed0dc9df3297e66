import type { Symptom } from '../../core/api/insight';
import type { TimeRange } from '../../core/api/queries';
import { HOUR, MINUTE } from '../../core/time/zone';
import { columnOf } from '../columns/column';
import type { CodedColumn } from '../columns/column-kinds';
import type { LogData } from '../log-data';
import { visitEntries } from '../query/selection';
import type { Selection } from '../query/selection';
import { steadyShare, total, trafficAround, trafficOnOtherDays } from './baselines';
import { departuresOf } from './scan';
import type { Departure, Signal } from './scan';
import { seriesOf } from './series';
import type { Series } from './series';
import { LEAST_SLOW, roundLimit } from './slow-limits';
import { ascending, quantile, surprise } from './statistics';

/** An incident, before its causes are known. */
export interface Span extends TimeRange {
  symptoms: Symptom[];
  /** Where latency is a symptom: the least duration that counts as slow. */
  slowLimit?: number;
}

interface Watch extends Signal {
  measure: 'failures' | '4xx' | 'slow' | 'rate';
  /** How bad one entry too many or too few is, beside a failed request. */
  weight: number;
  /** For a share: the entries that it is a share of. */
  among?: Uint32Array;
  /** For slow entries: the least duration. Without it, each route has its own. */
  limit?: number;
  shortestMillis?: number;
}

type Finding = Departure & { watch: Watch };

const FEWEST_ENTRIES = 100;
const FEWEST_BINS = 30;
const MOST_INCIDENTS = 50;
/** A surge that is over in a moment is one visitor's page load, unless it is as large as this. */
const FLOOD = 1000;

function watchesOf(series: Series): Watch[] {
  const { entries, failures, clientErrors, timed, slow, overLimit, busiest } = series;
  const share = (counts: Uint32Array, among: Uint32Array): Pick<Watch, 'counts' | 'among' | 'baseline'> => ({
    counts,
    among,
    baseline: steadyShare(counts, among),
  });
  const surge = { measure: 'rate', counts: entries, weight: 0.05, least: 80, isMild: true } as const;
  const drop = { measure: 'rate', counts: entries, weight: 0.7, least: 25 } as const;
  return [
    { measure: 'failures', ...share(failures, entries), ratio: 2, least: 8, weight: 1 },
    { measure: '4xx', ...share(clientErrors, entries), ratio: 2.5, least: 80, weight: 0.15, isMild: true },
    ...slow.map(({ limit, counts }): Watch => ({
      measure: 'slow',
      ...share(counts, timed),
      ratio: 2,
      least: 10,
      weight: 0.5,
      limit,
    })),
    { measure: 'slow', ...share(overLimit, timed), ratio: 2, least: 6, weight: 0.5 },
    { ...surge, baseline: trafficAround(series, 3), ratio: 1.6, shortestMillis: 2 * MINUTE },
    {
      ...surge,
      counts: busiest,
      baseline: trafficAround(series, 12, busiest),
      ratio: 2.5,
      shortestMillis: 3 * MINUTE,
    },
    { ...drop, baseline: trafficAround(series, 12, entries, 0.35), ratio: 0.02, shortestMillis: HOUR },
    { ...drop, baseline: trafficAround(series, 3), ratio: 0.5, shortestMillis: MINUTE },
    { ...surge, baseline: trafficOnOtherDays(series, 'most'), ratio: 2.5, shortestMillis: HOUR },
    { ...drop, baseline: trafficOnOtherDays(series, 'least'), ratio: 0.05, shortestMillis: HOUR },
  ];
}

function isReal({ watch, from, to, count, expected }: Finding, { step, covered, entries }: Series): boolean {
  const { counts, among, shortestMillis = 0 } = watch;
  const width = to - from;
  const flanks = [
    [Math.max(0, from - 2 * width), from],
    [to, Math.min(counts.length, to + 2 * width)],
  ]
    .filter(([start, end]) => total(covered, start, end) > 0)
    .map(([start, end]) => (total(counts, start, end) / total(covered, start, end)) * width);
  // A monitor's steady trickle of errors is a large share of a quiet night, and still nothing new.
  if (among) return flanks.some((flank) => count >= 1.5 * flank);
  // Traffic has dropped only if it was there before and came back, and one client's surge must show in the whole.
  if (count < expected && (from < width / 4 || counts.length - to < width / 4)) return false;
  if (count > expected && count - expected < total(entries, from, to) / 4) return false;
  // Traffic that is level with one side is a trend or a step.
  const standsOut = flanks.every((flank) =>
    count > expected ? count >= 1.35 * flank : count <= 0.65 * flank,
  );
  const isFlood = shortestMillis < HOUR && count - expected >= FLOOD && count >= 3 * expected;
  return standsOut && (isFlood || width * step >= shortestMillis);
}

const evidence = ({ count, expected }: Finding): number => Math.abs(surprise(count, expected));
const impactOf = ({ count, expected, watch }: Finding): number => Math.abs(count - expected) * watch.weight;

/** Findings that touch are one incident. The clearest comes first, and sets its bounds. */
function gather(findings: Finding[]): { from: number; to: number; findings: Finding[] }[] {
  const groups: ReturnType<typeof gather> = [];
  for (const finding of findings.sort((a, b) => evidence(b) - evidence(a))) {
    const { from, to } = finding;
    const group = groups.find((other) => from <= other.to + 2 && to >= other.from - 2);
    if (!group) {
      groups.push({ from, to, findings: [finding] });
      continue;
    }
    const inside = Math.min(to, group.to) - Math.max(from, group.from);
    if (inside * 2 < to - from)
      Object.assign(group, { from: Math.min(from, group.from), to: Math.max(to, group.to) });
    if (group.findings.every(({ watch }) => watch.measure !== finding.watch.measure))
      group.findings.push(finding);
  }
  return groups;
}

/** The percentile that rose, if one did, and a duration that nearly all the slow entries reached. */
function latencyIn(
  data: LogData,
  selection: Selection,
  series: Series,
  range: TimeRange,
): { symptom?: Symptom; limit: number } {
  const { sample, limitOfPath } = series;
  const isInside = (time: number): boolean => time >= range.from && time < range.to;
  const inside: number[] = [];
  const overLimit: number[] = [];
  visitEntries(data, selection, ({ from, to, columns: { time, duration, path } }, rows) => {
    if (to < range.from || from >= range.to) return;
    for (const row of rows) {
      if (!isInside(time[row]) || !(duration[row] >= 0)) continue;
      inside.push(duration[row]);
      if (duration[row] >= limitOfPath(path[row])) overLimit.push(duration[row]);
    }
  });
  const during = ascending(inside);
  const usual = ascending(
    sample.durations.filter((duration, at) => duration >= 0 && !isInside(sample.times[at])),
  );
  const symptoms = (['p95', 'p99'] as const).map((measure): Symptom => {
    const share = measure === 'p95' ? 0.95 : 0.99;
    return { kind: 'latency', measure, during: quantile(during, share), usual: quantile(usual, share) };
  });
  const slow = ascending(overLimit);
  return {
    symptom: symptoms.find(({ during, usual }) => during >= 2 * usual),
    limit: roundLimit(Math.max(LEAST_SLOW, 0.9 * quantile(slow, 0), 0.4 * quantile(slow, 0.3))),
  };
}

function symptomOf(
  { watch: { measure, among }, from, to, count, expected }: Finding,
  { step, entries }: Series,
): Symptom {
  if (among) {
    const whole = total(among, from, to);
    return {
      kind: measure === 'slow' ? 'latency' : 'errors',
      measure,
      during: count / whole,
      usual: expected / whole,
    };
  }
  const [all, minutes] = [total(entries, from, to), ((to - from) * step) / MINUTE];
  return { kind: 'traffic', measure, during: all / minutes, usual: (all - count + expected) / minutes };
}

/** Worst first. */
export async function findSpans(data: LogData, selection: Selection): Promise<Span[]> {
  const routes = (await columnOf(data, 'route', new Map())) as CodedColumn;
  const series = selection.count >= FEWEST_ENTRIES ? seriesOf(data, selection, routes) : null;
  if (!series || series.entries.length < FEWEST_BINS) return [];
  const { from: start, step } = series;
  const findings = watchesOf(series)
    .flatMap((watch) => departuresOf(watch, series).map((departure) => ({ ...departure, watch })))
    .filter((finding) => isReal(finding, series));
  return gather(findings)
    .map((group) => ({ ...group, impact: total(group.findings.map(impactOf)) }))
    .sort((a, b) => b.impact - a.impact)
    .slice(0, MOST_INCIDENTS)
    .map(({ from, to, findings }) => {
      const range = { from: start + from * step, to: start + to * step };
      const slow = findings.find(({ watch }) => watch.measure === 'slow');
      const latency = slow && latencyIn(data, selection, series, range);
      const symptoms = findings
        .sort((a, b) => impactOf(b) - impactOf(a))
        .map((finding) => (finding === slow && latency?.symptom) || symptomOf(finding, series));
      return { ...range, symptoms, slowLimit: slow?.watch.limit ?? latency?.limit };
    });
}
