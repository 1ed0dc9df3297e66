import { MAX_LINE_COLUMNS } from '../store/limits';
import type { Entry } from './entry';
import type { Reader } from './format';

/** An entry ends after this many lines; further continuation lines are unparsed rows. */
export const MAX_ENTRY_LINES = 10_000;

// eslint-disable-next-line no-control-regex
const NOISE = /[\x00\x1b\ufeff]/;
// eslint-disable-next-line no-control-regex
export const COLOUR_OR_PADDING = /\x1b\[[\d;:?]*[A-Za-z]|\x1b\(B|\x00+|^\x00*\ufeff/g;

/** Takes out what is no part of any format: colour codes, NUL padding, a byte-order mark and a closing CR. */
export const cleanLine = (line: string): string =>
  withoutReturns(NOISE.test(line) ? line.replace(COLOUR_OR_PADDING, '') : line);

export function withoutReturns(line: string): string {
  let end = line.length;
  while (line.charCodeAt(end - 1) === 13) end--;
  return line.slice(0, end);
}

export const isBlank = (line: string): boolean =>
  line.charCodeAt(0) <= 32 || line === '' ? !/[^ \t\r\f\v]/.test(line) : false;

/** One row of a log: an entry's lines, or a line that belongs to none. */
export interface Framed {
  text: string;
  /** Indexes of its first line, and of the line after its last. */
  from: number;
  to: number;
  /** A continuation line with no entry above it. It is unparsed. */
  orphan: boolean;
}

/**
 * The row that begins at line `from`; null if that line is blank, a directive or absent.
 * `lineAt` gives clean lines, and undefined past the end.
 */
export function frameRow(
  reader: Reader,
  lineAt: (index: number) => string | undefined,
  from: number,
): Framed | null {
  const first = lineAt(from);
  if (first === undefined || isBlank(first) || reader.directive?.(first)) return null;
  if (!reader.continues) return { text: first, from, to: from + 1, orphan: false };
  if (reader.continues(first, [])) return { text: first, from, to: from + 1, orphan: true };
  if (reader.isWhole?.(first)) return { text: first, from, to: from + 1, orphan: false };
  const lines = [first];
  let count = 1;
  for (let line; lines.length < MAX_ENTRY_LINES && (line = lineAt(from + lines.length)) !== undefined;) {
    const blank = isBlank(line);
    if (!blank && !reader.continues(line, lines)) break;
    lines.push(line);
    if (!blank) count = lines.length;
  }
  return {
    text: count === 1 ? first : lines.slice(0, count).join('\n'),
    from,
    to: from + count,
    orphan: false,
  };
}

/** Every row of some clean lines, in order. Parse each before asking for the next: directives take effect. */
export function* frameRows(reader: Reader, lines: readonly string[]): Generator<Framed> {
  for (let at = 0; at < lines.length;) {
    const row = frameRow(reader, (index) => lines[index], at);
    if (row) yield row;
    at = row?.to ?? at + 1;
  }
}

export function firstLine(text: string): string {
  const end = text.indexOf('\n');
  return end < 0 ? text : text.slice(0, end);
}

/** A fault in a reader costs one row, not the file. */
export function parseSafely(reader: Reader, text: string): Entry | null {
  try {
    const entry = reader.parse(text);
    return entry && entry.extra.size <= MAX_LINE_COLUMNS ? entry : null;
  } catch {
    return null;
  }
}

export function resume(reader: Reader, context: string): void {
  if (reader.context !== undefined && reader.context !== context) reader.context = context;
}
