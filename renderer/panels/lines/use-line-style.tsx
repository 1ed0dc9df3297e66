import { useCallback, useMemo, useState } from 'react';
import type { ReactElement } from 'react';
import type { Row } from '../../../core/api/queries';
import { RAW } from '../../../core/filter/tree';
import { marksRow } from '../../actions/lines';
import type { Column } from '../../grid/column';
import type { RowStyle } from '../../grid/grid-row';
import { useFileNames, useLog, useShownColumns } from '../../state/use-log';
import { useWholeRow } from '../../state/use-whole-row';
import { TextBlock } from '../detail/text-block';
import { fittingFields, lineColumns } from './column-layout';
import { roomIn, severityOf } from './line-columns';
import { formatPause } from './line-times';
import type { Line } from './line-times';
import { furtherLines, MainCell, rawHead } from './main-cell';
import type { Traces } from './main-cell';
import { useMarkers } from './marked';

const UNPARSED_BADGE = 70;

function useTraces(): Traces {
  const [open, setOpen] = useState<ReadonlySet<number>>(new Set());
  return useMemo(() => {
    const toggled = (id: number): number[] =>
      open.has(id) ? [...open].filter((other) => other !== id) : [...open, id];
    return { open, toggle: (id) => setOpen(new Set(toggled(id))) };
  }, [open]);
}

function OpenEntry({ row }: { row: Row }): ReactElement {
  const { raw, wrap } = useLog(({ view }) => view);
  const whole = useWholeRow(row);
  const text = raw
    ? whole.raw.slice(rawHead(whole.raw, wrap).length).replace(/^\r?\n/, '')
    : furtherLines(whole);
  return <TextBlock text={text} field={raw ? RAW : 'message'} />;
}

/** In steps, so that the columns are seldom made again during a scroll. */
const WIDTH_STEP = 100;

/** Unwrapped text is as wide as the longest line that has been in the list. */
function useLongestRaw(lines: Line[], isNeeded: boolean): number {
  const [longest, setLongest] = useState(0);
  const length = isNeeded ? Math.max(0, ...lines.map(({ raw }) => rawHead(raw, false).length)) : 0;
  if (length > longest)
    setLongest(length < WIDTH_STEP ? length : Math.ceil(length / WIDTH_STEP) * WIDTH_STEP);
  return longest;
}

interface Look {
  columns: Column<Line>[];
  rowStyleOf(line: Line): RowStyle;
  /** Opens or closes the further lines of an entry, if it has any. */
  toggleTrace(line: Line): void;
}

/** How the lines are drawn. `dragged` has the widths of columns while one is being resized. */
export function useLineStyle(lines: Line[], listWidth: number, dragged: Record<string, number> | null): Look {
  const { raw, wrap, sort, widths: chosenWidths, elapsed: wantsElapsed } = useLog(({ view }) => view);
  const zone = useLog((state) => state.zone);
  const span = useLog((state) => state.span);
  const sampleRows = useLog((state) => state.sampleRows);
  const measuredFrom = useLog((state) => state.measuredFrom);
  const bookmarks = useLog((state) => state.bookmarks);
  const fields = useShownColumns();
  const isChosen = useLog(({ view }) => view.columns !== null);
  const fileNames = useFileNames();
  const markers = useMarkers();
  const traces = useTraces();
  const longestRaw = useLongestRaw(lines, raw && !wrap);
  const widths = dragged ?? chosenWidths;
  const elapsed = Boolean(wantsElapsed && span);

  const columns = useMemo(() => {
    const style = {
      zone,
      span,
      sampleRows,
      markers,
      traces,
      fileNames,
      elapsed,
      measuredFrom,
      wrap,
      longestRaw,
      widths,
      listWidth,
    };
    const shown = raw ? ['line', RAW] : isChosen ? fields : fittingFields(fields, style);
    return lineColumns(shown, style).map((column): Column<Line> => ({
      ...column,
      sorted: sort?.field === column.id ? (sort.descending ? 'descending' : 'ascending') : undefined,
    }));
  }, [
    raw,
    fields,
    isChosen,
    sort,
    zone,
    span,
    sampleRows,
    markers,
    traces,
    fileNames,
    elapsed,
    measuredFrom,
    wrap,
    longestRaw,
    widths,
    listWidth,
  ]);

  const rowStyleOf = useCallback(
    (line: Line): RowStyle => {
      const classes = [
        severityOf(line),
        line.isContext && 'context',
        bookmarks.some((bookmark) => marksRow(bookmark, line)) && 'bookmarked',
      ];
      const pause = line.followsPause && !sort ? formatPause(line.sinceAbove ?? 0) : undefined;
      const isLost = line.lost && (raw || !('status' in line.fields));
      return {
        className: classes.filter(Boolean).join(' '),
        divider: pause ?? (line.followsBreak ? '' : undefined),
        below: traces.open.has(line.id) && <OpenEntry row={line} />,
        whole: isLost ? (
          <small className="badge warn">text no longer in the file</small>
        ) : (
          !raw &&
          line.fields.parse === 'unparsed' && (
            <span className="with-badge">
              <small className="badge warn">unparsed</small>{' '}
              <span className="clip">
                <MainCell
                  row={line}
                  field="message"
                  value={null}
                  beside={() => []}
                  zone={zone}
                  room={roomIn(listWidth - UNPARSED_BADGE)}
                  markers={markers}
                  traces={traces}
                />
              </span>
            </span>
          )
        ),
      };
    },
    [bookmarks, raw, sort, zone, markers, traces, listWidth],
  );

  function toggleTrace(line: Line): void {
    if (raw ? rawHead(line.raw, wrap) !== line.raw : furtherLines(line)) traces.toggle(line.id);
  }
  return { columns, rowStyleOf, toggleTrace };
}
