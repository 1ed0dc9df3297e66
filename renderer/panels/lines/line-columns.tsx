import type { CSSProperties } from 'react';
import type { Row, TimeRange } from '../../../core/api/queries';
import { fieldType } from '../../../core/fields/fields';
import type { Value } from '../../../core/fields/fields';
import { RAW } from '../../../core/filter/tree';
import { printable } from '../../../core/text/printable';
import type { Column } from '../../grid/column';
import { formatCount } from '../../text/quantities';
import { fullTime } from '../../text/times';
import { fieldTitle, formatValue, SLOW_MILLIS, toneOf } from '../../text/values';
import { formatElapsed } from './line-times';
import type { Line } from './line-times';
import type { Traces } from './main-cell';
import { marked } from './marked';
import type { Marker } from './marking';

export interface LineStyle {
  zone: string;
  span: TimeRange | null;
  sampleRows: Row[];
  markers: Marker[];
  traces: Traces;
  fileNames: Map<string, string>;
  elapsed: boolean;
  measuredFrom: Row | null;
  wrap: boolean;
  /** The characters of the longest text that has been in the list. */
  longestRaw: number;
  /** Pixels: those that the user chose, by field, and those of the whole list. */
  widths: Record<string, number>;
  listWidth: number;
}

const CHARACTER = 7.25;
const PADDING = 18;
const widthFor = (characters: number): number => Math.ceil(characters * CHARACTER + PADDING);
export const roomIn = (width: number): number => Math.floor((width - PADDING + 2) / CHARACTER);

const WIDTHS = new Map(
  Object.entries({
    level: 62,
    status: 66,
    method: 72,
    duration: 84,
    bytes: 76,
    line: 92,
    path: 170,
    route: 190,
    message: 220,
    error: 60,
    bot: 60,
    parse: 80,
  }),
);

const MAX_FITTED_WIDTH = 28;

/** Wide enough for the heading and for nine values in ten. */
function fittedWidth(field: string, { sampleRows, zone }: LineStyle): number {
  const lengths = sampleRows
    .flatMap(({ fields }) => formatValue(field, fields[field], zone).length || [])
    .sort((a, b) => a - b);
  const usual = lengths[Math.floor(lengths.length * 0.9)] ?? 12;
  return widthFor(
    Math.min(MAX_FITTED_WIDTH, Math.max(usual + 1, field.length + 1, field === 'client' ? 15 : 0)),
  );
}

/** The part of `2026-03-01 10:00:00.000` that tells the lines of this log apart. */
export function timePart({ span, zone, sampleRows }: LineStyle): [from: number, to: number] {
  if (!span) return [0, 19];
  const [first, last] = [fullTime(span.from, zone), fullTime(span.to - 1, zone)];
  const hasMillis = [span.from, span.to - 1, ...sampleRows.map(({ fields }) => fields.time)].some(
    (time) => Number(time) % 1000,
  );
  return [first.slice(0, 4) === last.slice(0, 4) ? 5 : 0, hasMillis ? 23 : 19];
}

/** The text of a value as its cell shows it. */
export function textOf(
  field: string,
  value: Value | undefined,
  style: LineStyle,
  [from, to]: [number, number],
): string {
  if (field === 'time' && value != null) return fullTime(Number(value), style.zone).slice(from, to);
  if (field === 'file') return style.fileNames.get(String(value)) ?? '';
  return formatValue(field, value, style.zone);
}

const MAX_FILE_WIDTH = 22;
/** From green to purple, since red and amber mean trouble. The golden ratio keeps neighbours far apart. */
const hueOf = (file: number): number => 140 + 190 * ((0.58 + file * 0.618) % 1);

export function fileColumn({ fileNames }: LineStyle): Column<Line> {
  const hues = new Map([...fileNames.keys()].map((path, at) => [path, hueOf(at)]));
  const longest = [...fileNames.values()].reduce((most, { length }) => Math.max(most, length), 4);
  return {
    id: 'file',
    title: 'File',
    width: widthFor(Math.min(MAX_FILE_WIDTH, longest) + 2),
    sortable: true,
    cell: ({ fields: { file } }) => (
      <span
        className="file-name"
        title={printable(String(file))}
        style={{ '--hue': hues.get(String(file)) } as CSSProperties}
      >
        {fileNames.get(String(file))}
      </span>
    ),
  };
}

export function elapsedColumn({ measuredFrom: origin }: LineStyle): Column<Line> {
  const title = origin ? `Since line ${formatCount(Number(origin.fields.line))}` : 'Since above';
  return {
    id: '(elapsed)',
    title,
    width: widthFor(Math.max(12, title.length - 2)),
    numeric: true,
    cell: ({ fields: { time }, sinceAbove }) => {
      const millis = origin && time != null ? Number(time) - Number(origin.fields.time) : sinceAbove;
      return (
        millis !== undefined && (
          <span className={Math.abs(millis) < SLOW_MILLIS ? 'quiet' : undefined}>
            {formatElapsed(millis)}
          </span>
        )
      );
    },
  };
}

export function fieldColumn(field: string, style: LineStyle): Column<Line> {
  if (field === 'file') return fileColumn(style);
  if (field === RAW)
    return { id: RAW, title: 'Text', width: style.wrap ? 200 : widthFor(style.longestRaw), cell: () => null };
  const part = timePart(style);
  return {
    id: field,
    title: fieldTitle(field),
    width:
      field === 'time' ? widthFor(part[1] - part[0]) + 4 : (WIDTHS.get(field) ?? fittedWidth(field, style)),
    numeric: ['duration', 'bytes', 'number'].includes(fieldType(field)),
    sortable: true,
    cell: ({ fields: { [field]: value } }) => {
      if (value == null) return null;
      const tone = field === 'line' || field === 'time' ? 'quiet' : toneOf(field, value);
      const text = marked(textOf(field, value, style, part), style.markers, field);
      return tone ? <span className={tone}>{text}</span> : text;
    },
  };
}

/** The colour of the stripe beside a row. */
export function severityOf({ fields }: Row): string {
  if (fields.error !== true) return '';
  return toneOf('status', fields.status) === 'warn' ? 'stripe-warn' : 'stripe-bad';
}
