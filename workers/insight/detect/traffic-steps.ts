// Finds where traffic jumped or fell, and stayed. Traffic has no steady level to depart from, but its rhythm is
// smooth: so this looks for an edge that is far sharper than the log's others, and then for the edge back.
import { DAY, MINUTE } from '../../../core/time/zone';
import { ascending, quantile, split } from '../statistics';
import { overlap, running, total } from './counts';
import type { Departure, Series, Sum } from './counts';
import { stepsOf } from './steps';

const LEAST_JUMP = Math.log(1.8);
/** In standard deviations of the log's other edges. Once traffic has moved, an edge back is expected. */
const LEAST_STRENGTH = { away: 5.3, back: 3.5 };
const LEAST_IN_WINDOW = 100;
/** A log with more has the habit of them. */
const MOST_EDGES = 6;
/** How many windows the traffic must have been steady for, and must stay changed for. */
const STEADY = 3;

/** Compares the windows on either side of each bin. */
class Edges {
  /** The logarithm of the traffic after over that before; NaN where the files do not cover both. */
  private readonly jumps: Float64Array;
  private readonly scores: Float64Array;
  private readonly strengths: Float64Array;

  constructor(
    private readonly series: Series,
    entriesIn: Sum,
    private readonly width: number,
  ) {
    const { covered } = series;
    const coveredIn = running(covered, covered);
    const jumps = (this.jumps = new Float64Array(covered.length).fill(NaN));
    const scores = (this.scores = jumps.slice());
    for (let bin = width; bin + width <= covered.length; bin++) {
      if (coveredIn(bin - width, bin + width) < 2 * width) continue;
      const [before, after] = [entriesIn(bin - width, bin), entriesIn(bin, bin + width)];
      jumps[bin] = Math.log((after + 1) / (before + 1));
      scores[bin] = Math.abs(split(after, 1, before + after, 2));
    }
    const stride = Math.ceil(width / 4);
    const noiseOf = (values: Float64Array): number =>
      quantile(
        ascending(values.filter((value, bin) => bin % stride === 0 && !Number.isNaN(value)).map(Math.abs)),
        0.7,
      ) / 1.036;
    // Thin traffic strays by its counts, and dense traffic by its rate.
    const [ofCounts, ofRate] = [Math.max(1, noiseOf(scores)), noiseOf(jumps)];
    this.strengths = scores.map((score, bin) =>
      Math.max(score / ofCounts, Math.min(score / 2, Math.abs(jumps[bin]) / ofRate)),
    );
  }

  rises(bin: number): boolean {
    return this.jumps[bin] > 0;
  }

  /** The sharp edges that other days do not have, in order. */
  oneOffs(): number[] {
    const { jumps, scores, strengths, width } = this;
    const sharp = [...jumps.keys()].filter(
      (bin) => strengths[bin] >= LEAST_STRENGTH.away && Math.abs(jumps[bin]) >= LEAST_JUMP,
    );
    const isTaken = new Uint8Array(jumps.length);
    const edges: number[] = [];
    for (const bin of sharp.sort((a, b) => scores[b] - scores[a])) {
      if (isTaken[bin]) continue;
      isTaken.fill(1, Math.max(0, bin - width), bin + width + 1);
      const isAlike = (days: number): boolean =>
        jumps[bin + Math.round((days * DAY) / this.series.step)] / jumps[bin] > 0.6;
      if (![-7, -1, 1, 7].some(isAlike)) edges.push(bin);
    }
    return edges.length > MOST_EDGES ? [] : edges.sort((a, b) => a - b);
  }

  /** The nearest edge, after or before one, that goes most of the way back. */
  opposite(edge: number, direction: 1 | -1): number | null {
    const { jumps, scores, strengths, width } = this;
    let best: number | null = null;
    for (
      let bin = edge;
      bin >= 0 && bin < jumps.length && Math.abs(bin - (best ?? bin)) < width;
      bin += direction
    ) {
      const undoes = jumps[bin] / jumps[edge] < -0.6 && strengths[bin] >= LEAST_STRENGTH.back;
      if (undoes && (best === null || scores[bin] > scores[best])) best = bin;
    }
    return best;
  }
}

function edgeSteps(series: Series, entriesIn: Sum, width: number): Departure[] {
  const edges = new Edges(series, entriesIn, width);
  const end = series.covered.lastIndexOf(1) + 1;
  const coveredIn = running(series.covered, series.covered);
  const windows = (start: number): number[] =>
    Array.from({ length: STEADY }, (_, n) => entriesIn(start + n * width, start + (n + 1) * width));
  const steps: Departure[] = [];
  let done = 0;
  for (const edge of edges.oneOffs()) {
    const later = edges.opposite(edge, 1);
    // The edge back may be the sharper of the two.
    const earlier = later === null ? edges.opposite(edge, -1) : null;
    const [from, back] = earlier !== null && earlier >= done ? [earlier, edge] : [edge, later];
    if (from < done) continue;
    const rises = edges.rises(from);
    let to = back ?? end;
    if (back !== null) done = back + width;
    if (from < STEADY * width || to - from < STEADY * width) continue;
    const [before, after] = [windows(from - STEADY * width), windows(from)];
    const [low, high] = rises ? [before, after] : [after, before];
    if (Math.min(...high) < 1.2 * Math.max(...low) || Math.min(...before) < Math.max(...before) / 2.5)
      continue;
    // An edge at the day's peak or trough must not set the level for a whole day.
    const levels = [total(before) / STEADY / width, entriesIn(0, from) / coveredIn(0, from)];
    const level = rises ? Math.min(...levels) : Math.max(...levels);
    const isMoved = (start: number, stop: number, least: number): boolean =>
      (entriesIn(start, stop) / (level * coveredIn(start, stop))) ** (rises ? 1 : -1) >= least;
    // Traffic may also creep back.
    while (back === null && to - from > STEADY * width && !isMoved(to - width, to, 1.1)) to -= width;
    if (!isMoved(from, to, 1.4)) continue;
    steps.push({ from, to, count: entriesIn(from, to), expected: level * coveredIn(from, to) });
    done = to + width;
  }
  return steps;
}

/** One client's share shows a change that the day's rhythm hides. It must add to the traffic, as a new proxy does not. */
function clientSteps({ entries, covered, heavyClients }: Series, entriesIn: Sum, width: number): Departure[] {
  return heavyClients
    .flatMap((counts) => stepsOf({ counts, among: entries, ratio: 10, least: 200 }, covered))
    .filter(({ from, to, count }) => {
      const reach = Math.min(from, to - from, STEADY * width);
      const adds = entriesIn(from, from + reach) > 1.25 * entriesIn(from - reach, from);
      return adds && count >= entriesIn(from, to) / 4 && count < 0.98 * entriesIn(from, to);
    });
}

export function trafficSteps(series: Series): Departure[] {
  const { entries, covered, step, isRequests } = series;
  const bins = entries.length;
  const width = Math.ceil(
    Math.max(Math.min(bins / 40, (30 * MINUTE) / step), (LEAST_IN_WINDOW * total(covered)) / total(entries)),
  );
  if (!(width * 4 * STEADY <= bins)) return [];
  const entriesIn = running(entries, covered);
  const ofClients = clientSteps(series, entriesIn, width);
  // An application writes more whenever it has work, so only requests can surge for good.
  const others = edgeSteps(series, entriesIn, width).filter(
    (found) => isRequests || found.count < found.expected,
  );
  const isApart = (found: Departure): boolean =>
    ofClients.every((other) => overlap(found, other) <= 0 && Math.abs(found.from - other.to) > width);
  return [...ofClients, ...others.filter(isApart)];
}
