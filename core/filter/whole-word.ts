import { escapeRegex } from '../text/escape-regex';

/** The term for the lines that have a text as a whole word: `req-12` must not bring in `req-123`. */
export function wholeWordTerm(text: string): string {
  const edge = (character: string): string => (/\w/.test(character) ? '\\b' : '');
  const escaped = escapeRegex(text).replaceAll('"', '\\"');
  return `raw~"${edge(text[0])}${escaped}${edge(text[text.length - 1])}"`;
}
