import { useEffect, useLayoutEffect, useRef, useState } from 'react';
import type { RefObject } from 'react';
import { useSize } from '../controls/use-size';
import { afterPixels, clampTop, rowsAtEnd, topShowing } from './scroll';
import type { Extent } from './scroll';

/** As `--row-height` in the style sheet. */
export const ROW_HEIGHT = 22;

interface Scrolling {
  total: number | null;
  initialTop: number;
  cursor: number | null;
  /** Keeps the last row in view as rows are added, until the user scrolls up. */
  tails: boolean;
}

interface Viewport {
  top: number;
  /** Clamped to the rows that there are. */
  setTop(top: number): void;
  /** Spares a row that the user has clicked from being scrolled to: it is in sight already. */
  leaveInPlace(position: number): void;
  extent: Extent;
  /** How many rows to draw; 0 until the grid has been laid out. */
  count: number;
  /** While tailing, how many rows have come since the user scrolled up. */
  unseen: number;
}

/** Holds the grid's first row, and moves it for the wheel and to keep the cursor in sight. */
export function useTop(
  body: RefObject<HTMLElement | null>,
  drawnRows: RefObject<HTMLElement | null>,
  { total, initialTop, cursor, tails }: Scrolling,
): Viewport {
  const { height } = useSize(body);
  // A row can grow by itself, as when a fold in it is opened.
  useSize(drawnRows);
  const [wanted, setTop] = useState(initialTop);
  const fit = height / ROW_HEIGHT;
  // Rows may differ in height, so how many of the last ones fit is measured when they are drawn.
  const [lastFit, setLastFit] = useState(Infinity);
  const extent = { total: total ?? Infinity, fit: Math.min(fit, lastFit) };
  const atEnd = wanted === Infinity;
  const top = total === null && atEnd ? 0 : clampTop(wanted, extent);
  const latest = useRef({ extent, top, tails });
  const [seen, setSeen] = useState<number | null>(null);
  if (tails && (atEnd || seen === null) && seen !== total) setSeen(total);

  const shownCursor = useRef(cursor);
  const clicked = useRef<{ position: number; height: number } | null>(null);
  /** From when the cursor moves until the user scrolls, it is kept in sight whatever changes size. */
  const follows = useRef(false);
  // Rows change height as they arrive, so this runs after every render. It rests once the cursor shows.
  // eslint-disable-next-line react-hooks/exhaustive-deps
  useLayoutEffect(() => {
    latest.current = { extent, top, tails };
    const element = body.current;
    const rows = drawnRows.current;
    if (!element || !rows || height === 0 || total === null) return;
    const heightOf = heightsIn(element);
    // To ask for a height makes the browser lay out the page there and then.
    const hidden = top % 1 && Math.round((top % 1) * heightOf(Math.floor(top)));
    rows.style.transform = `translateY(${-hidden}px)`;
    if (rowElement(element, total - 1)) setLastFit(rowsAtEnd(total, height, heightOf));

    follows.current ||= cursor !== shownCursor.current;
    shownCursor.current = cursor;
    if (cursor !== clicked.current?.position || height !== clicked.current.height) clicked.current = null;
    if (!follows.current || cursor === null || clicked.current) return;
    const drawn = cursor >= top ? rowElement(element, cursor) : null;
    if (!drawn) return setTop(topShowing(cursor, top, { total, fit }));
    const overhang = drawn.getBoundingClientRect().bottom - element.getBoundingClientRect().bottom;
    if (overhang > 1) setTop(Math.min(cursor, afterPixels(top, overhang, heightOf)));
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
      const now = latest.current;
      now.top = clampTop(afterPixels(now.top, pixels, heightsIn(element)), now.extent);
      setTop(now.tails && pixels > 0 ? pinnedToEnd(now.top, now.extent) : now.top);
    };
    frame.addEventListener('wheel', onWheel, { passive: true });
    return () => frame.removeEventListener('wheel', onWheel);
  }, [body]);

  return {
    top,
    setTop: (next) => {
      follows.current = false;
      // Asked for the end, it stays there when the last rows turn out taller.
      const pinned = pinnedToEnd(next, extent);
      setTop(tails ? pinned : Math.min(pinned, extent.total));
    },
    leaveInPlace: (position) => void (clicked.current = { position, height }),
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
