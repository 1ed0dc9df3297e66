import { memo } from 'react';
import type { ReactElement, ReactNode } from 'react';
import type { Column } from './column';

export interface RowStyle {
  className?: string;
  /** Takes the place of the cells. */
  whole?: ReactNode;
  /** Stands under the cells, across the row. */
  below?: ReactNode;
  /** Sets the row apart from the one above, with these words or with none. */
  divider?: string;
}

interface RowProps<T> {
  columns: Column<T>[];
  rowStyleOf?(row: T): RowStyle;
  gridId: string;
  position: number;
  row: T | undefined;
  selected: boolean;
}

function PlainGridRow<T>({
  gridId,
  position,
  row,
  columns,
  rowStyleOf,
  selected,
}: RowProps<T>): ReactElement {
  const {
    className = '',
    whole,
    below,
    divider,
  }: RowStyle = row === undefined ? { whole: <span className="bone" /> } : (rowStyleOf?.(row) ?? {});
  return (
    <div
      id={`${gridId}-${position}`}
      role="row"
      className={`grid-row ${className}`}
      aria-rowindex={position + 2}
      aria-selected={selected}
      aria-busy={row === undefined || undefined}
      data-position={position}
      data-divider={divider}
    >
      {whole || row === undefined ? (
        <div role="gridcell" className="whole">
          {whole}
        </div>
      ) : (
        columns.map(({ id, numeric, cell }) => (
          <div key={id} role="gridcell" data-column={id} data-numeric={numeric}>
            {cell(row)}
          </div>
        ))
      )}
      {below && (
        <div role="gridcell" className="below">
          {below}
        </div>
      )}
    </div>
  );
}

export const GridRow = memo(PlainGridRow) as typeof PlainGridRow;
