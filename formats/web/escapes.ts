import { present } from '../values';

const NAMED: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };
const BACKSLASH_ESCAPE = /(?:\\x[\da-fA-F]{2})+|\\u[\da-fA-F]{4}|\\["\\/bfnrtv]/g;
const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

/** Bytes that are not UTF-8 have no known meaning, so they stay as they were written. */
function decodeBytes(run: string, width: number): string {
  const bytes = new Uint8Array(run.length / width);
  for (let at = 0; at < bytes.length; at++) {
    bytes[at] = parseInt(run.slice((at + 1) * width - 2, (at + 1) * width), 16);
  }
  const text = utf8.decode(bytes);
  return text.includes('\ufffd') ? run : text;
}

/** Undoes the escapes of Apache (`\"`, `\\`, `\n`, `\xNN`) and of nginx (`\xNN`, or JSON's). */
export function unescapeText(text: string): string {
  if (!text.includes('\\')) return text;
  return text.replace(BACKSLASH_ESCAPE, (escape) => {
    if (escape[1] === 'x') return decodeBytes(escape, 4);
    if (escape[1] === 'u') return String.fromCharCode(parseInt(escape.slice(2), 16));
    return NAMED[escape[1]] ?? escape[1];
  });
}

export const presentText = (text: string): string | null => present(unescapeText(text));

export const decodePercent = (text: string): string =>
  text.includes('%') ? text.replace(/(?:%[\da-f]{2})+/gi, (run) => decodeBytes(run, 3)) : text;

/** The index of the first `needle` at or after `from` that no backslash escapes, or -1. */
export function indexOfUnescaped(text: string, needle: string, from: number): number {
  for (let at = text.indexOf(needle, from); at >= 0; at = text.indexOf(needle, at + 1)) {
    let start = at;
    while (start > from && text.charCodeAt(start - 1) === 92) start--;
    if ((at - start) % 2 === 0) return at;
  }
  return -1;
}

/** HAProxy writes a quote, a `#` and whatever is not printable as `#` and two hex digits. */
export const decodeHashes = (text: string): string =>
  text.includes('#') ? text.replace(/(?:#[\dA-F]{2})+/g, (run) => decodeBytes(run, 3)) : text;
