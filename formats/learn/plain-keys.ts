// The keys of pairs in a message that can only ever be columns. Such pairs change nothing else about their entry.
import { meaningOf, plainKey } from '../../core/fields/key-names';
import { inferMeaning } from '../../core/fields/key-words';
import { KNOWN_RECORDS } from '../catalogue/dialects';

/** At least the key of every pair that `pairsInMessage` finds outside an object. */
const KEY = /(?<=^|[^!-~]|[,;|([{:])[\w.@-]+(?==)/g;
const MAX_KNOWN = 5000;

const hasMeaning = (key: string): boolean => (meaningOf(key) ?? inferMeaning(key)) !== null;

/** One key of each list that would show a dialect, in which other keys have meanings too. */
let signs: string[] | undefined;
const signsOfDialects = (): string[] =>
  (signs ??= KNOWN_RECORDS.flatMap((known) => known.signs.map((sign) => sign.split(/\s+/))).flatMap(
    (names) =>
      names.some((name) => !name.includes('.') && meaningOf(name))
        ? []
        : plainKey(names.sort((a, b) => b.length - a.length)[0]),
  ));

const known = new Map<string, boolean>();

export function isPlainKey(key: string): boolean {
  let isPlain = known.get(key);
  if (isPlain === undefined) {
    const [name, last] = [plainKey(key), key.slice(key.lastIndexOf('.') + 1)];
    isPlain = !hasMeaning(key) && !hasMeaning(last) && !signsOfDialects().some((sign) => name.includes(sign));
    if (known.size === MAX_KNOWN) known.clear();
    known.set(key, isPlain);
  }
  return isPlain;
}

export const keysIn = (text: string): string[] => (text.includes('=') && text.match(KEY)) || [];
