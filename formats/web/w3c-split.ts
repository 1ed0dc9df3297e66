/** The values of a W3C row. */
export interface Row {
  values: string[];
  separator: ' ' | '\t';
  /** Which values stood in quotes; null if none did. */
  quoted: boolean[] | null;
}

/** The quote that closes the value opening at `open`, or -1. Inside a value, quotes are doubled. */
function closingQuote(line: string, open: number, separator: string): number {
  for (let at = line.indexOf('"', open + 1); at >= 0; at = line.indexOf('"', at + 2)) {
    if (line[at + 1] !== '"') return at + 1 === line.length || line[at + 1] === separator ? at : -1;
  }
  return -1;
}

function splitQuoted(line: string, separator: Row['separator']): Row {
  const values: string[] = [];
  const quoted: boolean[] = [];
  for (let at = 0; at < line.length; at++) {
    const close = line[at] === '"' ? closingQuote(line, at, separator) : -1;
    let end = close < 0 ? line.indexOf(separator, at) : close + 1;
    if (end < 0) end = line.length;
    if (end > at || separator === '\t') {
      values.push(close < 0 ? line.slice(at, end) : line.slice(at + 1, close).replaceAll('""', '"'));
      quoted.push(close >= 0);
    }
    at = end;
  }
  return { values, separator, quoted };
}

function splitBare(line: string, separator: Row['separator'], count: number): Row {
  let values = line.split(separator);
  if (separator === ' ') {
    if (values.includes('')) values = values.filter((value) => value !== '');
  } else while (values.length > count && values[values.length - 1].trim() === '') values.pop();
  return { values, separator, quoted: null };
}

/** Splits at tabs or at runs of spaces, whichever the row uses. `count` is the number of columns. */
export function splitRow(line: string, count: number): Row {
  const separator = line.includes('\t') && line.split('\t').length * 2 > count ? '\t' : ' ';
  const text = separator === ' ' ? line.trim() : line.replace(/^ +/, '').replace(/(?<! ) +$/, '');
  if (!text.includes('"')) return splitBare(text, separator, count);
  const row = splitQuoted(text, separator);
  if (row.values.length >= count) return row;
  // IIS does not escape quotes, so two of them in different values may only look like a pair.
  const bare = splitBare(text, separator, count);
  return bare.values.length === count && !/" "/.test(text) ? bare : row;
}
