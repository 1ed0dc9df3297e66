// Where the rows of one set lie in a list of another: for Find, the next error, and the marks beside the scrollbar.
import { countShared, RowRanks } from '../../store/row-bits';
import type { Selection } from './selection';

/** Some rows of a list, from position `from` on. Without ids, they are all the selection's, in the order of the files. */
export interface Stretch {
  selection: Selection;
  from: number;
  ids: Uint32Array | null;
}

export interface Matches {
  /** In each of so many equal slices of the whole list. */
  marks: number[];
  count: number;
  /** How many lie before the position that was asked about. */
  before: number;
  /** Positions: the first and last match, the last before that position, and the first from it on. */
  first?: number;
  last?: number;
  previous?: number;
  next?: number;
}

function countIds(bits: Int32Array, ids: Uint32Array): number {
  let count = 0;
  for (let i = 0; i < ids.length; i++) count += (bits[ids[i] >>> 5] >>> ids[i]) & 1;
  return count;
}

export function matchesIn(
  { selection, from, ids }: Stretch,
  { bits }: Selection,
  slices: number,
  position: number | null,
): Matches {
  const to = from + (ids?.length ?? selection.count);
  const ranks = new RowRanks(ids ? null : selection.bits);
  const countBetween = (start: number, end: number): number => {
    const [low, high] = [Math.max(start, from), Math.min(end, to)];
    if (!bits || low >= high) return Math.max(0, high - low);
    if (ids) return countIds(bits, ids.subarray(low - from, high - from));
    return countShared(selection.bits, bits, ranks.idAt(low), ranks.idAt(high - 1) + 1);
  };
  const startOf = (slice: number): number => Math.ceil((slice * selection.count) / slices);
  const marks = Array.from({ length: slices }, (_, slice) =>
    countBetween(startOf(slice), startOf(slice + 1)),
  );
  if (position === null) return { marks, count: 0, before: 0 };

  /** The match nearest to one end of a range, which is halved until only that is left. */
  const nearest = (start: number, end: number, side: 'start' | 'end'): number | undefined => {
    let [low, high] = [Math.max(start, from), Math.min(end, to)];
    for (let width = 1024; high - low > 1; width *= 2) {
      const part = Math.min(width, (high - low) >>> 1);
      const cut = side === 'start' ? low + part : high - part;
      const isNear = (side === 'start' ? countBetween(low, cut) : countBetween(cut, high)) > 0;
      if (isNear === (side === 'start')) high = cut;
      else low = cut;
    }
    return countBetween(low, high) > 0 ? low : undefined;
  };
  const before = countBetween(from, position);
  return {
    marks,
    count: before + countBetween(position, to),
    before,
    first: nearest(from, to, 'start'),
    last: nearest(from, to, 'end'),
    previous: nearest(from, position, 'end'),
    next: nearest(position, to, 'start'),
  };
}
