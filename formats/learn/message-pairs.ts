// The `key=value` pairs and the JSON object that stand inside a message.
import { scanJson } from '../text/json-scanner';
import { unescapeLogfmt } from '../text/pairs';
import type { Pair } from '../text/pairs';

const MAX_LENGTH = 16_000;
const KEY = String.raw`[A-Za-z_@][\w.@-]{0,63}`;
/** A bare value ends at a space, or at a mark that the next pair follows. */
const PAIR = new RegExp(
  String.raw`(?<=^|[\s,;|([{]|\d:|log:)(${KEY})=(?:"((?:[^"\\]|\\.)*)"|'([^']*)'(?!\w)|(?!=)(\S*?)(?=\s|$|[,;|](?:\s|$|${KEY}=)))`,
  'g',
);
const OPENERS: Record<string, string | undefined> = { ')': '(', ']': '[', '}': '{' };

/** Without the brackets that close what was opened before the pair. */
function withoutClosers(value: string): string {
  let end = value.length;
  while (
    end > value.length - 4 &&
    OPENERS[value[end - 1]] &&
    !value.includes(OPENERS[value[end - 1]] as string)
  )
    end--;
  return value.slice(0, end);
}

export function pairsInMessage(line: string): Pair[] {
  const open = line.indexOf('{"');
  const close = line.lastIndexOf('}') + 1;
  const object = open >= 0 && close > open ? scanJson(line.slice(open, close)) : null;
  const rest = object ? `${line.slice(0, open)} ${line.slice(close)}` : line;
  const pairs: Pair[] = object && !object.repaired ? object.pairs : [];
  if (!rest.includes('=')) return pairs;
  const searched = rest.slice(0, MAX_LENGTH);
  PAIR.lastIndex = 0;
  for (let part; (part = PAIR.exec(searched));) {
    const [, key, double, single, whole] = part;
    // The mark that stands before a pair ends it too. The first pair has none, so the line must show it.
    const isFirst = part.index === 0 || searched[part.index - 1] === ':';
    const mark = [...',;|'].find(
      (mark) =>
        (isFirst || (mark !== ',' && searched[part.index - 1] === ' ' && whole?.split(mark).length > 2)
          ? searched.split(mark, 3).length > 2
          : searched[part.index - 1] === mark) && whole?.includes(mark),
    );
    const bare = mark ? whole.slice(0, whole.indexOf(mark)) : whole;
    if (mark) PAIR.lastIndex -= whole.length - bare.length;
    // An id is no name for a column.
    if (/\d{4}/.test(key)) continue;
    const text = bare === undefined ? (single ?? unescapeLogfmt(double)) : withoutClosers(bare);
    pairs.push({ key, text, kind: bare === undefined ? 'text' : bare === '' ? 'null' : 'untyped' });
  }
  return pairs;
}
