// Takes well-formed JSON apart as text. JSON.parse would round 64-bit numbers. Each character stands for one byte,
// so that text which is not UTF-8 comes through as well.

/** A key, without its quotes but still escaped, and its value as it was written. */
export type Member = [key: string, value: string];

const [QUOTE, COMMA, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN, CLOSE] = [34, 44, 92, 91, 93, 123, 125];

export const isObject = (value: string): boolean => value[0] === '{';
export const isList = (value: string): boolean => value[0] === '[';
export const isScalar = (value: string): boolean => !isObject(value) && !isList(value);
export const unquoted = (value: string): string => (value[0] === '"' ? value.slice(1, -1) : value);

function endOfString(text: string, open: number): number {
  for (let close = text.indexOf('"', open + 1); close >= 0; close = text.indexOf('"', close + 1)) {
    let before = close;
    while (text.charCodeAt(before - 1) === BACKSLASH) before--;
    if ((close - before) % 2 === 0) return close + 1;
  }
  return text.length;
}

/** What stands between the commas of an object or list. */
export function* itemsOf(text: string): Generator<string> {
  let [depth, from, to] = [0, -1, -1];
  for (let at = 1; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code <= 32) continue;
    if (at === text.length - 1 || (code === COMMA && depth === 0)) {
      if (from >= 0) yield text.slice(from, to);
      from = -1;
      continue;
    }
    if (from < 0) from = at;
    if (code === QUOTE) at = endOfString(text, at) - 1;
    else if (code === OPEN || code === OPEN_LIST) depth++;
    else if (code === CLOSE || code === CLOSE_LIST) depth--;
    to = at + 1;
  }
}

/** None if the value is no object. */
export function membersOf(value: string): Member[] {
  if (!isObject(value)) return [];
  return Array.from(itemsOf(value), (item): Member => {
    const end = endOfString(item, 0);
    return [item.slice(1, end - 1), item.slice(item.indexOf(':', end) + 1).trimStart()];
  });
}

export const memberNamed = (members: readonly Member[], name: string): string | undefined =>
  members.find(([key]) => key === name)?.[1];

export const objectOf = (members: readonly Member[]): string =>
  `{${members.map(([key, value]) => `"${key}":${value}`).join(',')}}`;

/** No string holds a line end, so all that stands around one is layout. */
export const onOneLine = (value: string): string =>
  value.includes('\n') ? value.replace(/\r?\n[ \t]*/g, '') : value;
