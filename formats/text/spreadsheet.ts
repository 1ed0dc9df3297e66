import type { Slot } from '../../core/fields/key-names';
import { spreadsheetTime } from '../../core/time/spellings';

const SPACED = /^\d{1,3}(?:[ '\u00a0\u202f]\d{3})+(?:[.,]\d+)?$/;
const COMMA_GROUPED = /^[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?$/;
const POINT_GROUPED = /^[1-9]\d{0,2}(?:\.\d{3})+$/;

/** Undoes what a spreadsheet does to a field's value: the marks of its locale, and dates as counts of days. */
export function plainSpelling(cell: string, slot: Slot | undefined, delimiter: string): string {
  if (slot === 'time') return spreadsheetTime(cell) ?? cell;
  if (slot !== 'duration' && slot !== 'bytes') return cell;
  const text = SPACED.test(cell) ? cell.replace(/[^\d.,]/g, '') : cell;
  // Semicolons are used where the comma is the decimal mark.
  if ((delimiter !== ';' || slot === 'bytes') && COMMA_GROUPED.test(text)) return text.replaceAll(',', '');
  if (delimiter === ';' && slot === 'bytes' && POINT_GROUPED.test(text)) return text.replaceAll('.', '');
  return /^[\d.]+,\d+$/.test(text) ? text.replaceAll('.', '').replace(',', '.') : text;
}
