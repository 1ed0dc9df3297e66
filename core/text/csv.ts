import type { Value } from '../fields/fields';

/** Without this mark, Excel reads UTF-8 as the local code page. */
export const BYTE_ORDER_MARK = '\ufeff';

const FORMULA_START = /^'*(?:[\t\r\n]| *[=+@-])/;

/**
 * A spreadsheet would run text that begins with `=`, `+`, `-` or `@`; an apostrophe before it keeps it text.
 * Such text that already has apostrophes gets one more, so that `undefuse` is an exact inverse.
 */
export const defuse = (text: string): string => (FORMULA_START.test(text) ? `'${text}` : text);

export const undefuse = (cell: string): string =>
  cell[0] === "'" && FORMULA_START.test(cell) ? cell.slice(1) : cell;

/** RFC 4180. Semicolons and tabs are quoted too, since some locales split on them. */
export function csvCell(value: Value | undefined): string {
  if (typeof value !== 'string') return value == null ? '' : String(value);
  const text = defuse(value);
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const csvLine = (values: readonly (Value | undefined)[]): string =>
  `${values.map(csvCell).join(',')}\r\n`;
