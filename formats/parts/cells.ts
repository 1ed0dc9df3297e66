// Where the values of a record stand, and under which keys.
import type { LabelledLine, Span } from '../../core/api/parts';
import { scanJson } from '../text/json-scanner';

export interface Cell extends Span {
  key: string;
  /** With escapes undone. */
  text: string;
}

export interface Cells {
  layout: LabelledLine['layout'];
  cells: Cell[];
}

const PAIR = /(?<![^\s,;[({])([\p{L}_@][\p{L}\d_.@-]*)=(?:"((?:[^"\\]|\\.)*)"|(\S*))/dgu;
const LABELLED_CELL = /(?<![^\t])([\w.-]+):()?([^\t]*)/dg;
const DELIMITERS = ['\t', ',', ';', '|', ' '];
const HEADER_MARK = /^#fields:?\s+/i;
const HEADING = /^[\p{L}_@]/u;

/** Null unless the pairs make up nearly all of the text. */
function pairsOf(text: string, pattern: RegExp): Cell[] | null {
  const matches = [...text.matchAll(pattern)];
  const covered = matches.reduce((sum, [pair]) => sum + pair.length + 1, 0);
  if (matches.length < 2 || matches[0].index !== 0 || covered < text.length * 0.8) return null;
  return matches.map((match) => {
    const [from, to] = match.indices?.[2] ?? match.indices?.[3] ?? [0, 0];
    return { key: match[1], text: text.slice(from, to).replace(/\\(["\\])/g, '$1'), from, to };
  });
}

/** The cells of a delimited line, without their quotes and padding. */
function split(line: string, delimiter: string): Omit<Cell, 'key'>[] {
  const cell = new RegExp(` ?"((?:[^"]|"")*)"(?=[${delimiter}]|$)|[^${delimiter}]*`, 'y');
  const cells = [];
  for (let at = 0; at <= line.length; at = cell.lastIndex + 1) {
    cell.lastIndex = at;
    const [whole = '', quoted] = cell.exec(line) ?? [];
    const written = quoted ?? whole.trim();
    const from = at + (quoted === undefined ? whole.indexOf(written) : whole.indexOf('"') + 1);
    cells.push({ text: written.replaceAll('""', '"'), from, to: from + written.length });
  }
  return cells;
}

/** A line above is the header if it has a name for each cell. */
function cellsUnder(above: readonly string[], text: string): Cell[] | null {
  const marked = above.filter((line) => HEADER_MARK.test(line));
  for (const line of [...(marked.length > 0 ? marked : above)].reverse()) {
    for (const delimiter of DELIMITERS.filter((each) => marked.length > 0 || each !== ' ')) {
      // CloudFront puts spaces in its header and tabs in its rows.
      const keys =
        marked.length > 0
          ? line.replace(HEADER_MARK, '').trimEnd().split(/\s/)
          : split(line, delimiter).map((cell) => cell.text);
      if (keys.length < 2 || keys.filter((key) => HEADING.test(key)).length <= keys.length / 2) continue;
      const cells = split(text, delimiter);
      if (cells.length === keys.length) return cells.map((cell, at) => ({ ...cell, key: keys[at] }));
    }
  }
  return null;
}

/** `above` are the lines before the entry that are no rows, such as a header. */
export function cellsOf(text: string, above: readonly string[]): Cells {
  const keyed =
    scanJson(text)?.pairs ??
    pairsOf(text, PAIR) ??
    (text.includes('\t') ? pairsOf(text, LABELLED_CELL) : null);
  if (keyed) return { layout: 'keys', cells: keyed };
  const cells = cellsUnder(above, text);
  return cells ? { layout: 'columns', cells } : { layout: 'text', cells: [] };
}
