// Finds where traffic jumped or fell, and stayed. Traffic has no steady level to depart from, but its rhythm is
// smooth: so this looks for an edge that is far sharper than the log's others, and then for the edge back.
import { DAY, MINUTE } from '../../../core/time/zone';
import { ascending, quantile, split } from '../statistics';
import { running, total } from './counts';
import type { Departure, Series, Sum } from './counts';

interface Edge {
  bin: number;
  /** The traffic after it, as a multiple of that before. */
  ratio: number;
}

const LEAST_RATIO = 1.8;
const LEAST_STRENGTH = 5.5;
const LEAST_IN_WINDOW = 100;
/** A log with more has the habit of them. */
const MOST_EDGES = 6;
/** How many windows the traffic must have been steady for, and must stay changed for. */
const STEADY = 3;

const isLarge = (ratio: number, least: number): boolean => Math.max(ratio, 1 / ratio) >= least;

function edgesOf({ entries, covered, step }: Series, entriesIn: Sum, width: number): Edge[] {
  const coveredIn = running(covered, covered);
  const isCovered = (bin: number): boolean =>
    bin >= width && bin + width <= entries.length && coveredIn(bin - width, bin + width) === 2 * width;
  const ratioAt = (bin: number): number =>
    (entriesIn(bin, bin + width) + 1) / (entriesIn(bin - width, bin) + 1);
  const scores = Float64Array.from(entries, (_, bin) =>
    isCovered(bin)
      ? Math.abs(split(entriesIn(bin, bin + width), 1, entriesIn(bin - width, bin + width), 2))
      : 0,
  );
  const stride = Math.ceil(width / 4);
  const usual = ascending(scores.filter((_, bin) => bin % stride === 0 && isCovered(bin)));
  const least = LEAST_STRENGTH * Math.max(1, quantile(usual, 0.7) / 1.036);
  const recurs = (bin: number): boolean =>
    [-7, -1, 1, 7].some((days) => {
      const then = bin + Math.round((days * DAY) / step);
      return isCovered(then) && Math.log(ratioAt(then)) / Math.log(ratioAt(bin)) > 0.6;
    });
  const edges: Edge[] = [];
  const sharp = [...scores.keys()].filter(
    (bin) => scores[bin] >= least && isLarge(ratioAt(bin), LEAST_RATIO),
  );
  for (const bin of sharp.sort((a, b) => scores[b] - scores[a])) {
    if (edges.every((edge) => Math.abs(edge.bin - bin) > width)) edges.push({ bin, ratio: ratioAt(bin) });
    if (edges.length > 50 * MOST_EDGES) return [];
  }
  const oneOffs = edges.filter(({ bin }) => !recurs(bin));
  return oneOffs.length > MOST_EDGES ? [] : oneOffs.sort((a, b) => a.bin - b.bin);
}

/** Each is set against the traffic just before it. */
export function trafficSteps(series: Series): Departure[] {
  const { entries, covered, step } = series;
  const bins = entries.length;
  const width = Math.ceil(
    Math.max(Math.min(bins / 40, (30 * MINUTE) / step), (LEAST_IN_WINDOW * total(covered)) / total(entries)),
  );
  if (!(width * 4 * STEADY <= bins)) return [];
  const entriesIn = running(entries, covered);
  const edges = edgesOf(series, entriesIn, width);
  const steps: Departure[] = [];
  for (let at = 0; at < edges.length; at++) {
    const { bin: from, ratio } = edges[at];
    const back = edges.findIndex((edge, other) => other > at && edge.ratio > 1 !== ratio > 1);
    const to = back < 0 ? covered.lastIndexOf(1) + 1 : edges[back].bin;
    at = back < 0 ? edges.length : back;
    if (from < STEADY * width || to - from < STEADY * width) continue;
    const windows = (start: number): number[] =>
      Array.from({ length: STEADY }, (_, n) => entriesIn(start + n * width, start + (n + 1) * width));
    const [before, after] = [windows(from - STEADY * width), windows(from)];
    const [low, high] = ratio > 1 ? [before, after] : [after, before];
    if (Math.min(...high) < 1.3 * Math.max(...low) || Math.min(...before) < Math.max(...before) / 2) continue;
    const count = entriesIn(from, to);
    const level = total(before) / STEADY / width;
    // Without an edge back, the change must still show at the end.
    const atEnd = entriesIn(to - width, to) / width / level;
    if (back < 0 && Math.log(atEnd) / Math.log(ratio) < 0 && isLarge(atEnd, LEAST_RATIO)) continue;
    if (isLarge(count / (level * (to - from)), 1.3) && count > level * (to - from) === ratio > 1)
      steps.push({ from, to, count, expected: level * (to - from) });
  }
  return steps;
}
