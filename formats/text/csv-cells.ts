export interface Cells {
  cells: string[];
  /** The text ends inside a quoted cell. */
  open: boolean;
  /** Something stood between a closing quote and the next delimiter. */
  broken: boolean;
}

/** Splits a record as RFC 4180 does. A quote opens a cell only at its start, so a stray one harms nothing. */
export function splitCells(text: string, delimiter: string): Cells {
  const result: Cells = { cells: [], open: false, broken: false };
  if (!text.includes('"')) return { ...result, cells: text.split(delimiter) };
  for (let at = 0; at <= text.length;) {
    const opening = text[at] === ' ' ? at + 1 : at;
    const quoted = text[opening] === '"';
    let closing = at;
    if (quoted) {
      closing = text.indexOf('"', opening + 1);
      while (closing >= 0 && text[closing + 1] === '"') closing = text.indexOf('"', closing + 2);
      if (closing < 0) [closing, result.open] = [text.length, true];
    }
    const next = text.indexOf(delimiter, closing);
    const end = next < 0 ? text.length : next;
    if (quoted && text.slice(closing + 1, end).trim() === '') {
      result.cells.push(text.slice(opening + 1, closing).replaceAll('""', '"'));
    } else {
      result.broken ||= quoted;
      result.cells.push(text.slice(at, end));
    }
    at = end + 1;
  }
  return result;
}

/** Whether a quoted cell is open after a line, given whether one was before it. */
export const leavesOpen = (line: string, wasOpen: boolean, delimiter: string): boolean =>
  line.includes('"') ? splitCells(wasOpen ? `"${line}` : line, delimiter).open : wasOpen;
