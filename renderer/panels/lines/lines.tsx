import { Undo2 } from 'lucide-react';
import { useCallback, useEffect, useLayoutEffect, useMemo, useState } from 'react';
import type { KeyboardEvent, MouseEvent, ReactElement } from 'react';
import { isCancelled } from '../../../core/api/errors';
import type { OrderedQuery, Row } from '../../../core/api/queries';
import { CommandButton } from '../../actions/command-controls';
import { copySelection, linesQuery, marksRow } from '../../actions/lines';
import { navigate } from '../../actions/navigation';
import { engine } from '../../connection';
import { moved } from '../../grid/column';
import { Grid } from '../../grid/grid';
import type { GridTarget, RowStyle } from '../../grid/grid';
import { rowAt } from '../../grid/row-window';
import { useRows } from '../../grid/use-rows';
import { useAnswer } from '../../state/use-answer';
import { useLog, useOpenLog, useShownColumns } from '../../state/use-log';
import { formatValue } from '../../text/values';
import { NoMatch } from '../no-match';
import { fieldColumns, rawColumns, severityOf } from './line-columns';
import { LineMenu } from './line-menu';
import type { LineMenuPlace } from './line-menu';
import { marked, useMarkers } from './marked';

const MARGIN_ROWS = 60;
/** Where a query is expensive, a page costs the same whatever its size. */
const WIDE_MARGIN_ROWS = 200;
const MARK_SLICES = 300;

export function Lines(): ReactElement {
  const query = useLog((state) => JSON.stringify(linesQuery(state)));
  const detour = useLog((state) => state.detour);
  return (
    <>
      {detour && (
        <div className="banner detour">
          <p>{detour}</p>
          <CommandButton command="back" icon={Undo2} className="text-button link">
            Back to the results
          </CommandButton>
        </div>
      )}
      <LinesGrid key={query} query={JSON.parse(query)} />
    </>
  );
}

function LinesGrid({ query }: { query: OrderedQuery }): ReactElement {
  const log = useOpenLog();
  const { raw, wrap, widths, sort } = useLog(({ view }) => view);
  const chosen = useShownColumns();
  const zone = useLog((state) => state.zone);
  const span = useLog((state) => state.span);
  const sampleRows = useLog((state) => state.sampleRows);
  const cursor = useLog((state) => state.cursor);
  const anchor = useLog((state) => state.anchor);
  const bookmarks = useLog((state) => state.bookmarks);
  const following = useLog(({ status }) => status?.following ?? false);
  const markers = useMarkers();
  const [dragged, setDragged] = useState<Record<string, number>>({});
  const [menu, setMenu] = useState<LineMenuPlace | null>(null);

  const margin = log.can('cheapQueries') ? MARGIN_ROWS : WIDE_MARGIN_ROWS;
  const source = useRows('lines', margin, (offset, limit) =>
    engine.rows(log.id, { ...query, offset, limit, channel: 'lines' }),
  );
  const marks = useAnswer(
    'marks',
    'errorMarks',
    source.total ? { sort, slices: Math.min(MARK_SLICES, source.total) } : null,
    ['slices'],
  );
  useSelection(query, cursor === null ? undefined : rowAt(source, cursor));

  useLayoutEffect(() => {
    if (sampleRows.length === 0 && source.rows.length > 0) log.set({ sampleRows: source.rows });
  }, [log, sampleRows, source.rows]);

  const columns = useMemo(() => {
    const style = { zone, span, sampleRows, markers };
    const shown = raw ? rawColumns(wrap, style) : fieldColumns(chosen, style);
    return shown.map((column) => {
      const width = dragged[column.id] ?? widths[column.id];
      const sorted = sort?.field === column.id ? (sort.descending ? 'descending' : 'ascending') : undefined;
      return { ...column, sorted, ...(width && column.id !== 'raw' ? { width, grows: false } : {}) } as const;
    });
  }, [raw, wrap, chosen, widths, dragged, sort, zone, span, sampleRows, markers]);

  const rowStyleOf = useCallback(
    (row: Row): RowStyle => ({
      className:
        severityOf(row) + (bookmarks.some((bookmark) => marksRow(bookmark, row)) ? ' bookmarked' : ''),
      whole:
        row.lost && (raw || !('status' in row.fields)) ? (
          <small className="badge warn">text no longer in the file</small>
        ) : (
          !raw &&
          row.fields.parse === 'unparsed' && (
            <>
              <small className="badge warn">unparsed</small>{' '}
              {marked(formatValue('raw', row.raw, zone), markers)}
            </>
          )
        ),
    }),
    [bookmarks, raw, zone, markers],
  );

  /** A click sorts the way that is most often wanted, a second turns it round, and a third undoes it. */
  function onSort(field: string): void {
    const descending = ['duration', 'bytes', 'status', 'level', 'time'].includes(field);
    if (sort?.field !== field) navigate(log, { sort: { field, descending } });
    else
      navigate(log, {
        sort: Boolean(sort.descending) === descending ? { field, descending: !descending } : null,
      });
  }

  function onResize(field: string, width: number | null, done: boolean): void {
    const changed = { ...widths, [field]: width ?? 0 };
    setDragged(done ? {} : changed);
    if (done) log.arrange({ widths: changed });
  }

  function onKeyDown(event: KeyboardEvent): void {
    const key = (event.ctrlKey || event.metaKey ? 'Mod+' : '') + event.key.toLowerCase();
    if (key === 'Mod+c') void copySelection(log, event.shiftKey ? 'columns' : 'raw');
    else if (key === 'Mod+a' && source.total) log.set({ cursor: 0, anchor: source.total - 1 });
    else if (key === 'escape') log.set({ selected: null, cursor: null, anchor: null });
    else return;
    event.preventDefault();
  }

  function onMenu(target: GridTarget<Row> | null, event: MouseEvent): void {
    if (!target) return;
    event.preventDefault();
    const { position, row, column } = target;
    const isSelected = cursor !== null && (position - cursor) * (position - (anchor ?? cursor)) <= 0;
    if (!isSelected) log.set({ cursor: position, anchor: position });
    setMenu({ x: event.clientX, y: event.clientY, row, field: column });
  }

  return (
    <>
      <Grid
        label="Lines"
        className={raw && wrap ? 'lines wraps' : 'lines'}
        wraps={raw && wrap}
        tails={following && !sort}
        initialTop={log.top}
        marks={marks.value}
        empty={<NoMatch />}
        onTop={(top) => void (log.top = top)}
        onCursor={(position, extend) =>
          log.set({ cursor: position, anchor: extend ? (log.state.anchor ?? position) : position })
        }
        onMove={raw ? undefined : (from, to) => log.arrange({ columns: moved(chosen, from, to) })}
        columns={columns}
        source={source}
        cursor={cursor}
        anchor={anchor}
        rowStyleOf={rowStyleOf}
        onSort={onSort}
        onResize={onResize}
        onKeyDown={onKeyDown}
        onMenu={onMenu}
      />
      {menu && <LineMenu {...menu} onClose={() => setMenu(null)} />}
    </>
  );
}

/** The row at the cursor is the selected one. A selected row without a cursor is looked for in the results. */
function useSelection(query: OrderedQuery, atCursor: Row | undefined): void {
  const log = useOpenLog();
  const lost = useLog(({ selected, cursor }) => (cursor === null ? selected : null));
  const [fixedQuery] = useState(query);

  useEffect(() => {
    const { selected } = log.state;
    // A followed entry may have gained lines.
    if (atCursor && (atCursor.id !== selected?.id || atCursor.raw !== selected.raw))
      log.set({ selected: atCursor });
  }, [log, atCursor]);

  useEffect(() => {
    if (!lost) return;
    let current = true;
    engine.locate(log.id, { ...fixedQuery, target: { id: lost.id }, channel: 'selection' }).then(
      (cursor) => current && log.set(cursor === null ? { selected: null } : { cursor, anchor: cursor }),
      (error) => current && !isCancelled(error) && log.set({ selected: null }),
    );
    return () => void (current = false);
  }, [log, fixedQuery, lost]);
}
