import { useMemo, useState } from 'react';
import type { KeyboardEvent, ReactElement, ReactNode } from 'react';
import type { SqlColumn, SqlRow } from '../../../core/api/sql';
import { csvCell } from '../../../core/text/csv';
import { printable } from '../../../core/text/printable';
import { copyText, goToLine } from '../../actions/lines';
import { engine } from '../../connection';
import { MIN_COLUMN_WIDTH } from '../../grid/column';
import type { Column } from '../../grid/column';
import { Grid } from '../../grid/grid';
import type { GridTarget } from '../../grid/grid';
import { useRows } from '../../grid/use-rows';
import { useOpenLog } from '../../state/use-log';
import { cellText } from './cell-text';
import type { Answered } from './sql-state';

const MARGIN_ROWS = 60;
const MAX_SHOWN_LENGTH = 600;
const CHARACTER_PIXELS = 7.25;
const MAX_COLUMN_WIDTH = 440;
/** Every column of a row is drawn, so a very wide result would hold up the window. */
const MAX_COLUMNS = 150;

const placeOf = (columns: SqlColumn[], name: string): number =>
  columns.findIndex((column) => column.name.toLowerCase() === name);

export const opensEntries = (columns: SqlColumn[]): boolean =>
  placeOf(columns, 'file') >= 0 && placeOf(columns, 'line') >= 0;

export function ResultGrid({ answered, empty }: { answered: Answered; empty: ReactNode }): ReactElement {
  const log = useOpenLog();
  const { result, zone } = answered;
  const [cursor, setCursor] = useState<number | null>(null);
  const [widths, setWidths] = useState<Record<string, number | null>>({});
  /** Columns are sized to the first rows, so widths stay fixed as the grid scrolls. */
  const [sampleRows, setSampleRows] = useState<SqlRow[] | null>(null);
  const page = (offset: number, limit: number, longest?: number): Promise<SqlRow[]> =>
    engine.sqlRows(log.id, { result: result.id, offset, limit, longest });

  const source = useRows('sql rows', MARGIN_ROWS, async (offset, limit) => {
    const rows = await page(offset, limit, MAX_SHOWN_LENGTH);
    setSampleRows((old) => old ?? rows);
    return { total: result.rows, rows };
  });

  const columns = useMemo(() => {
    const shown = result.columns.slice(0, MAX_COLUMNS).map((column, at): Column<SqlRow> => {
      const text = (row: SqlRow): string => cellText(row[at], column, zone);
      const longest = Math.max(column.name.length, ...(sampleRows ?? []).map((row) => text(row).length));
      const fitting = Math.min(
        MAX_COLUMN_WIDTH,
        Math.max(MIN_COLUMN_WIDTH, Math.ceil(longest * CHARACTER_PIXELS) + 28),
      );
      return {
        id: column.name,
        title: printable(column.name),
        width: widths[at] ?? fitting,
        numeric: column.kind === 'number',
        cell: (row) => (row[at] === null ? <span className="quiet">–</span> : text(row)),
      };
    });
    const hidden = result.columns.length - shown.length;
    return hidden
      ? [...shown, { id: '', title: `${hidden} more in an export`, width: 170, cell: () => '…' }]
      : shown;
  }, [result, zone, sampleRows, widths]);

  async function openEntry({ position }: GridTarget<SqlRow>): Promise<void> {
    const [row] = await page(position, 1);
    const [file, line] = ['file', 'line'].map((name) => row[placeOf(result.columns, name)]);
    if (typeof file === 'string' && typeof line === 'number') await goToLine(log, line, file);
  }

  async function onKeyDown(event: KeyboardEvent): Promise<void> {
    if (cursor === null || event.code !== 'KeyC' || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    const [row] = await page(cursor, 1);
    const cells = row.map((value, at) =>
      csvCell(
        result.columns[at].kind === 'time' && typeof value === 'number'
          ? new Date(value).toISOString()
          : value,
      ),
    );
    await copyText(cells.join('\t'), 'the row');
  }

  const isClickable = opensEntries(result.columns);
  return (
    <Grid
      label="Result of the query"
      className={isClickable ? 'sql-result leads-on' : 'sql-result'}
      onCursor={setCursor}
      onActivate={isClickable ? openEntry : undefined}
      onResize={(name, width) =>
        setWidths({ ...widths, [columns.findIndex(({ id }) => id === name)]: width })
      }
      columns={columns}
      source={source}
      cursor={cursor}
      empty={empty}
      onKeyDown={onKeyDown}
    />
  );
}
