// The counts that are watched, and how far each must move.
import type { Symptom } from '../../../core/api/insight';
import { HOUR, MINUTE } from '../../../core/time/zone';
import { steadyShare, trafficAround, trafficOnOtherDays } from './baselines';
import { total } from './counts';
import type { Counts, Series } from './counts';
import type { Signal } from './scan';

export interface Watch extends Signal {
  measure: Extract<Symptom['measure'], 'failures' | 'failure rate' | 'warnings' | '4xx' | 'slow' | 'rate'>;
  /** How bad one entry too many or too few is, beside a failed request. */
  weight: number;
  /** For a share: what it is a share of. */
  among?: Counts;
  /** For a share: the least multiple at which a lasting change matters, and whether only such a change does. */
  lastingRatio?: number;
  isOnlyLasting?: boolean;
  /** For slow entries: the least duration. Without it, each route has its own. */
  limit?: number;
  shortestMillis?: number;
}

export const TRAFFIC_WEIGHT = { surge: 0.05, drop: 0.7 };
const TENTHS = 10;

/** Such as a web server's error log, in which the share of failures can hardly rise. */
function holdsOnlyErrors({ entries, failures }: Series): boolean {
  const size = Math.ceil(entries.length / TENTHS);
  return Array.from({ length: TENTHS }, (_, at) => at * size).every(
    (from) => total(failures, from, from + size) >= total(entries, from, from + size) / 4,
  );
}

export function watchesOf(series: Series): Watch[] {
  const { entries, covered, failures, warnings, clientErrors, timed, slow, overLimit, busiest } = series;
  const share = (counts: Uint32Array, among: Counts): Pick<Watch, 'counts' | 'among' | 'baseline'> => ({
    counts,
    among,
    baseline: steadyShare(counts, among),
  });
  const failed = { least: 8, weight: 1 };
  const slowed = { measure: 'slow', ratio: 2, lastingRatio: 3, weight: 0.5 } as const;
  const mild = { least: 80, lastingRatio: 4, isMild: true };
  const traffic = { measure: 'rate', counts: entries } as const;
  const surge = { ...traffic, weight: TRAFFIC_WEIGHT.surge, least: 80, isMild: true };
  const drop = { ...traffic, weight: TRAFFIC_WEIGHT.drop, least: 25 };
  const watches: Watch[] = [
    holdsOnlyErrors(series)
      ? { measure: 'failure rate', ...share(failures, covered), ...failed, ratio: 4, lastingRatio: 6 }
      : { measure: 'failures', ...share(failures, entries), ...failed, ratio: 2, lastingRatio: 2.5 },
    { measure: 'warnings', ...share(warnings, entries), ...mild, ratio: 4, weight: 0.1, isOnlyLasting: true },
    { measure: '4xx', ...share(clientErrors, entries), ...mild, ratio: 2.5, weight: 0.15 },
    ...slow.map(({ limit, counts }): Watch => ({ ...slowed, ...share(counts, timed), least: 10, limit })),
    { ...slowed, ...share(overLimit, timed), least: 6 },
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
  return watches.filter(({ counts }) => total(counts) > 0);
}
