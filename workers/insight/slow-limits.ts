// What counts as slow, learnt from a sample of the log.
import type { CodedColumn } from '../columns/column-kinds';
import { ascending, quantile } from './statistics';

/** Of some entries from all over the log. */
export interface Sample {
  times: number[];
  durations: number[];
  paths: number[];
  clients: number[];
}

export interface Limits {
  /** For the whole log, in rising order. */
  overall: number[];
  /** By the id of a path. A report that always takes seconds must not hide a login that has begun to. */
  ofPath(path: number): number;
  leastOfPaths: number;
}

/** Milliseconds. Nobody notices less. */
export const LEAST_SLOW = 25;
const QUANTILES = [0.8, 0.95, 0.99, 0.999];
const FEWEST_OF_ROUTE = 30;
const MOST_SLICES = 20;

export const roundLimit = (millis: number): number => Number(millis.toPrecision(2));

/** Takes durations in order of time, and leaves out the stretches that are far slower than the fastest. */
function calm(durations: number[]): number[] {
  const count = Math.max(1, Math.min(MOST_SLICES, Math.floor(durations.length / FEWEST_OF_ROUTE)));
  const edge = (at: number): number => Math.round((at * durations.length) / count);
  const slices = Array.from({ length: count }, (_, at) => durations.slice(edge(at), edge(at + 1)));
  const medians = slices.map((slice) => quantile(ascending(slice), 0.5) + 1);
  const fastest = Math.min(...medians);
  return ([] as number[]).concat(...slices.filter((_, at) => medians[at] <= 3 * fastest));
}

/** Each is well above the median, however narrow the durations are. */
function overallLimits(sorted: Float64Array): number[] {
  if (sorted.length === 0) return [];
  const least = Math.max(2 * quantile(sorted, 0.5), LEAST_SLOW);
  return [...new Set(QUANTILES.map((share) => roundLimit(Math.max(least, quantile(sorted, share) * 1.1))))];
}

/** Far out in the tail, judged from the middle alone, which a brief incident hardly moves. */
function tailOf(sorted: Float64Array): number {
  const [median, upper] = [quantile(sorted, 0.5) + 1, quantile(sorted, 0.7) + 1];
  return Math.max(LEAST_SLOW, median * Math.min(30, Math.max(3, (upper / median) ** 6)));
}

export function learnLimits(routes: CodedColumn, { times, durations, paths }: Sample): Limits {
  const inOrder = [...times.keys()].filter((at) => durations[at] >= 0).sort((a, b) => times[a] - times[b]);
  const byRoute = new Map<unknown, number[]>();
  for (const at of inOrder) {
    const route = routes.value(paths[at]);
    if (byRoute.get(route)?.push(durations[at]) === undefined) byRoute.set(route, [durations[at]]);
  }
  const all = ascending(calm(inOrder.map((at) => durations[at])));
  const ofRareRoutes = tailOf(all);
  const limits = new Map(
    [...byRoute]
      .filter(([, own]) => own.length >= FEWEST_OF_ROUTE)
      .map(([route, own]) => [route, tailOf(ascending(calm(own)))]),
  );
  const known = new Float64Array(routes.size);
  return {
    overall: overallLimits(all),
    ofPath: (path) => (known[path] ||= limits.get(routes.value(path)) ?? ofRareRoutes),
    leastOfPaths: Math.min(ofRareRoutes, ...limits.values()),
  };
}
