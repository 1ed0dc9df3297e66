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
