// Controls can drive a terminal, and direction marks can make text read as something else.
// eslint-disable-next-line no-control-regex
const UNSAFE = /[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;

/** Log text with control characters and direction marks spelt out, as `\u{1b}`. Those in `keep` stay. */
export const printable = (text: string, keep = ''): string =>
  text.replace(UNSAFE, (mark) => (keep.includes(mark) ? mark : `\\u{${mark.charCodeAt(0).toString(16)}}`));

export const capitalized = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);
