// The search for text as it is written or as it is shown. A row passes if its own text holds what is sought, or else
// some text that its reader takes from it. So whatever a reader undoes, a search sees.
import { fieldsFrom, fieldType } from '../../core/fields/fields';
import { foldCase, lookalikesIn } from '../../core/filter/letter-case';
import type { Entry } from '../../formats/entry';
import { mayShow } from '../../formats/escaped-text';
import { unescapeText } from '../../formats/web/escapes';
import type { ShardRows } from '../../store/shard';
import type { Disguises, Search } from './text-search';

/** What parts the pieces that can be found as bytes: printable ASCII and, in UTF-8, letters that have no case. */
const BETWEEN_PIECES = { ascii: /[^ -~]/, 'utf-8': /[^ -~\p{Lo}]/u, mixed: /[^ -~]/ };
const NOT_ASCII = /[^\0-\x7f]/;
const TEXT_FIELDS = fieldsFrom('log').filter((field) => fieldType(field) === 'text') as (keyof Entry)[];

const longest = (pieces: string[]): string =>
  pieces.reduce((best, piece) => (piece.length > best.length ? piece : best));

function textsOf(entry: Entry): string[] {
  const isText = (value: unknown): value is string => typeof value === 'string';
  const own = [...entry.extra.values()].filter(isText);
  // A list, or a deep object, is kept as its JSON, with the escapes still in it.
  const nested = own.filter((text) => text[0] === '[' || text[0] === '{').map(unescapeText);
  return [...TEXT_FIELDS.map((field) => entry[field]).filter(isText), ...own, ...nested];
}

function disguisesOf(needles: string[], kind: ShardRows['text']): Disguises {
  const lookalikes = lookalikesIn(needles.join(''));
  const takesAny = needles.some((needle) => needle === '' || NOT_ASCII.test(needle));
  const escaped = new Uint8Array(0x10000 / 8).fill(takesAny ? 0xff : 0);
  // One is escaped by its number, or byte by byte. The first byte alone would be too common, and the last is enough.
  for (const code of lookalikes.flatMap((each) => [each.charCodeAt(0), Buffer.from(each).at(-1) ?? 0]))
    escaped[code >> 3] |= 1 << (code & 7);
  // Those of three bytes come in families that share the first two, and each costs a pass.
  const starts = new Set(lookalikes.map((each) => Buffer.from(each).toString('hex', 0, 2)));
  const written = [...starts].map((hex) => Buffer.from(hex, 'hex'));
  if (kind === 'mixed' && lookalikes.includes('ß')) written.push(Buffer.from('ß', 'latin1'));
  return { needles, escaped, written: kind === 'ascii' ? [] : written };
}

/** The search for rows that contain any of some texts, in any letter case, in a shard with this kind of text. */
export function searchForTexts(texts: string[], kind: ShardRows['text']): Search {
  const wanted = texts.map(foldCase);
  const isWritable = (text: string): boolean => kind !== 'ascii' || !NOT_ASCII.test(text);
  const writable = wanted.filter(isWritable);
  const pieces = writable.map((text) => longest(text.split(BETWEEN_PIECES[kind])));
  const canSift = !pieces.includes('');
  const holdsOne = (folded: string): boolean => wanted.some((each) => folded.includes(each));
  const hints = wanted.map(mayShow);
  return {
    lists: canSift ? [pieces] : [],
    areEnough: canSift && pieces.every((piece, i) => piece === writable[i]),
    disguises: canSift ? disguisesOf(wanted.every(isWritable) ? pieces : [...pieces, ''], kind) : undefined,
    passes(text, source, row) {
      const folded = foldCase(text);
      if (holdsOne(folded)) return true;
      const entry = hints.some((hint) => hint(text, folded)) ? source.entry(row, text) : null;
      return entry !== null && textsOf(entry).some((shown) => holdsOne(foldCase(shown)));
    },
  };
}
