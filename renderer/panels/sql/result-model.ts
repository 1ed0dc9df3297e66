import type { SqlColumn, SqlRow } from '../../../core/api/sql';
import type { ChartShape } from '../../../core/sql/ready-queries';
import { formatCompact } from '../../../core/text/quantity-text';
import type { ChartModel } from '../../charts/chart-model';
import { timeTicks } from '../../charts/time-ticks';
import { cellText, numberText } from './cell-text';

const COLOURS = ['blue', 'amber', 'purple', 'teal', 'red', 'grey'];
export const MAX_SERIES = COLOURS.length;
export const MAX_POINTS = 12_000;
const MAX_LABEL_LENGTH = 20;

export interface Drawing {
  columns: SqlColumn[];
  rows: SqlRow[];
  /** The positions of the columns that are drawn against the first. */
  drawn: number[];
  shape: ChartShape;
  zone: string;
}

type Axis = Pick<ChartModel, 'buckets' | 'ticks' | 'describe'> & { bucketOf: number[] };

const commonStep = (a: number, b: number): number => (b === 0 ? a : commonStep(b, a % b));

/** Times that lie on a regular grid are drawn to scale, so that a gap shows as one. */
function timeAxis({ columns: [column], rows, zone, drawn }: Drawing): Axis | null {
  const times = rows.map(([time]) => time).filter((time) => typeof time === 'number');
  if (column.kind !== 'time' || rows.length < 2 || new Set(times).size < rows.length) return null;
  const from = Math.min(...times);
  const step = times.reduce((found, time) => commonStep(time - from, found), 0);
  const buckets = (Math.max(...times) - from) / step + 1;
  if (buckets * drawn.length > MAX_POINTS) return null;
  return {
    buckets,
    bucketOf: times.map((time) => (time - from) / step),
    ticks: (most) =>
      timeTicks({ from, to: from + (buckets - 1) * step + 1 }, most, zone).map(({ time, label }) => ({
        at: (time - from) / step + 0.5,
        label,
      })),
    describe: (first, last) =>
      [...new Set([first, last])].map((bucket) => cellText(from + bucket * step, column, zone)).join(' – '),
  };
}

function rowAxis({ columns: [column], rows, zone }: Drawing): Axis {
  const label = (at: number): string => cellText(rows[at][0], column, zone) || '–';
  const short = (text: string): string =>
    text.length > MAX_LABEL_LENGTH ? `…${text.slice(1 - MAX_LABEL_LENGTH)}` : text;
  return {
    buckets: rows.length,
    bucketOf: rows.map((_, at) => at),
    ticks(most) {
      const longest = Math.max(...rows.slice(0, 200).map((_, at) => short(label(at)).length));
      // `most` assumes labels of ten characters.
      const every = Math.ceil(rows.length / Math.max(1, (most * 10) / (longest + 2)));
      const ticks = [];
      for (let at = Math.floor((every - 1) / 2); at < rows.length; at += every)
        ticks.push({ at: at + 0.5, label: short(label(at)) });
      return ticks;
    },
    describe: (first, last) => [...new Set([first, last])].map(label).join(' – '),
  };
}

export function resultModel(drawing: Drawing): ChartModel {
  const { columns, rows, drawn, shape } = drawing;
  const { bucketOf, ...axis } = timeAxis(drawing) ?? rowAxis(drawing);
  const series = drawn.map((column, at) => {
    const values = new Array<number | null>(axis.buckets).fill(null);
    rows.forEach(({ [column]: value }, row) => {
      if (value !== null && Number.isFinite(Number(value))) values[bucketOf[row]] = Number(value);
    });
    return { title: columns[column].name, colour: shape === 'bars' ? 'calm' : COLOURS[at], values };
  });
  const whole = series.every(({ values }) => values.every((value) => Number.isInteger(value ?? 0)));
  return { ...axis, shape, series, whole, format: numberText, formatTick: formatCompact, select: () => {} };
}
