import stringWidth from 'string-width';
import type { Value } from '../core/fields/fields';
import { printable } from '../core/text/printable';
import { formatBytes, formatCount, formatDuration, formatShare } from '../core/text/quantity-text';
import { bar, styled } from './terminal';
import type { Style } from './terminal';

const FORMATS = {
  count: formatCount,
  bytes: formatBytes,
  duration: formatDuration,
  share: formatShare,
  plain: String,
};

export interface Column {
  heading: string;
  /** How its numbers are written. Default: as they are, which suits statuses, ports and line numbers. */
  as?: keyof typeof FORMATS;
  /** On a terminal too narrow for all, columns with a rank are left out, the lowest first. */
  rank?: number;
}

export interface Chart {
  /** The column whose numbers are drawn as bars. */
  column: number;
  styleOf?(row: Value[]): Style | undefined;
}

const GAP = '  ';
const BAR_WIDTHS = { least: 6, most: 20 };
/** A longer cell runs over, so that it need not be cut and does not push every other row wide. */
const MAX_COLUMN_WIDTH = 72;

// eslint-disable-next-line no-control-regex
const widthOf = (text: string): number => (/^[\x00-\x7f]*$/.test(text) ? text.length : stringWidth(text));
const largest = (numbers: number[]): number => numbers.reduce((most, next) => Math.max(most, next), 0);

function cellText(value: Value, { as }: Column): string {
  if (typeof value === 'number') return as ? FORMATS[as](value) : String(value);
  return value === null ? '-' : printable(String(value));
}

/** The positions of the columns to show, and the room that they leave for bars. */
function fitted(columns: Column[], widths: number[]): { shown: number[]; room: number } {
  let room = widths.reduce((left, width) => left - width - GAP.length, process.stdout.columns || Infinity);
  const shown = new Set(columns.keys());
  const ranked = columns.flatMap(({ rank }, at) => (rank === undefined ? [] : [{ rank, at }]));
  for (const { at } of ranked.sort((a, b) => a.rank - b.rank)) {
    if (room >= BAR_WIDTHS.least) break;
    shown.delete(at);
    room += widths[at] + GAP.length;
  }
  return { shown: [...shown], room };
}

/** Quantities are aligned to the right. Bars take what room a terminal has left. */
export function table(columns: Column[], rows: Value[][], chart?: Chart): string {
  const headings = columns.map(({ heading }) => printable(heading));
  const cells = rows.map((row) => row.map((value, at) => cellText(value, columns[at])));
  const widths = columns.map((_, at) =>
    Math.min(MAX_COLUMN_WIDTH, largest([headings, ...cells].map((row) => widthOf(row[at])))),
  );
  const { shown, room } = fitted(columns, widths);
  const line = (row: string[]): string => {
    let overrun = 0;
    const padded = shown.map((at) => {
      const cell = row[at];
      const spare = widths[at] - widthOf(cell) - overrun;
      overrun = Math.max(0, -spare);
      const padding = ' '.repeat(Math.max(0, spare));
      return columns[at].as ? padding + cell : cell + padding;
    });
    return padded.join(GAP);
  };

  const barWidth = Math.min(BAR_WIDTHS.most, room);
  const sizes = chart && rows.length > 1 ? rows.map((row) => Number(row[chart.column])) : [];
  const most = largest(sizes);
  const barOf = (at: number): string =>
    barWidth < BAR_WIDTHS.least
      ? ''
      : styled(chart?.styleOf?.(rows[at]) ?? 'blue', bar(sizes[at] / most, barWidth));
  return [
    styled('dim', line(headings).trimEnd()),
    ...cells.map((row, at) => (line(row) + GAP + barOf(at)).trimEnd()),
  ].join('\n');
}
