// Tells a condition on a field from pasted text that looks like one, such as `Layer3.java:21` or `Error: no disk`.
// Where a condition was clearly meant, it is given even if it is wrong, so that the user hears of the mistake.
import { FIELDS, fieldType } from '../fields/fields';
import type { FieldType } from '../fields/fields';
import { W3C_NAMES } from '../fields/names';
import { fieldOf, logHas } from './context';
import type { FilterContext } from './context';
import { isNearMiss } from './near-miss';
import { bracketedValuesAt, valuesAt } from './term-values';
import { termFilter } from './terms';
import { FilterError, literalOf } from './tokens';
import type { Operator, Term, Word } from './tokens';
import { afterSpaces, bareWord, isQuote, matchAt, NAME, quotedWordAt } from './words';

// A URL, an IPv6 address and a drive letter begin like a name and a colon.
const BARE_NAME = new RegExp(String.raw`(?![a-z]:\\)${NAME}(?=[\s:=~<>!])(?!://|::)`, 'iuy');
/** `=~` may also be an exact value that begins with a tilde. */
const SIGN = /<=|>=|<>|!==?|!~|={1,3}(?!~[\s"'^])|=~|[:~<>]/y;
/** After a space, these begin `<ann@example.com>`, `~/logs`, `::1` and an arrow. */
const NO_SIGN = /<[^\s=>]\S*>|~\/|:\S|=>/y;
const IN = /\s+(?:not\s+)?in\s*(?=[([])/iy;
/** Other tools write `status:>=500` and `status:(404 OR 500)`. */
const COMPARISON_AFTER_COLON = /[<>]=?(?=\s*-?[\d.a-z])/iy;
const CHOICE = /\([^\s()]+(?:\s+or\s+[^\s()]+)+\)/iy;

const SAME_AS: Record<string, Operator | undefined> = {
  '==': '=',
  '===': '=',
  '!==': '!=',
  '<>': '!=',
  '=~': '~',
  '!~': '~',
};

const holdsText = (type: FieldType): boolean => type === 'text' || type === 'any';
const isMeasure = (type: FieldType): boolean => !holdsText(type) && type !== 'flag' && type !== 'number';
const isEmpty = ({ from, to }: Word): boolean => from === to;

/** What stands between a name and its values. */
interface Link {
  operator: Operator;
  isNegated: boolean;
  /** With spaces in it, or the word `in`, it might be prose. */
  isLoose: boolean;
  isBracketed: boolean;
  to: number;
}

function linkAt(text: string, from: number, type: FieldType): Link | null {
  const words = matchAt(IN, text, from);
  if (words) {
    const isNegated = /not/i.test(words);
    return { operator: ':', isNegated, isLoose: true, isBracketed: true, to: from + words.length };
  }
  const start = afterSpaces(text, from);
  let sign = matchAt(SIGN, text, start);
  if (!sign || (start > from && matchAt(NO_SIGN, text, start))) return null;
  let end = start + sign.length;
  const comparison = sign === ':' ? matchAt(COMPARISON_AFTER_COLON, text, end) : null;
  const comparesNumber = type === 'any' && matchAt(/[<>]=?-?[\d.]+(?![^\s)])/y, text, end);
  if (comparison && (!holdsText(type) || comparesNumber)) [sign, end] = [comparison, end + comparison.length];
  const to = afterSpaces(text, end);
  return {
    operator: SAME_AS[sign] ?? (sign as Operator),
    isNegated: sign === '!~',
    isLoose: start > from || (to > end && to < text.length),
    isBracketed: sign === ':' && matchAt(CHOICE, text, to) !== null,
    to,
  };
}

function termOf(text: string, name: Word, link: Link, type: FieldType, context: FilterContext): Term {
  const { operator, isNegated } = link;
  const { values, to } = link.isBracketed
    ? bracketedValuesAt(text, link.to, type, context)
    : valuesAt(text, link.to, operator === ':' || operator.endsWith('='), type, context);
  return { kind: 'term', name, operator, values, isNegated, from: name.from, to };
}

/** Why a term's values cannot be read; null if they can. */
function flawOf(text: string, { from, values }: Term): FilterError | null {
  const missing = values.find(isEmpty);
  if (missing) {
    const typed = text.slice(from, missing.to).trim();
    const reason = `A value must follow ${typed}. To search for this text, put it in quotes.`;
    return new FilterError(reason, { from, to: missing.to });
  }
  const open = values.find(({ quoted, source }) => !quoted && isQuote(source[0]) && !/^['’]/.test(source));
  return open ? new FilterError('This quote is never closed.', { from: open.from, to: text.length }) : null;
}

function makesSense(text: string, term: Term, context: FilterContext): boolean {
  try {
    termFilter(term, context);
    return flawOf(text, term) === null;
  } catch (error) {
    if (error instanceof FilterError) return false;
    throw error;
  }
}

/** Whether a name that is no field was meant for one. */
function isMistake(text: string, name: Word, link: Link, context: FilterContext): boolean {
  const { fields, aliases = {} } = context;
  const known = [...FIELDS.map((field) => field.name), ...W3C_NAMES.keys(), ...Object.keys(aliases)];
  const meant = [...known, ...(fields ?? [])].find((each) => isNearMiss(literalOf(name), each));
  if (!link.isLoose) {
    const compares = link.operator !== ':' && link.operator !== '=';
    const operand = link.operator === '~' ? /["'^]/y : /-?\d/y;
    return link.to < text.length && (!!meant || (compares && matchAt(operand, text, link.to) !== null));
  }
  // Prose has many near misses, such as `Used: 5` and `Errors: none`.
  const type = fieldType((meant && fieldOf(meant, context)) ?? '');
  if (!meant || !isMeasure(type) || (link.operator === ':' && /^\p{Lu}/u.test(name.source))) return false;
  return makesSense(text, termOf(text, { ...name, source: meant }, link, type, context), context);
}

/** Messages are full of the word `error`, which is also a field that is true or false. */
function isErrorMessage({ name, operator, values }: Term, { fields }: FilterContext): boolean {
  const value = literalOf(values[0]);
  const isAnswer =
    /^(?:yes|no|[01tfyn])$/i.test(value) || isNearMiss(value, 'true') || isNearMiss(value, 'false');
  const meansColumn = fields?.includes(`_${name.source}`);
  return (operator === ':' || operator === '=') && !isAnswer && !meansColumn;
}

/** The term that begins here; null if this is text. Throws a `FilterError` for a term that cannot be read. */
export function termAt(text: string, from: number, context: FilterContext): Term | null {
  const bare = matchAt(BARE_NAME, text, from);
  const name = bare ? bareWord(text, from, from + bare.length) : quotedWordAt(text, from);
  if (!name) return null;
  const isKeyword = /^(?:is|has)$/i.test(bare ?? '') && matchAt(/:\S|:$/y, text, name.to) !== null;
  const field = isKeyword ? name.source : fieldOf(literalOf(name), context);
  const type = fieldType(field ?? '');
  const link = linkAt(text, name.to, type);
  if (!link) return null;
  if (field === null ? !isMistake(text, name, link, context) : link.isLoose && !logHas(field, context))
    return null;

  const term = termOf(text, name, link, type, context);
  if (field === null) return term;
  const isLabel = link.operator === ':' && !link.isBracketed;
  const mayBeText =
    (isLabel && (link.isLoose || (isEmpty(term.values[0]) && name.source !== field))) ||
    (link.isLoose && isEmpty(term.values[0]) && !isMeasure(type)) ||
    (type === 'flag' && isErrorMessage(term, context));
  if (mayBeText && !makesSense(text, term, context)) return null;
  const flaw = flawOf(text, term);
  if (flaw) throw flaw;
  const orText = text.slice(from, term.values.at(-1)?.to);
  return isLabel && link.isLoose && !isMeasure(type) ? { ...term, orText } : term;
}
