import type { CSSProperties, ReactNode } from 'react';

export interface Column<T> {
  id: string;
  title: string;
  width: number;
  /** Takes up the room that is left; `width` is then its least. */
  grows?: boolean;
  numeric?: boolean;
  sortable?: boolean;
  sorted?: 'ascending' | 'descending';
  cell(row: T): ReactNode;
}

export const MIN_COLUMN_WIDTH = 44;

export const columnStyle = (columns: Column<never>[]): CSSProperties =>
  ({
    '--columns': columns
      .map(({ width, grows }) => (grows ? `minmax(${width}px, 1fr)` : `${width}px`))
      .join(' '),
    '--least-width': `${columns.reduce((sum, { width }) => sum + width, 0)}px`,
  }) as CSSProperties;

export function moved<T>(items: T[], from: number, to: number): T[] {
  const result = [...items];
  result.splice(Math.max(0, to), 0, ...result.splice(from, 1));
  return result;
}
