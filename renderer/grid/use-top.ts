import { useEffect, useLayoutEffect, useRef, useState } from 'react';
import type { RefObject } from 'react';
import { useSize } from '../controls/use-size';
import { afterPixels, clampTop, topShowing } from './scroll';
import type { Extent } from './scroll';

/** As `--row-height` in the style sheet. */
export const ROW_HEIGHT = 22;

interface Scrolling {
  total: number | null;
  initialTop: number;
  cursor: number | null;
  wraps: boolean;
  /** Keeps the last row in view as rows are added, until the user scrolls up. */
  tails: boolean;
}

interface Viewport {
  top: number;
  /** Clamped to the rows that there are. */
  setTop(top: number): void;
  extent: Extent;
  /** How many rows to draw; 0 until the grid has been laid out. */
  count: number;
  /** While tailing, how many rows have come since the user scrolled up. */
  unseen: number;
}

/** Holds the grid's first row, and moves it for the wheel and to keep the cursor in sight. */
export function useTop(
  body: RefObject<HTMLElement | null>,
  { total, initialTop, cursor, wraps, tails }: Scrolling,
): Viewport {
  const { height } = useSize(body);
  const [wanted, setTop] = useState(initialTop);
  const fit = height / ROW_HEIGHT;
  // How many wrapped rows fit is not known before they are drawn, so any of them may come to the top.
  const extent = { total: total ?? Infinity, fit: wraps ? 1 : fit };
  const atEnd = wanted === Infinity;
  const top = atEnd ? clampTop(total ?? 0, { total: total ?? 0, fit }) : clampTop(wanted, extent);
  const latest = useRef({ extent, top, tails });
  const [seen, setSeen] = useState<number | null>(null);
  if (tails && (atEnd || seen === null) && seen !== total) setSeen(total);

  const shownCursor = useRef<number | null>(null);
  /** From when the cursor moves until the user scrolls, it is kept in sight whatever changes size. */
  const follows = useRef(false);
  // Wrapped rows change height as they arrive, so this runs after every render. It rests once the cursor shows.
  // eslint-disable-next-line react-hooks/exhaustive-deps
  useLayoutEffect(() => {
    latest.current = { extent, top, tails };
    const element = body.current;
    const rows = element?.firstElementChild as HTMLElement | null;
    if (!element || !rows || height === 0 || total === null) return;
    const firstHeight = wraps ? (rowElement(element, Math.floor(top))?.offsetHeight ?? 0) : ROW_HEIGHT;
    const shift = atEnd && wraps ? Math.max(0, rows.offsetHeight - height) : (top % 1) * firstHeight;
    rows.style.transform = `translateY(${-Math.round(shift)}px)`;

    follows.current ||= cursor !== shownCursor.current;
    shownCursor.current = cursor;
    if (!follows.current || cursor === null) return;
    const drawn = wraps && cursor >= top ? rowElement(element, cursor) : null;
    if (!drawn) return setTop(topShowing(cursor, top, { total, fit }));
    const overhang = drawn.getBoundingClientRect().bottom - element.getBoundingClientRect().bottom;
    if (overhang > 1) setTop(Math.min(cursor, afterPixels(top, overhang, heightsIn(element))));
  });

  useEffect(() => {
    if (tails) follows.current = false;
    setTop((old) => (tails ? Infinity : old === Infinity ? latest.current.top : old));
  }, [tails]);

  useEffect(() => {
    const element = body.current;
    const frame = element?.closest('.grid-frame');
    if (!element || !(frame instanceof HTMLElement)) return;
    const onWheel = ({ deltaY, deltaMode, shiftKey, ctrlKey }: WheelEvent): void => {
      if (shiftKey || ctrlKey) return;
      follows.current = false;
      const pixels = deltaY * [1, ROW_HEIGHT, element.clientHeight][deltaMode];
      const heightOf = wraps ? heightsIn(element) : () => ROW_HEIGHT;
      const now = latest.current;
      now.top = clampTop(afterPixels(now.top, pixels, heightOf), now.extent);
      setTop(now.tails && pixels > 0 ? pinnedToEnd(now.top, now.extent) : now.top);
    };
    frame.addEventListener('wheel', onWheel, { passive: true });
    return () => frame.removeEventListener('wheel', onWheel);
  }, [body, wraps]);

  return {
    top,
    setTop: (next) => {
      follows.current = false;
      setTop(tails ? pinnedToEnd(next, extent) : clampTop(next, extent));
    },
    extent,
    count: height > 0 ? Math.ceil(fit) + 1 : 0,
    unseen: tails && total !== null ? total - (seen ?? total) : 0,
  };
}

/** A top of Infinity stays at the last row, however many come. */
const pinnedToEnd = (top: number, extent: Extent): number =>
  top >= clampTop(extent.total, extent) ? Infinity : clampTop(top, extent);

const rowElement = (body: HTMLElement, position: number): HTMLElement | null =>
  body.querySelector(`[data-position="${position}"]`);

function heightsIn(body: HTMLElement): (position: number) => number {
  return (position) => rowElement(body, position)?.offsetHeight || ROW_HEIGHT;
}
