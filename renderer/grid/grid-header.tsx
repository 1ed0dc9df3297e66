import { ArrowDown, ArrowUp } from 'lucide-react';
import { useRef, useState } from 'react';
import type { KeyboardEvent, PointerEvent, ReactElement } from 'react';
import { followDrag } from '../controls/drag';
import { MIN_COLUMN_WIDTH } from './column';
import type { Column } from './column';

export interface HeaderActions {
  onSort?(id: string): void;
  /** `done` is false while the edge is still being dragged; a null width is the column's own. */
  onResize?(id: string, width: number | null, done: boolean): void;
  onMove?(from: number, to: number): void;
}

const DRAG_THRESHOLD = 6;
const KEY_RESIZE = 24;

const cellOf = (event: { currentTarget: Element }): HTMLElement =>
  event.currentTarget.parentElement as HTMLElement;

export function GridHeader({
  columns,
  onSort,
  onResize,
  onMove,
}: HeaderActions & { columns: Column<never>[] }): ReactElement {
  const [drag, setDrag] = useState<{ from: number; to: number } | null>(null);
  const wasDragged = useRef(false);

  function startResize(press: PointerEvent, id: string): void {
    const width = cellOf(press).offsetWidth;
    const resize = (x: number, done: boolean): void =>
      onResize?.(id, Math.max(MIN_COLUMN_WIDTH, Math.round(width + x - press.clientX)), done);
    followDrag(
      press,
      ({ clientX }) => resize(clientX, false),
      ({ clientX }) => clientX !== press.clientX && resize(clientX, true),
    );
  }

  function startMove(press: PointerEvent, from: number): void {
    const lefts = [...(cellOf(press).parentElement?.children ?? [])].map(
      (cell) => cell.getBoundingClientRect().left,
    );
    const columnAt = (x: number): number =>
      Math.max(
        0,
        lefts.findLastIndex((left) => left <= x),
      );
    wasDragged.current = false;
    followDrag(
      press,
      ({ clientX }) => {
        wasDragged.current ||= Math.abs(clientX - press.clientX) > DRAG_THRESHOLD;
        if (wasDragged.current) setDrag({ from, to: columnAt(clientX) });
      },
      ({ clientX }) => {
        setDrag(null);
        if (wasDragged.current) onMove?.(from, columnAt(clientX));
      },
    );
  }

  function onKeyDown(event: KeyboardEvent, at: number): void {
    const direction = event.key === 'ArrowLeft' ? -1 : event.key === 'ArrowRight' ? 1 : 0;
    if (direction === 0 || event.altKey) return;
    event.preventDefault();
    const width = Math.max(MIN_COLUMN_WIDTH, cellOf(event).offsetWidth + direction * KEY_RESIZE);
    if (event.shiftKey) onMove?.(at, at + direction);
    else onResize?.(columns[at].id, width, true);
  }

  const dropSide = (at: number): string | undefined =>
    drag?.to === at && drag.from !== at ? (drag.from < at ? 'after' : 'before') : undefined;

  return (
    <div role="row" aria-rowindex={1} className="grid-header">
      {columns.map(({ id, title, numeric, sortable, sorted }, at) => (
        <div key={id} role="columnheader" aria-sort={sorted} data-numeric={numeric} data-drop={dropSide(at)}>
          {sortable ? (
            <button
              title={
                onMove ? 'Click to sort, drag to move. Keys: ← → resize, Shift+← → move' : 'Click to sort'
              }
              onClick={({ detail }) => (detail > 0 && wasDragged.current) || onSort?.(id)}
              onPointerDown={onMove && ((press) => startMove(press, at))}
              onKeyDown={(event) => onKeyDown(event, at)}
            >
              <span className="clip">{title}</span>
              {sorted && (sorted === 'ascending' ? <ArrowUp /> : <ArrowDown />)}
            </button>
          ) : (
            <span className="clip">{title}</span>
          )}
          {onResize && (
            <div
              className="column-edge"
              onPointerDown={(press) => startResize(press, id)}
              onDoubleClick={() => onResize(id, null, true)}
            />
          )}
        </div>
      ))}
    </div>
  );
}
