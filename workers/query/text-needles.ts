import type { ShardRows } from '../../store/shard';
import type { Search } from './text-search';

/** What parts the pieces that can be found as bytes: printable ASCII and, in UTF-8, letters that have no case. */
const BETWEEN_PIECES = { ascii: /[^ -~]/, 'utf-8': /[^ -~\p{Lo}]/u, mixed: /[^ -~]/ };

const longest = (pieces: string[]): string =>
  pieces.reduce((best, piece) => (piece.length > best.length ? piece : best));

/** The search for rows that contain any of some texts, in any letter case, in a shard with this kind of text. */
export function searchForTexts(texts: string[], kind: ShardRows['text']): Search {
  const wanted = texts.map((text) => text.toLowerCase());
  const possible = wanted.filter((text) => kind !== 'ascii' || !/[\u0080-\uffff]/.test(text));
  const pieces = possible.map((text) => longest(text.split(BETWEEN_PIECES[kind])));
  const canSift = !pieces.includes('');
  return {
    lists: canSift ? [pieces] : [],
    areEnough: canSift && pieces.every((piece, i) => piece === possible[i]),
    // Only these two have ASCII in their lower case: the kelvin sign, and İ, which becomes an i and a dot.
    hiddenBy: [
      ...(pieces.some((piece) => piece.includes('k')) ? ['\u212a'] : []),
      ...(pieces.some((piece) => piece.endsWith('i')) ? ['\u0130'] : []),
    ],
    passes(text) {
      const lower = text.toLowerCase();
      return wanted.some((each) => lower.includes(each));
    },
  };
}
