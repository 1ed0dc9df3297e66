// Runs every watch over a series, and puts what is real into figures.
import type { Symptom } from '../../../core/api/insight';
import { HOUR, MINUTE } from '../../../core/time/zone';
import { surprise } from '../statistics';
import type { Baseline } from './baselines';
import { overlap, timesOf, total } from './counts';
import type { Bins, Counts, Departure, Finding, Series } from './counts';
import { departuresOf } from './scan';
import { gapAround, silenceIn } from './silence';
import { stepsOf } from './steps';
import { trafficSteps } from './traffic-steps';
import { TRAFFIC_WEIGHT, watchesOf } from './watches';
import type { Watch } from './watches';

/** A surge that is over in a moment is one visitor's page load, unless it is as large as this. */
const FLOOD = 1000;
/** What happens this many times more is no incident. */
const HABIT = 3;
/** Entries a minute. A log that is written less often has no silences, and no application's surge is this thin. */
const LEAST_RATE = { usual: 0.5, surge: 2 };

/** What the bins on either side hold, scaled to the width of those between. */
function flanksOf({ from, to }: Bins, counts: Counts, covered: Uint8Array): number[] {
  const width = to - from;
  return [
    [from - 2 * width, from],
    [to, to + 2 * width],
  ]
    .filter(([start, end]) => total(covered, start, end) > 0)
    .map(([start, end]) => (total(counts, start, end) / total(covered, start, end)) * width);
}

/** A monitor's steady trickle of errors is a large share of a quiet night, and still nothing new. */
const rose = (found: Departure, { counts }: Watch, { covered }: Series): boolean =>
  flanksOf(found, counts, covered).some((flank) => found.count >= 1.5 * flank);

function movedTraffic(found: Departure, watch: Watch, { step, covered, entries }: Series): boolean {
  const { from, to, count, expected } = found;
  const { counts, shortestMillis = 0 } = watch;
  const width = to - from;
  // It takes traffic before to call it a change, and traffic after to call it a dip.
  if (from < width / 4 || (count < expected && counts.length - to < width / 4)) return false;
  // One client's surge must show in the whole.
  if (count > expected && count - expected < total(entries, from, to) / 4) return false;
  // Traffic that is level with one side is a trend or a step.
  const standsOut = flanksOf(found, counts, covered).every((flank) =>
    count > expected ? count >= 1.35 * flank : count <= 0.65 * flank,
  );
  const isFlood = shortestMillis < HOUR && count - expected >= FLOOD && count >= 3 * expected;
  return standsOut && (isFlood || width * step >= shortestMillis);
}

const measured = ({ count, expected }: Departure, weight: number): Pick<Finding, 'evidence' | 'impact'> => ({
  evidence: Math.abs(surprise(count, Math.max(expected, 0.5))),
  impact: Math.abs(count - expected) * weight,
});

/** Nothing says that it ended, where the rest of the log is too short to have shown it. */
function toTheEnd({ from, to, count, expected }: Departure, { entries }: Series): Bins {
  const rest = entries.length - to;
  const isOpen = rest <= 1 || (rest * Math.abs(count - expected)) / (to - from) < 4;
  return { from, to: isOpen ? entries.length : to };
}

const usualRate = ({ entries, covered, step }: Series): number =>
  total(entries) / ((total(covered) * step) / MINUTE);

/** An application writes little whenever it has no work. */
function isOftenAsIdle({ from, to, count }: Departure, { entries, covered }: Series): boolean {
  const width = to - from;
  let times = 0;
  for (let start = from % width; start + width <= entries.length; start += width) {
    const isCovered = total(covered, start, start + width) === width;
    if (start !== from && isCovered && total(entries, start, start + width) <= count) times++;
  }
  return times >= HABIT;
}

function trafficFinding(found: Departure, series: Series): Finding[] {
  const { from, to, count, expected } = found;
  const [all, minutes] = [total(series.entries, from, to), ((to - from) * series.step) / MINUTE];
  const [during, usual] = [all / minutes, (all - count + expected) / minutes];
  const isDrop = count < expected;
  if (isDrop && Math.min(usual, usualRate(series)) < LEAST_RATE.usual) return [];
  if (!series.isRequests && (isDrop ? isOftenAsIdle(found, series) : during < LEAST_RATE.surge)) return [];
  const silence = isDrop ? silenceIn(series, found) : null;
  const symptom: Symptom = silence
    ? { kind: 'traffic', measure: 'silence', during: 0, usual, ...silence }
    : { kind: 'traffic', measure: 'rate', during, usual, ...timesOf(series, toTheEnd(found, series)) };
  return [{ series, symptom, ...measured(found, TRAFFIC_WEIGHT[isDrop ? 'drop' : 'surge']) }];
}

function shareFinding(
  found: Departure,
  { measure, weight, limit }: Watch,
  among: Counts,
  series: Series,
): Finding {
  const whole = total(among, found.from, found.to) * (measure === 'failure rate' ? series.step / MINUTE : 1);
  const symptom: Symptom = {
    kind: measure === 'slow' ? 'latency' : 'errors',
    measure,
    during: found.count / whole,
    usual: found.expected / whole,
    ...timesOf(series, toTheEnd(found, series)),
  };
  return { series, symptom, limit, ...measured(found, weight) };
}

const without = (usable: Uint8Array, stretches: Bins[]): Uint8Array =>
  stretches.reduce((left, { from, to }) => left.fill(0, from, to), usable.slice());

/** Inside each of some stretches, its own level is what a spike must rise above. */
function withLevels({ baseline, counts }: Watch, among: Counts, stretches: Bins[]): Baseline {
  return (usable) => {
    const expected = baseline(without(usable, stretches));
    for (const { from, to } of stretches) {
      const level = (total(counts, from, to) + 1) / total(among, from, to);
      for (let bin = from; bin < to; bin++) expected[bin] = level * among[bin];
    }
    return expected;
  };
}

/** A lasting surge of harmless requests thins out every share, which must not make the rest of the log look bad. */
function shareFindings(watch: Watch, among: Counts, series: Series, surges: Bins[]): Finding[] {
  const { counts, least, lastingRatio = watch.ratio } = watch;
  const share = { counts, among, least, ratio: lastingRatio };
  const isInSurge = (step: Bins): boolean =>
    surges.some((surge) => overlap(step, surge) * 2 > step.to - step.from);
  const steps = [
    ...(surges.length > 0 ? stepsOf(share, series.covered).filter(isInSurge) : []),
    ...stepsOf(share, without(series.covered, surges)),
  ];
  const baseline = withLevels(watch, among, [...surges, ...steps]);
  const spikes = watch.isOnlyLasting ? [] : departuresOf({ ...watch, baseline }, series);
  return [...steps, ...spikes]
    .filter((found) => rose(found, watch, series))
    .map((found) => shareFinding(found, watch, among, series));
}

/** A file that ends early may only have been copied earlier. That is news when something else begins there. */
function earlyEnd(series: Series): Finding[] {
  const { entries } = series;
  let from = entries.length;
  while (from > 0 && entries[from - 1] === 0) from--;
  const gap = gapAround(series, { from, to: entries.length });
  const usual = usualRate(series);
  const expected = (usual * (gap.to - gap.from)) / MINUTE;
  if (!(usual >= LEAST_RATE.usual && expected >= 25 && gap.to - gap.from >= MINUTE)) return [];
  const symptom: Symptom = { kind: 'traffic', measure: 'silence', during: 0, usual, ...gap };
  return [{ series, symptom, evidence: 0, impact: 0, isAside: true }];
}

/** Where a step fills most of the hours around, the ordinary traffic beside it looks like a spike the other way. */
const isEchoOf = (spike: Departure, step: Departure): boolean =>
  spike.count > spike.expected !== step.count > step.expected &&
  Math.abs(overlap(spike, step)) < (spike.to - spike.from) / 2;

export function findingsOf(series: Series): Finding[] {
  const watches = watchesOf(series);
  const scanned = watches.flatMap((watch) =>
    watch.among ? [] : departuresOf(watch, series).filter((found) => movedTraffic(found, watch, series)),
  );
  const steps = trafficSteps(series).filter((step) =>
    scanned.every((spike) => overlap(spike, step) < 0.8 * (step.to - step.from)),
  );
  const spikes = scanned.filter((spike) => !steps.some((step) => isEchoOf(spike, step)));
  const surges = [...spikes, ...steps].filter(
    ({ from, to, count, expected }) =>
      count > expected && total(series.entries, from, to) > total(series.entries) / 4,
  );
  return [
    ...watches.flatMap((watch) => (watch.among ? shareFindings(watch, watch.among, series, surges) : [])),
    ...[...spikes, ...steps].flatMap((found) => trafficFinding(found, series)),
    ...earlyEnd(series),
  ];
}
