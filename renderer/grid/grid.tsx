import { ArrowDown } from 'lucide-react';
import { useEffect, useId, useRef } from 'react';
import type { KeyboardEvent, MouseEvent, ReactElement, ReactNode } from 'react';
import { restoreLostFocus } from '../controls/focus';
import { Message, Waiting } from '../controls/message';
import { clearSelectedText, selectedBlock } from '../controls/text-selection';
import { countOf } from '../text/quantities';
import { columnStyle } from './column';
import type { Column } from './column';
import { GridHeader } from './grid-header';
import type { HeaderActions } from './grid-header';
import { GridRow } from './grid-row';
import type { RowStyle } from './grid-row';
import { rowAt } from './row-window';
import { Scrollbar } from './scrollbar';
import { useCursorKeys } from './use-cursor-keys';
import type { RowSource } from './use-rows';
import { ROW_HEIGHT, useTop } from './use-top';

/** What was clicked, or where the cursor was when a key was pressed. */
export interface GridTarget<T> {
  position: number;
  row: T;
  column?: string;
}

interface Props<T> extends HeaderActions {
  label: string;
  className: string;
  columns: Column<T>[];
  source: RowSource<T>;
  cursor: number | null;
  /** The other end of a selection of several rows. */
  anchor?: number | null;
  initialTop?: number;
  wraps?: boolean;
  /** Lets the mouse select text. A row is then selected by a click, and not as the button goes down. */
  selectsText?: boolean;
  /** Keeps the last row in view as rows are added. */
  tails?: boolean;
  marks?: number[];
  findMarks?: number[];
  /** Shown when there are no rows. */
  empty: ReactNode;
  rowStyleOf?(row: T): RowStyle;
  onCursor(position: number, extend: boolean): void;
  onTop?(top: number): void;
  onActivate?(target: GridTarget<T>, event: MouseEvent | KeyboardEvent): void;
  onMenu?(target: GridTarget<T> | null, event: MouseEvent): void;
  onKeyDown?(event: KeyboardEvent): void;
}

/** A table of any length, which draws only the rows in view. */
export function Grid<T>(props: Props<T>): ReactElement {
  const { columns, source, cursor, initialTop = 0, wraps = false, tails = false, onTop, onCursor } = props;
  const { total, failure, show } = source;
  const id = useId();
  const drawnRows = useRef<HTMLDivElement>(null);
  const body = useRef<HTMLDivElement>(null);
  const { top, setTop, leaveInPlace, extent, count, unseen } = useTop(body, drawnRows, {
    total,
    initialTop,
    cursor,
    tails,
  });
  const first = Math.floor(top);

  // Rows are asked for before the first layout, which tells how many fit.
  useEffect(() => show(first, count || Math.ceil(innerHeight / ROW_HEIGHT)), [show, first, count]);
  useEffect(() => onTop?.(top), [onTop, top]);
  useEffect(restoreLostFocus, []);

  function targetAt(position: number | null, column?: string): GridTarget<T> | null {
    const row = position === null ? undefined : rowAt(source, position);
    return row === undefined || position === null ? null : { position, row, column };
  }

  function targetOf({ target }: MouseEvent): GridTarget<T> | null {
    const dataOf = (name: string): string | undefined =>
      (target as Element).closest<HTMLElement>(`[data-${name}]`)?.dataset[name];
    return targetAt(dataOf('position') ? Number(dataOf('position')) : null, dataOf('column'));
  }

  const movedCursor = useCursorKeys({
    cursor,
    top,
    extent: total === null || count === 0 ? null : { total, fit: wraps ? count / 3 : count - 2 },
    move(row, extend) {
      clearSelectedText();
      onCursor(row, extend);
      // The wheel may have carried off a cursor that this key leaves where it is.
      if (row === cursor && (row < top || row >= top + count)) setTop(row);
    },
  });

  function onKeyDown(event: KeyboardEvent): void {
    if (event.target !== event.currentTarget || movedCursor(event)) return;
    const current = targetAt(cursor);
    if (event.key === 'Enter' && current && props.onActivate) props.onActivate(current, event);
    else props.onKeyDown?.(event);
  }

  function onPress(event: MouseEvent): void {
    const target = event.button === 0 ? targetOf(event) : null;
    if (!target || (props.selectsText && !event.shiftKey)) return;
    onCursor(target.position, event.shiftKey);
    if (!props.selectsText) return;
    // Shift extends the selection of rows, and not that of text.
    event.preventDefault();
    clearSelectedText();
    document.getElementById(id)?.focus();
  }

  function onClick(event: MouseEvent): void {
    const target = targetOf(event);
    if (!target) return;
    if (props.selectsText && !event.shiftKey) {
      if (selectedBlock() || (event.target as Element).closest('button')) return;
      leaveInPlace(target.position);
      onCursor(target.position, false);
    }
    props.onActivate?.(target, event);
  }

  const ends = cursor === null ? [] : [cursor, props.anchor ?? cursor];
  const drawn = failure ? 0 : Math.max(0, Math.min(count, (total ?? 0) - first));
  const cursorIsDrawn = cursor !== null && cursor >= first && cursor < first + drawn;

  return (
    <div className={`grid-frame ${props.className}`}>
      <div
        id={id}
        className="grid"
        role="grid"
        tabIndex={0}
        aria-label={props.label}
        aria-rowcount={total === null ? -1 : total + 1}
        aria-busy={(total === null || source.isBehind) && !failure}
        aria-multiselectable={props.anchor !== undefined}
        aria-activedescendant={cursorIsDrawn ? `${id}-${cursor}` : undefined}
        style={columnStyle(columns)}
        onKeyDown={onKeyDown}
        onContextMenu={(event) =>
          props.onMenu?.(event.target === event.currentTarget ? targetAt(cursor) : targetOf(event), event)
        }
      >
        <GridHeader columns={columns} onSort={props.onSort} onResize={props.onResize} onMove={props.onMove} />
        <div ref={body} className="grid-body" role="rowgroup" onMouseDown={onPress} onClick={onClick}>
          <div ref={drawnRows}>
            {Array.from({ length: drawn }, (_, at) => first + at).map((position) => (
              <GridRow
                key={position}
                gridId={id}
                position={position}
                row={rowAt(source, position)}
                columns={columns}
                rowStyleOf={props.rowStyleOf}
                selected={position >= Math.min(...ends) && position <= Math.max(...ends)}
              />
            ))}
          </div>
        </div>
      </div>
      <Scrollbar
        controls={id}
        top={top}
        extent={{ ...extent, total: total ?? 0 }}
        marks={props.marks}
        findMarks={props.findMarks}
        onScroll={setTop}
      />
      {unseen > 0 && (
        <button className="button primary new-rows" onClick={() => setTop(Infinity)}>
          <ArrowDown />
          {countOf(unseen, 'new line')}
        </button>
      )}
      {failure ? (
        <Message kind="problem" title="These rows cannot be shown" text={failure.message} />
      ) : total === null ? (
        <Waiting />
      ) : (
        total === 0 && props.empty
      )}
    </div>
  );
}
