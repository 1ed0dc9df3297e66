import type { ReactNode } from 'react';
import type { Row, TimeRange } from '../../../core/api/queries';
import { fieldType } from '../../../core/fields/fields';
import type { Column } from '../../grid/column';
import { fullTime } from '../../text/times';
import { fieldTitle, formatBlock, formatValue, toneOf } from '../../text/values';
import { marked } from './marked';
import type { Marker } from './marking';

export interface LineStyle {
  zone: string;
  span: TimeRange | null;
  sampleRows: Row[];
  markers: Marker[];
}

const CHARACTER = 7.25;
const PADDING = 18;
const widthFor = (characters: number): number => Math.ceil(characters * CHARACTER + PADDING);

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
function timePart({ span, zone, sampleRows }: LineStyle): [from: number, to: number] {
  if (!span) return [0, 19];
  const [first, last] = [fullTime(span.from, zone), fullTime(span.to - 1, zone)];
  const hasMillis = [span.from, span.to - 1, ...sampleRows.map(({ fields }) => fields.time)].some(
    (time) => Number(time) % 1000,
  );
  return [first.slice(0, 4) === last.slice(0, 4) ? 5 : 0, hasMillis ? 23 : 19];
}

/** A stack trace shows its first line, and says how many more it has. */
function messageCell(message: string, { zone, markers }: LineStyle): ReactNode {
  const [first, ...rest] = message.split('\n');
  const text = marked(formatValue('message', first.trimEnd(), zone), markers, 'message');
  if (rest.length === 0) return text;
  return (
    <span className="with-badge">
      <span className="clip">{text}</span>
      <small className="badge">+{rest.length}</small>
    </span>
  );
}

export function fieldColumns(fields: string[], style: LineStyle): Column<Row>[] {
  const [from, to] = timePart(style);
  const growingField = ['message', 'path', 'route'].find((field) => fields.includes(field)) ?? fields.at(-1);
  return fields.map((field) => ({
    id: field,
    title: fieldTitle(field),
    width: field === 'time' ? widthFor(to - from) + 4 : (WIDTHS.get(field) ?? fittedWidth(field, style)),
    grows: field === growingField,
    numeric: ['duration', 'bytes', 'number'].includes(fieldType(field)),
    sortable: true,
    cell: ({ fields: values }) => {
      const value = values[field];
      // In a log of mixed formats, an entry that is no request says what it is where the path would be.
      if (value == null && field === growingField && values.message != null)
        return messageCell(String(values.message), style);
      if (value == null) return null;
      if (field === 'time')
        return <span className="quiet">{fullTime(Number(value), style.zone).slice(from, to)}</span>;
      if (field === 'message') return messageCell(String(value), style);
      const tone = field === 'line' ? 'quiet' : toneOf(field, value);
      const text = marked(formatValue(field, value, style.zone), style.markers, field);
      return tone ? <span className={tone}>{text}</span> : text;
    },
  }));
}

const MAX_WRAPPED = { lines: 14, characters: 1500 };

function wrappedText(raw: string): { text: string; isCut: boolean } {
  const text = raw.slice(0, MAX_WRAPPED.characters).split('\n', MAX_WRAPPED.lines).join('\n');
  return { text: formatBlock(text), isCut: text.length < raw.length };
}

export function rawColumns(wrap: boolean, { zone, markers }: LineStyle): Column<Row>[] {
  const cell = ({ raw }: Row): ReactNode => {
    if (!wrap) return marked(formatValue('raw', raw, zone), markers);
    const { text, isCut } = wrappedText(raw);
    return (
      <>
        {marked(text, markers)}
        {isCut && <small className="badge">select for the rest</small>}
      </>
    );
  };
  return [
    {
      id: 'line',
      title: 'Line',
      width: 92,
      numeric: true,
      sortable: true,
      cell: ({ fields }) => <span className="quiet">{fields.line}</span>,
    },
    { id: 'raw', title: 'Text', width: wrap ? 200 : widthFor(600), grows: true, cell },
  ];
}

/** The colour of the stripe beside a row. */
export function severityOf({ fields }: Row): string {
  if (fields.error !== true) return '';
  return toneOf('status', fields.status) === 'warn' ? 'stripe-warn' : 'stripe-bad';
}
