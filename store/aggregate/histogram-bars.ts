import type { HistogramBar } from '../../core/api/queries';

/** Round numbers, about evenly spaced on a log scale. Below 10 ms they are whole, as most logs' durations are. */
export const EDGES = Float64Array.from([
  ...[0, 1, 2, 3, 4, 5, 6, 8],
  ...Array.from({ length: 14 }, (_, power) =>
    [10, 12, 15, 20, 25, 30, 40, 50, 60, 80].map((edge) => edge * 10 ** power),
  ).flat(),
]);

export const BAR_COUNT = EDGES.length - 1;

/** `BAR_COUNT` for a duration past the last bar. */
export const barOf = (duration: number): number => EDGES.filter((edge) => edge <= duration).length - 1;

/** From the first bar that has entries to the last. */
export function barsOf(counts: ArrayLike<number>): HistogramBar[] {
  const all = Array.from(counts, (count, bar) => ({ from: EDGES[bar], to: EDGES[bar + 1], count }));
  while (all.at(-1)?.count === 0) all.pop();
  return all.slice(
    Math.max(
      0,
      all.findIndex(({ count }) => count > 0),
    ),
  );
}
