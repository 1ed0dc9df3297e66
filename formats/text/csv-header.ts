import { STANDARD_FIELDS } from '../../core/fields/fields';
import { meaningOf } from '../../core/fields/key-names';
import { inferMeaning } from '../../core/fields/key-words';
import { undefuse } from '../../core/text/csv';
import { isBlank } from '../entries';
import type { HeadingPlace } from '../format';
import { splitCells } from './csv-cells';

export interface CsvHeader {
  delimiter: string;
  /** The header's line as it stands. */
  header: string;
  columns: string[];
  /** The lines above the header. */
  title: string[];
  /** False if nothing looked like a header, and the first line was taken for one. */
  found: boolean;
}

const DELIMITERS = [',', '\t', ';', '|'];
const TITLE_LINES = 12;
const NAME = /^[#@_$'(]{0,2}\p{L}[^"{}=;,|\t]{0,63}$/u;

/** A row of a log may have a timestamp, or a label with its value; a header has neither. */
const HOLDS_VALUE = /\w:[\d/]|\d{9}/;

export const DELIMITER_LINE = /^"?sep=(.)"?[,;\t]*$/i;

export function headerColumns(line: string, delimiter: string): string[] {
  const names = new Set<string>();
  for (const cell of splitCells(line, delimiter).cells) {
    const name = undefuse(cell.trim()) || `column${names.size + 1}`;
    let unique = name;
    while (names.has(unique)) unique = `${unique}_${names.size + 1}`;
    names.add(unique);
  }
  return [...names];
}

/** How much a line looks like the header of the lines below it; 0 for not at all. */
function headerScore(line: string, below: readonly string[], delimiter: string): number {
  if (!line.includes(delimiter) || HOLDS_VALUE.test(line)) return 0;
  const { cells, open, broken } = splitCells(line, delimiter);
  const names = cells.map((cell) => cell.trim()).filter((cell) => cell !== '');
  const odd = names.filter((name) => !NAME.test(name)).length;
  if (open || broken || names.length < 2 || odd > names.length / 5) return 0;
  const known = names.filter(
    (name) =>
      meaningOf(name) ?? ((!name.includes(' ') || inferMeaning(name)?.slot === 'time') && inferMeaning(name)),
  ).length;
  const rows = below.map((row) => splitCells(row, delimiter));
  const alike = rows.filter(
    (row) =>
      row.cells.length === cells.length ||
      row.open ||
      (row.cells.length === cells.length + 1 && row.cells.some((cell) => /\d \d\d?:\d\d:/.test(cell))),
  );
  const isNamed = known >= 2 && known >= names.length / 2;
  if (!isNamed && (alike.length === 0 || (alike.length < rows.length / 2 && !alike.some((row) => row.open))))
    return 0;
  // Prose and code have commas too. Without a known name, it takes tight cells and some data to convince.
  const isTight = cells.every((cell) => cell === cell.trim() && cell.split(' ').length <= 4 && cell !== '');
  const hasData = alike.length > 0 && alike.every((row) => row.cells.some((cell) => /^ ?-?\d/.test(cell)));
  return isNamed || (known > 0 && (isTight || hasData)) || (isTight && hasData) ? names.length + known : 0;
}

/** Whether a line in mid-file is a new header: all names, most of which are the first header's or a field's. */
export function isLaterHeader(line: string, { columns, title }: CsvHeader, delimiter: string): boolean {
  if (/^"?\d/.test(line) || HOLDS_VALUE.test(line) || !line.includes(delimiter) || title.includes(line))
    return false;
  const names = splitCells(line, delimiter).cells.map((cell) => cell.trim());
  const known = names.filter((name) => columns.includes(name) || meaningOf(name));
  return (
    names.every((name) => NAME.test(name)) &&
    known.length >= 2 &&
    known.length >= names.length / 2 &&
    new Set(names).size === names.length
  );
}

/** Below a `sep=` line a header need not convince. It must only not be a row. */
export const isDeclaredHeader = (line: string, { title }: CsvHeader): boolean =>
  !HOLDS_VALUE.test(line) && /\p{L}/u.test(line) && !title.includes(line);

/** Only at the top of a file of its own is a header sure to be found. Elsewhere, Excel's `sep=` line announces it. */
export function csvHeading({ delimiter, header, columns }: CsvHeader, place: HeadingPlace): string[] {
  if (header === '') return [];
  if (place.above.length === 0 && !place.isMixed) return place.original ?? [header];
  const unnamed = columns.slice(headerColumns(header, delimiter).length);
  return [`sep=${delimiter}`, [header, ...unnamed].join(delimiter)];
}

export function findHeader(lines: readonly string[]): CsvHeader {
  const top = lines.slice(0, 3 * TITLE_LINES).filter((line) => !isBlank(line));
  const declared = DELIMITER_LINE.exec(top[0] ?? '')?.[1];
  if (declared) top.shift();
  // Another table begins there.
  const end = top.findIndex((line) => DELIMITER_LINE.test(line));
  if (end > 0) top.length = end;
  const delimiters = declared ? [declared] : DELIMITERS;
  let best = {
    score: 0,
    at: 0,
    delimiter: delimiters.find((mark) => top[0]?.includes(mark)) ?? delimiters[0],
  };
  // A title can look like a small header, so a better one just below it wins.
  for (let at = 0; at < Math.min(top.length, TITLE_LINES); at++) {
    if (best.score > 0 && /\d:\d\d/.test(top[at]) && splitCells(top[at], best.delimiter).cells.length > 2)
      break;
    for (const delimiter of delimiters) {
      const score = headerScore(top[at], top.slice(at + 1, at + 7), delimiter);
      if (score > 1.5 * best.score) best = { score, at, delimiter };
    }
  }
  const header = top[best.at] ?? '';
  const columns = headerColumns(header, best.delimiter);
  // Event Viewer gives its last column, the description, no name.
  const below = top
    .slice(best.at + 1)
    .filter((line) => /\d:\d\d/.test(line))
    .map((line) => splitCells(line, best.delimiter).cells);
  const longer = below.filter((cells) => cells.length === columns.length + 1 && cells.at(-1) !== '');
  if (longer.length > 0.8 * below.length)
    columns.push(
      columns.some((name) => meaningOf(name)?.slot === 'message') ? `column${columns.length + 1}` : 'message',
    );
  return {
    delimiter: best.delimiter,
    header,
    columns,
    title: top.slice(0, best.at),
    found: best.score > 0 || declared !== undefined || (STANDARD_FIELDS.has(header) && top.length > 1),
  };
}
