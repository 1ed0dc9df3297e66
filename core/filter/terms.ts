import { messageOf } from '../api/errors';
import { fieldType, PARSE_STATES } from '../fields/fields';
import type { FieldType } from '../fields/fields';
import { levelOf, LEVELS } from '../fields/levels';
import { fieldBehind, isOwnColumn, nearestName, resolveField, unknownFieldMessage } from '../fields/names';
import { BLANK, isPatternField, PATTERN, templateSource } from '../fields/pattern';
import { parseTimeSpan } from '../time/spans';
import { parseNetwork } from './network';
import { parseQuantity } from './quantities';
import { FilterError, literalOf } from './tokens';
import type { Token, Word } from './tokens';
import { RAW } from './tree';
import type { Comparison, Filter, Test } from './tree';

export interface FilterContext {
  /** The log's fields; null while they are unknown, which lets any name pass. */
  fields: readonly string[] | null;
  aliases?: Record<string, string>;
  /** The display zone, for times that name none. */
  zone: string;
  /** As in `LogStatus`. Without insight there is no `pattern` field. */
  unable?: { insight?: string };
}

type Term = Extract<Token, { kind: 'term' }>;

export const IS_WORDS = ['error', 'ok', 'repaired', 'unparsed', 'bot'] as const;

const EXAMPLES: Partial<Record<FieldType, string>> = {
  duration: 'a duration such as 250, 250ms or 1.5s',
  bytes: 'a size such as 512, 20kb or 10mb',
  status: 'a status such as 404 or 5xx',
  number: 'a number',
  time: 'a time such as 2026-03-01 or 2026-03-01T10:00',
  level: `a level: ${LEVELS.join(', ')}`,
  flag: 'true or false',
};

function notA(type: FieldType, word: Word): FilterError {
  return new FilterError(`"${literalOf(word)}" is not ${EXAMPLES[type]}.`, word);
}

function fieldNamed(word: Word, { fields, aliases, unable }: FilterContext): string {
  const name = literalOf(word);
  const field = name.toLowerCase() === RAW ? RAW : resolveField(name, fields ?? [name], aliases);
  if (field === null) throw new FilterError(unknownFieldMessage(name, fields ?? []), word);
  if (unable?.insight && isPatternField(field, fields ?? [])) throw new FilterError(unable.insight, word);
  return field;
}

function oneOf(word: Word, choices: readonly string[]): string {
  const text = literalOf(word).toLowerCase();
  if (choices.includes(text)) return text;
  throw new FilterError(
    `"${text}" is none of ${choices.join(', ')}. Did you mean "${nearestName(text, choices)}"?`,
    word,
  );
}

function levelNamed(word: Word): string {
  return levelOf(literalOf(word)) ?? oneOf(word, LEVELS);
}

/** The values that a word such as `5xx` or `2026-03-01` covers. */
function spanOf(type: FieldType, word: Word, zone: string): { from: number; to: number } | null {
  const text = literalOf(word);
  if (type === 'time') {
    const span = parseTimeSpan(text, zone);
    if (!span) throw notA(type, word);
    return span;
  }
  const digits = type === 'status' ? /^(?:(\d)(?:xx|\*)|(\d\d)[x*])$/i.exec(text) : null;
  if (!digits) return null;
  const size = digits[1] ? 100 : 10;
  const from = Number(digits[1] ?? digits[2]) * size;
  return { from, to: from + size };
}

function quantityOf(type: FieldType, word: Word): number {
  const quantity = parseQuantity(literalOf(word), type);
  if (quantity === null) throw notA(type, word);
  return quantity;
}

function textTest(field: string, word: Word): Test {
  const text = literalOf(word);
  if (field === PATTERN && text.includes(BLANK))
    return { is: 'regex', source: templateSource(text), ignoreCase: false };
  if (/^[\d.]+\.\d+\/\d+$|^[\da-f]*:[\da-f:.]+\/\d+$/i.test(text)) {
    if (parseNetwork(text)) return { is: 'network', network: text };
    if (field === 'client') throw new FilterError(`"${text}" is not a network such as 10.0.0.0/8.`, word);
  }
  return /[*?]/.test(text) ? { is: 'glob', glob: text } : { is: 'text', text };
}

function equalityTest(field: string, word: Word, exact: boolean, zone: string): Test {
  const type = fieldType(field);
  if (!word.quoted && word.source === '*') return { is: 'present' };
  if (field === 'parse') return { is: 'exactly', value: oneOf(word, PARSE_STATES) };
  if (type === 'level') return { is: 'exactly', value: levelNamed(word) };
  if (type === 'flag') return { is: 'exactly', value: oneOf(word, ['true', 'false']) === 'true' };
  if (type === 'text' || type === 'any')
    return exact ? { is: 'exactly', value: literalOf(word) } : textTest(field, word);
  const span = spanOf(type, word, zone);
  return span ? { is: 'within', ...span } : { is: 'exactly', value: quantityOf(type, word) };
}

function comparisonTest(field: string, comparison: Comparison, word: Word, zone: string): Test {
  const type = fieldType(field);
  const compare = (value: number | string): Test => ({ is: 'compare', comparison, value });
  if (type === 'flag') throw new FilterError(`${field} is true or false, and has no order.`, word);
  if (type === 'level') return compare((LEVELS as readonly string[]).indexOf(levelNamed(word)));
  if (type === 'text' || type === 'any') {
    const text = literalOf(word);
    // A long integer stays text, which is compared digit for digit.
    return compare(/^-?\d{16,}$/.test(text) ? text : (parseQuantity(text, 'number') ?? text));
  }
  const span = spanOf(type, word, zone);
  if (!span) return compare(quantityOf(type, word));
  return compare(type === 'status' && (comparison === '>' || comparison === '<=') ? span.to - 1 : span.from);
}

function regexTest(word: Word): Test {
  const flag = /^\(\?-?i\)/.exec(word.source)?.[0] ?? '';
  const source = word.source.slice(flag.length);
  try {
    new RegExp(source);
  } catch (error) {
    throw new FilterError(`This is not a regular expression: ${messageOf(error).split(': ').pop()}.`, word);
  }
  return { is: 'regex', source, ignoreCase: flag !== '(?-i)' };
}

function stateFilter(word: Word): Filter {
  const state = oneOf(word, IS_WORDS);
  return state === 'error' || state === 'bot'
    ? { kind: 'field', field: state, tests: [{ is: 'exactly', value: true }] }
    : { kind: 'field', field: 'parse', tests: [{ is: 'exactly', value: state }] };
}

const anyOf = (parts: Filter[]): Filter => (parts.length === 1 ? parts[0] : { kind: 'or', parts });

/** Gives meaning to one `name operator values` term. */
export function termFilter(term: Term, context: FilterContext): Filter {
  try {
    return filterOf(term, context);
  } catch (error) {
    const own = `_${literalOf(term.name)}`;
    if (!(error instanceof FilterError) || !context.fields?.includes(own)) throw error;
    throw new FilterError(`${error.reason} The log's own column of this name is ${own}.`, error.span);
  }
}

function filterOf(term: Term, context: FilterContext): Filter {
  const { name, operator, values } = term;
  const keyword = operator === ':' && !name.quoted ? name.source.toLowerCase() : '';
  if (keyword === 'is') return anyOf(values.map(stateFilter));
  if (keyword === 'has') {
    return anyOf(
      values.map((word) => ({ kind: 'field', field: fieldNamed(word, context), tests: [{ is: 'present' }] })),
    );
  }
  const field = fieldNamed(name, context);
  const condition = conditionOn(field, term, context.zone);
  const otherwise = conditionElsewhere(field, term, context);
  const part = otherwise ? { ...condition, otherwise } : condition;
  return operator === '!=' ? { kind: 'not', part } : part;
}

function conditionOn(
  field: string,
  { operator, values }: Term,
  zone: string,
): Extract<Filter, { kind: 'field' }> {
  if (operator === '~') return { kind: 'field', field, tests: values.map(regexTest) };
  if (operator === ':' || operator === '=' || operator === '!=')
    return {
      kind: 'field',
      field,
      tests: values.map((word) => equalityTest(field, word, operator !== ':', zone)),
    };
  if (values.length > 1) throw new FilterError('A comparison takes one value.', values[1]);
  return { kind: 'field', field, tests: [comparisonTest(field, operator, values[0], zone)] };
}

/** Where one file's column stands for a typed field in the others, `5xx` and `1s` keep their meaning in those. */
function conditionElsewhere(
  name: string,
  term: Term,
  { fields, aliases, zone }: FilterContext,
): Filter | null {
  const field = fields && isOwnColumn(name, fields) ? fieldBehind(name, { aliases }) : null;
  if (field === null || ['text', 'any'].includes(fieldType(field))) return null;
  try {
    return conditionOn(field, term, zone);
  } catch (error) {
    if (error instanceof FilterError) return null;
    throw error;
  }
}
