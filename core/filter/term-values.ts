// Reads the values of a term: one, a list with commas, or a list in brackets.
import type { FieldType } from '../fields/fields';
import type { FilterContext } from './context';
import { parseQuantity } from './quantities';
import { lookBackOf, timeSpanOf } from './times';
import { FilterError } from './tokens';
import type { Word } from './tokens';
import { afterSpaces, bareWord, bareWordAt, matchAt, NAME, quotedWordAt } from './words';

export interface Values {
  values: Word[];
  to: number;
}

const TERM_START = String.raw`[-!(]*${NAME}(?:[:=~<>]|!=)`;
/** `&&` and `||` end a value only where a condition follows, since a query string may hold them. */
const JOINER = String.raw`(?<=[^\s:=~<>,])(?:&&|\|\|)(?=[\s(]|${TERM_START})`;
const VALUE_END = new RegExp(JOINER, 'uy');
const ITEM_END = new RegExp(`,|${JOINER}`, 'uy');
const LIST_END = new RegExp(String.raw`$|\)|${TERM_START}`, 'uy');

const MOST_TIME_WORDS = 7;
/** A comma before a fraction of a second, or after a day, is a part of a time. */
const TIME_WORD = /(?:[^\s,()&|]|(?<=:\d\d),(?=\d{3}(?![\d-])|\d{6})|,(?= ))+/y;
/** These would be an hour and an offset, but are more likely a search and an exclusion. */
const NO_PART_OF_TIME = /^\d{4}-\d\d-\d\d \d\d?$|^\S+ -(?!0\d[03]0$|\d\d:\d\d$)| -(?!\d\d:?(?:00|30)$)/;

/** The longest time that begins here, which may be several words. */
function timeAt(text: string, from: number, context: FilterContext): Word | null {
  let longest: Word | null = null;
  for (let count = 0, at = from, piece; count < MOST_TIME_WORDS; count++) {
    if (!(piece = matchAt(TIME_WORD, text, at))) break;
    const to = at + piece.length;
    const source = text.slice(from, to).replace(/\s+/g, ' ');
    const isTime =
      lookBackOf(source) !== null || (!NO_PART_OF_TIME.test(source) && timeSpanOf(source, context));
    if (isTime) longest = { ...bareWord(text, from, to), source };
    at = afterSpaces(text, to);
  }
  return longest;
}

/** A number with its unit as the next word, as in `1.5 s`. */
function quantityAt(text: string, from: number, type: FieldType): Word | null {
  const source = matchAt(/[\d.]+ [a-zµμ]+(?=[\s),]|&&|\|\||$)/iy, text, from);
  return source && parseQuantity(source, type) !== null ? bareWord(text, from, from + source.length) : null;
}

function valueAt(text: string, from: number, stop: RegExp, type: FieldType, context: FilterContext): Word {
  const whole =
    quotedWordAt(text, from) ??
    (type === 'time' ? timeAt(text, from, context) : quantityAt(text, from, type));
  return whole ?? bareWordAt(text, from, stop);
}

/** A value that is missing is an empty word. */
export function valuesAt(
  text: string,
  from: number,
  isList: boolean,
  type: FieldType,
  context: FilterContext,
): Values {
  const values: Word[] = [];
  for (let at = from; ;) {
    const value = valueAt(text, at, isList ? ITEM_END : VALUE_END, type, context);
    values.push(value);
    if (!isList || text[value.to] !== ',') return { values, to: value.to };
    at = afterSpaces(text, value.to + 1);
    // As in `user=bob, action=login`, where the comma parts two conditions.
    if (at > value.to + 1 && matchAt(LIST_END, text, at) !== null) return { values, to: value.to + 1 };
  }
}

/** The values between the bracket at `from` and its fellow, parted by commas, spaces or OR. */
export function bracketedValuesAt(
  text: string,
  from: number,
  type: FieldType,
  context: FilterContext,
): Values {
  const [closer, stop] = text[from] === '[' ? [']', /[,\]]/y] : [')', /,/y];
  const values: Word[] = [];
  for (let at = from + 1; ;) {
    at += matchAt(/(?:[\s,]|(?<=\s)or(?=\s))*/iy, text, at)?.length ?? 0;
    if (text[at] === closer) {
      if (values.length === 0) throw new FilterError('This list has no values.', { from, to: at + 1 });
      return { values, to: at + 1 };
    }
    const value = valueAt(text, at, stop, type, context);
    if (value.to === at) throw new FilterError('This bracket is never closed.', { from, to: from + 1 });
    values.push(value);
    at = value.to;
  }
}
