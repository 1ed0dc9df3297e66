// Chromium lays out nothing taller than about 33 million pixels, which is under two million rows. So the
// grid does not scroll an element: it holds its first row as a number, with a fraction for the part of that
// row which is out of sight, and this file is the arithmetic that moves it.

export interface Extent {
  total: number;
  /** How many rows fit, with a fraction. */
  fit: number;
}

export const lastTop = ({ total, fit }: Extent): number => Math.max(0, total - fit);

export const clampTop = (top: number, extent: Extent): number => Math.max(0, Math.min(top, lastTop(extent)));

/** Wrapped rows differ in height, so the pixels are spent row by row. */
export function afterPixels(top: number, pixels: number, heightOf: (row: number) => number): number {
  let row = Math.floor(top);
  let offset = (top - row) * heightOf(row) + pixels;
  while (offset < 0 && row > 0) offset += heightOf(--row);
  while (offset >= heightOf(row)) offset -= heightOf(row++);
  return row + Math.max(0, offset) / heightOf(row);
}

/** How many of the last rows fill a height, with a fraction. Past the first row, it counts on as if there were more. */
export function rowsAtEnd(total: number, height: number, heightOf: (row: number) => number): number {
  let [count, left] = [0, height];
  while (left >= heightOf(total - 1 - count)) left -= heightOf(total - 1 - count++);
  return count + left / heightOf(total - 1 - count);
}

/** Moves as little as shows the row; after a jump, the row comes to the middle with its neighbours. */
export function topShowing(row: number, top: number, extent: Extent): number {
  const { fit } = extent;
  if (row >= top && row + 1 <= top + fit) return top;
  const isJump = row < top - 2 || row > top + fit + 1;
  if (isJump) return clampTop(row - Math.floor(Math.max(0, fit - 1) / 2), extent);
  return clampTop(row < top ? row : Math.min(row, row + 1 - fit), extent);
}

export const MIN_THUMB_HEIGHT = 28;

export function thumbOf(top: number, extent: Extent, track: number): { start: number; length: number } {
  const share = extent.fit / Math.max(extent.total, extent.fit);
  const length = Math.min(track, Math.max(MIN_THUMB_HEIGHT, share * track));
  return { start: lastTop(extent) > 0 ? (top / lastTop(extent)) * (track - length) : 0, length };
}

export function topAtThumb(start: number, extent: Extent, track: number): number {
  const travel = track - thumbOf(0, extent, track).length;
  return travel > 0 ? clampTop(Math.round((start / travel) * Math.ceil(lastTop(extent))), extent) : 0;
}

const stepsByKey = (page: number): Record<string, number | undefined> => ({
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: page,
  PageUp: -page,
  Home: -Infinity,
  End: Infinity,
});

export const movesCursor = (key: string): boolean => key in stepsByKey(1);

/** Where a key takes the cursor, or null if it is not a key that moves it. */
export function rowAfterKey(key: string, cursor: number | null, top: number, extent: Extent): number | null {
  const step = stepsByKey(Math.max(1, Math.floor(extent.fit) - 1))[key];
  if (step === undefined || extent.total === 0) return null;
  const row = cursor === null ? Math.ceil(top) + (Math.abs(step) === 1 ? 0 : step) : cursor + step;
  return Math.max(0, Math.min(row, extent.total - 1));
}
