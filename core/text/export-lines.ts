import type { ExportForm } from '../api/queries';
import type { SqlColumn, SqlRow } from '../api/sql';
import type { Value } from '../fields/fields';
import { csvLine } from './csv';
import { jsonText } from './json-text';

/** The fixed text before each value of an exported line, and after the last. */
export function punctuationOf(form: ExportForm, headings: string[]): string[] {
  if (form === 'csv') return [...headings.map((_, i) => (i > 0 ? ',' : '')), '\r\n'];
  return [...headings.map((name, i) => `${i > 0 ? ',' : '{'}${jsonText(name)}:`), '}\n'];
}

/** The bytes of a line whose values are all missing. */
export function emptyLineBytes(form: ExportForm, headings: string[]): number {
  return (
    punctuationOf(form, headings).join('').length + (form === 'csv' ? 0 : headings.length * 'null'.length)
  );
}

const MOST_NULL_BYTES = 4096;

/** Whether the null keys of JSON lines would dwarf the rows, which have `rowBytes` of text on average. */
export const isSparse = (headings: string[], rowBytes: number): boolean =>
  emptyLineBytes('jsonl', headings) > Math.max(MOST_NULL_BYTES, 4 * rowBytes);

export const jsonLine = (pairs: [string, Value][]): string =>
  `{${pairs.map(([key, value]) => `${jsonText(key)}:${jsonText(value)}`).join(',')}}\n`;

export function lineWriter(form: ExportForm, headings: string[]): (values: Value[]) => string {
  if (form === 'csv') return csvLine;
  const punctuation = punctuationOf(form, headings);
  return (values) =>
    values.reduce<string>((line, value, i) => line + jsonText(value) + punctuation[i + 1], punctuation[0]);
}

export function sqlLines(rows: SqlRow[], columns: SqlColumn[], form: 'csv' | 'jsonl'): string {
  const written = (value: Value, at: number): Value =>
    columns[at].kind === 'time' && typeof value === 'number' ? new Date(value).toISOString() : value;
  if (form === 'csv') return rows.map((row) => csvLine(row.map(written))).join('');
  const punctuation = punctuationOf(
    form,
    columns.map(({ name }) => name),
  );
  const cell = (value: Value, at: number): string =>
    (columns[at].kind === 'json' ? String(value) : jsonText(written(value, at))) + punctuation[at + 1];
  return rows.map((row) => punctuation[0] + row.map(cell).join('')).join('');
}
