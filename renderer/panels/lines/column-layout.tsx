// Which columns the list has, and how much of each is in sight.
import type { ReactNode } from 'react';
import type { Row } from '../../../core/api/queries';
import { RAW } from '../../../core/filter/tree';
import type { Column } from '../../grid/column';
import type { Sight } from './excerpt';
import { elapsedColumn, fieldColumn, fileColumn, roomIn, textOf, timePart } from './line-columns';
import type { LineStyle } from './line-columns';
import type { Line } from './line-times';
import { MainCell, RawCell } from './main-cell';

const ESSENTIAL = ['time', 'level', 'status', 'file', 'line', 'message'];

const LEAST_MESSAGE = 36;

/** Leaves out columns, the last first, until the message can be read. */
export function fittingFields(fields: string[], style: LineStyle): string[] {
  const at = fields.findLastIndex((field) => !ESSENTIAL.includes(field));
  if (at < 0 || !fields.includes('message') || style.widths.message) return fields;
  const others = sizedColumns(fields, style).reduce(
    (sum, { id, width }) => sum + (id === 'message' ? 0 : width),
    0,
  );
  if (roomIn(style.listWidth - others) >= LEAST_MESSAGE) return fields;
  return fittingFields(
    fields.filter((_, other) => other !== at),
    style,
  );
}

/** How many characters of each column are in sight, where the list is not scrolled sideways. */
function roomsOf(columns: Column<Line>[], listWidth: number): number[] {
  const spare = Math.max(0, listWidth - columns.reduce((sum, { width }) => sum + width, 0));
  let left = listWidth;
  return columns.map(({ width, grows }) => {
    const shown = Math.min(left, grows ? width + spare : width);
    left -= shown;
    return roomIn(shown);
  });
}

const mainOf = (fields: string[]): string | undefined =>
  [RAW, 'message', 'path', 'route'].find((field) => fields.includes(field)) ?? fields.at(-1);

/** The columns of these fields, with the file's name where there are several and the time between lines if wanted. */
function sizedColumns(fields: string[], style: LineStyle): Column<Line>[] {
  const main = mainOf(fields);
  const columns = fields.map((field) => ({ ...fieldColumn(field, style), grows: field === main }));
  if (style.elapsed)
    columns.splice(Math.max(1, fields.indexOf('time') + 1), 0, { ...elapsedColumn(style), grows: false });
  if (style.fileNames.size > 1 && !fields.includes('file'))
    columns.unshift({ ...fileColumn(style), grows: false });
  for (const column of columns) {
    const width = style.widths[column.id];
    if (width && column.id !== RAW) Object.assign(column, { width, grows: false });
  }
  return columns;
}

export function lineColumns(fields: string[], style: LineStyle): Column<Line>[] {
  const main = mainOf(fields);
  const columns = sizedColumns(fields, style);
  const rooms = roomsOf(columns, style.listWidth);
  const part = timePart(style);
  const besideMain = (row: Row): Sight[] =>
    columns.flatMap(({ id }, at) =>
      id === main || id === 'file'
        ? []
        : { field: id, text: textOf(id, row.fields[id], style, part), room: rooms[at] },
    );
  return columns.map((column, at) => {
    if (column.id !== main) return column;
    const shared = { room: rooms[at], markers: style.markers, traces: style.traces };
    const cell = (row: Line): ReactNode =>
      main === RAW ? (
        <RawCell row={row} wrap={style.wrap} {...shared} />
      ) : (
        <MainCell
          row={row}
          field={main}
          value={column.cell(row)}
          beside={besideMain}
          showsPath={fields.includes('path')}
          zone={style.zone}
          {...shared}
        />
      );
    return { ...column, cell };
  });
}
