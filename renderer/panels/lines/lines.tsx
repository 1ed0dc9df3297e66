import { useEffect, useLayoutEffect, useRef, useState } from 'react';
import type { CSSProperties, KeyboardEvent, MouseEvent, ReactElement } from 'react';
import type { OrderedQuery } from '../../../core/api/queries';
import { closeFind } from '../../actions/find';
import { copySelection, copyText, linesQuery, MARK_SLICES } from '../../actions/lines';
import { movedOn, navigate } from '../../actions/navigation';
import { engine } from '../../connection';
import { selectedBlock } from '../../controls/text-selection';
import { useSize } from '../../controls/use-size';
import { moved } from '../../grid/column';
import { Grid } from '../../grid/grid';
import type { GridTarget } from '../../grid/grid';
import { rowAt } from '../../grid/row-window';
import { useRows } from '../../grid/use-rows';
import { shownColumns } from '../../state/default-fields';
import { useAnswer } from '../../state/use-answer';
import { useLog, useOpenLog } from '../../state/use-log';
import { NoMatch } from '../no-match';
import { DetourBanner } from './detour-banner';
import { FindBar, useFound } from './find-bar';
import { LineMenu } from './line-menu';
import type { LineMenuPlace } from './line-menu';
import { withTimeSteps } from './line-times';
import type { Line } from './line-times';
import { useLineStyle } from './use-line-style';
import { useSelection } from './use-selection';

const MARGIN_ROWS = 60;
/** Where a query is expensive, a page costs the same whatever its size. */
const WIDE_MARGIN_ROWS = 200;
/** As `.scrollbar` in the style sheet. */
const SCROLLBAR_WIDTH = 14;

/** The error marks need all rows sorted. Where that is long, it would hold up a user who goes straight on. */
const QUICKLY_SORTED = 1e6;
const SORT_PAUSE_MILLIS = 2000;

/** Whether the component has been there for so long. */
function useStayed(millis: number): boolean {
  const [hasStayed, setStayed] = useState(false);
  useEffect(() => {
    if (millis === 0) return;
    const timer = setTimeout(() => setStayed(true), millis);
    return () => clearTimeout(timer);
  }, [millis]);
  return millis === 0 || hasStayed;
}

export function Lines(): ReactElement {
  const query = useLog((state) => JSON.stringify(linesQuery(state)));
  const isFinding = useLog((state) => state.isFinding);
  const frame = useRef<HTMLDivElement>(null);
  const width = (useSize(frame).width || innerWidth) - SCROLLBAR_WIDTH;
  return (
    <div ref={frame} className="lines-panel" style={{ '--list-width': `${width}px` } as CSSProperties}>
      {isFinding && <FindBar query={query} />}
      <DetourBanner />
      <LinesGrid key={query} query={JSON.parse(query)} width={width} />
    </div>
  );
}

/** A banner about a line goes when the list has been scrolled well away from that line. */
function useLeavingOrigin(lines: Line[]): void {
  const log = useOpenLog();
  const origin = useLog(({ detour }) => detour?.origin);
  const wasThere = useRef(false);
  useEffect(() => {
    const isThere = lines.some(({ id }) => id === origin);
    if (wasThere.current && !isThere && origin !== undefined) log.set({ detour: movedOn(log.state.detour) });
    wasThere.current = isThere;
  }, [log, lines, origin]);
}

function LinesGrid({ query, width }: { query: OrderedQuery; width: number }): ReactElement {
  const log = useOpenLog();
  const { raw, wrap, widths, sort } = useLog(({ view }) => view);
  const hasSample = useLog(({ sampleRows }) => sampleRows.length > 0);
  const cursor = useLog((state) => state.cursor);
  const anchor = useLog((state) => state.anchor);
  const following = useLog(({ status }) => status?.following ?? false);
  const found = useFound();
  const [dragged, setDragged] = useState<Record<string, number> | null>(null);
  const [menu, setMenu] = useState<LineMenuPlace | null>(null);

  const margin = log.can('cheapQueries') ? MARGIN_ROWS : WIDE_MARGIN_ROWS;
  const source = useRows('lines', margin, async (offset, limit) => {
    const { total, rows } = await engine.rows(log.id, { ...query, offset, limit, channel: 'lines' });
    return { total, rows: withTimeSteps(rows) };
  });
  const wantsMarks = useStayed(query.sort && (source.total ?? 0) > QUICKLY_SORTED ? SORT_PAUSE_MILLIS : 0);
  const marks = useAnswer(
    'marks',
    'errorMarks',
    source.total && wantsMarks ? { ...query, slices: Math.min(MARK_SLICES, source.total) } : null,
    ['slices'],
  );
  const atCursor = cursor === null ? undefined : rowAt(source, cursor);
  useSelection(query, atCursor);
  useLeavingOrigin(source.rows);
  const { columns, rowStyleOf, toggleTrace } = useLineStyle(source.rows, width, dragged);

  useLayoutEffect(() => {
    if (!hasSample && source.rows.length > 0) log.set({ sampleRows: source.rows });
  }, [log, hasSample, source.rows]);

  /** The file's name and the time between lines keep their places, unless they were chosen as columns. */
  function onMove(from: number, to: number): void {
    const fields = shownColumns(log.state);
    const order = moved(columns, from, to).map(({ id }) => id);
    log.arrange({ columns: order.filter((id) => fields.includes(id)) });
  }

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
    setDragged(done ? null : changed);
    if (done) log.arrange({ widths: changed });
  }

  function onKeyDown(event: KeyboardEvent): void {
    const key = (event.ctrlKey || event.metaKey ? 'Mod+' : '') + event.key.toLowerCase();
    if (key === 'Mod+c' && !event.shiftKey && selectedBlock()) void copyText(selectedBlock(), 'the text');
    else if (key === 'enter' && atCursor) toggleTrace(atCursor);
    else if (key === 'escape' && log.state.isFinding) closeFind(log);
    else if (key === 'Mod+c') void copySelection(log, event.shiftKey ? 'columns' : 'raw');
    else if (key === 'Mod+a' && source.total) log.set({ cursor: 0, anchor: source.total - 1 });
    else if (key === 'escape') log.set({ selected: null, cursor: null, anchor: null });
    else return;
    event.preventDefault();
  }

  function onMenu(target: GridTarget<Line> | null, event: MouseEvent): void {
    if (!target) return;
    event.preventDefault();
    const { position, row, column } = target;
    const selection = selectedBlock();
    const isSelected = cursor !== null && (position - cursor) * (position - (anchor ?? cursor)) <= 0;
    if (!isSelected) log.set({ cursor: position, anchor: position });
    setMenu({ x: event.clientX, y: event.clientY, row, field: column, selection });
  }

  return (
    <>
      <Grid
        label="Lines"
        className={raw ? (wrap ? 'lines wraps' : 'lines unwrapped') : 'lines'}
        selectsText
        wraps={raw && wrap}
        tails={following && !sort}
        initialTop={log.top}
        marks={marks.value}
        findMarks={found?.marks}
        empty={<NoMatch />}
        onTop={(top) => log.scrolledTo(top)}
        onCursor={(position, extend) =>
          log.set({ cursor: position, anchor: extend ? (log.state.anchor ?? position) : position })
        }
        onMove={raw ? undefined : onMove}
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
