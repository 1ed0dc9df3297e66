// What counts as slow, learnt from a sample of the log.
import type { CodedColumn } from '../columns/column-kinds';
import { ascending, quantile } from './statistics';

/** Milliseconds. Nobody notices less. */
export const LEAST_SLOW = 25;
const QUANTILES = [0.8, 0.95, 0.99, 0.999];
const FEWEST_OF_ROUTE = 30;

export const roundLimit = (millis: number): number => Number(millis.toPrecision(2));

/** For the whole log, in rising order. Each is well above the median, however narrow the durations are. */
export function slowLimits(durations: number[]): number[] {
  const sorted = ascending(durations.filter((duration) => duration >= 0));
  if (sorted.length === 0) return [];
  const least = Math.max(2 * quantile(sorted, 0.5), LEAST_SLOW);
  return [...new Set(QUANTILES.map((share) => roundLimit(Math.max(least, quantile(sorted, share) * 1.1))))];
}

/** Far out in the tail, judged from the middle alone, which an incident hardly moves. */
function tailOf(durations: number[]): number {
  const sorted = ascending(durations);
  const [median, upper] = [quantile(sorted, 0.5) + 1, quantile(sorted, 0.7) + 1];
  return Math.max(LEAST_SLOW, median * Math.min(30, Math.max(3, (upper / median) ** 6)));
}

/** By the id of a path. A report that always takes seconds must not hide a login that has begun to. */
export function routeLimits(
  routes: CodedColumn,
  { durations, paths }: { durations: number[]; paths: number[] },
): { limitOfPath(path: number): number; leastOfPaths: number } {
  const byRoute = new Map<unknown, number[]>();
  durations.forEach((duration, at) => {
    if (!(duration >= 0)) return;
    const route = routes.value(paths[at]);
    if (byRoute.get(route)?.push(duration) === undefined) byRoute.set(route, [duration]);
  });
  const ofRareRoutes = tailOf(durations.filter((duration) => duration >= 0));
  const limits = new Map(
    [...byRoute]
      .filter(([, all]) => all.length >= FEWEST_OF_ROUTE)
      .map(([route, all]) => [route, tailOf(all)]),
  );
  const known = new Float64Array(routes.size);
  return {
    limitOfPath: (path) => (known[path] ||= limits.get(routes.value(path)) ?? ofRareRoutes),
    leastOfPaths: Math.min(ofRareRoutes, ...limits.values()),
  };
}
