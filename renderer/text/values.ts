import { declaredField, fieldType } from '../../core/fields/fields';
import type { Value } from '../../core/fields/fields';
import { capitalized, printable } from '../../core/text/printable';
import { isTimeUnit } from '../../core/time/zone';
import { formatBytes, formatDuration } from './quantities';
import { formatTime, formatTimeUnit } from './times';

export const baseName = (path: string): string =>
  path === '-' ? 'Standard input' : printable(/[^\\/]+(?=[\\/]*$)/.exec(path)?.[0] ?? path);

/** Standard fields are words and get a capital; a log's own keep their spelling. */
export function fieldTitle(field: string): string {
  const declared = declaredField(field);
  if (!declared && !isTimeUnit(field)) return printable(field);
  return declared?.title ?? capitalized(field);
}

/** No line on screen is longer, and laying out what cannot be seen takes time. */
const MAX_LINE_LENGTH = 600;

/** A value as one short line that is safe to show. */
export function formatValue(field: string, value: Value | undefined, zone: string): string {
  if (value == null) return '';
  if (typeof value === 'number') {
    const type = fieldType(field);
    if (type === 'time') return formatTime(value, zone);
    if (type === 'duration') return formatDuration(value);
    if (type === 'bytes') return formatBytes(value);
    if (isTimeUnit(field)) return formatTimeUnit(field, value, zone);
  }
  if (field === 'file') return baseName(String(value));
  return printable(
    String(value)
      .slice(0, MAX_LINE_LENGTH)
      .replace(/\r?\n\s*/g, ' ↵ ')
      .replaceAll('\t', ' '),
  );
}

/** Text of several lines that is safe to show. */
export const formatBlock = (text: string): string => printable(text.replaceAll('\r\n', '\n'), '\n\t');

export type Tone = 'bad' | 'warn' | 'quiet' | undefined;

export const SLOW_MILLIS = 1000;

export function toneOf(field: string, value: Value | undefined): Tone {
  if (field === 'status') return Number(value) >= 500 ? 'bad' : Number(value) >= 400 ? 'warn' : undefined;
  if (field === 'duration') return Number(value) >= SLOW_MILLIS ? 'warn' : undefined;
  if (field === 'parse') return value === 'ok' ? undefined : 'warn';
  if (field !== 'level') return undefined;
  if (value === 'error' || value === 'fatal') return 'bad';
  return value === 'warn' ? 'warn' : value === 'info' ? undefined : 'quiet';
}
