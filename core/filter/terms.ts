import { messageOf } from '../api/errors';
import { fieldType, PARSE_STATES } from '../fields/fields';
import type { FieldType } from '../fields/fields';
import { levelOf, levelOfLetter, LEVELS } from '../fields/levels';
import { fieldBehind, isOwnColumn, nearestName, unknownFieldMessage } from '../fields/names';
import { BLANK, isPatternField, PATTERN, templateSource } from '../fields/pattern';
import { fieldOf } from './context';
import type { FilterContext } from './context';
import { parseNetwork } from './network';
import { parseQuantity } from './quantities';
import { lastTimeOf, lookBackOf, timeSpanOf } from './times';
import { FilterError, literalOf } from './tokens';
import type { Term, Word } from './tokens';
import type { Comparison, Filter, Test } from './tree';

export const IS_WORDS = ['error', 'ok', 'repaired', 'unparsed', 'bot'] as const;

const EARLIEST_TIME = Date.UTC(1000, 0);

const EXAMPLES: Partial<Record<FieldType, string>> = {
  duration: 'a duration such as 250, 250ms or 1.5s',
  bytes: 'a size such as 512, 20kb or 10mb',
  status: 'a status such as 404 or 5xx',
  number: 'a number',
  time: 'a time such as 2026-03-01, 2026-03-01 10:00 or -15m',
  level: `a level: ${LEVELS.join(', ')}`,
  flag: 'true or false',
};

function notA(type: FieldType, word: Word): FilterError {
  return new FilterError(`"${literalOf(word)}" is not ${EXAMPLES[type]}.`, word);
}

function fieldNamed(word: Word, context: FilterContext): string {
  const { fields, unable } = context;
  const name = literalOf(word);
  const field = fieldOf(name, context);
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
  const text = literalOf(word);
  return levelOf(text) ?? levelOfLetter(text.toUpperCase()) ?? oneOf(word, LEVELS);
}

/** The values that a word such as `5xx` or `2026-03-01` covers. */
function spanOf(type: FieldType, word: Word, context: FilterContext): { from: number; to: number } | null {
  const text = literalOf(word);
  if (type === 'time') {
    const span = timeSpanOf(text, context);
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

/** For a time such as `-15m`; null for any other. An entry just that long before the last is within it. */
function relativeTest(comparison: Comparison, word: Word, context: FilterContext): Test | null {
  const millis = lookBackOf(literalOf(word));
  if (millis === null) return null;
  const value = Math.max(EARLIEST_TIME, lastTimeOf(context) - millis);
  return { is: 'compare', comparison: comparison === '>' ? '>=' : comparison, value, isRelative: true };
}

function equalityTest(field: string, word: Word, exact: boolean, context: FilterContext): Test {
  const type = fieldType(field);
  const recent = type === 'time' && relativeTest('>=', word, context);
  if (recent) return recent;
  if (!word.quoted && word.source === '*') return { is: 'present' };
  if (field === 'parse') return { is: 'exactly', value: oneOf(word, PARSE_STATES) };
  if (type === 'level') return { is: 'exactly', value: levelNamed(word) };
  if (type === 'flag') return { is: 'exactly', value: oneOf(word, ['true', 'false']) === 'true' };
  if (type === 'text' || type === 'any')
    return exact ? { is: 'exactly', value: literalOf(word) } : textTest(field, word);
  const span = spanOf(type, word, context);
  return span ? { is: 'within', ...span } : { is: 'exactly', value: quantityOf(type, word) };
}

function comparisonTest(field: string, comparison: Comparison, word: Word, context: FilterContext): Test {
  const type = fieldType(field);
  const relative = type === 'time' && relativeTest(comparison, word, context);
  if (relative) return relative;
  const compare = (value: number | string): Test => ({ is: 'compare', comparison, value });
  if (type === 'flag') throw new FilterError(`${field} is true or false, and has no order.`, word);
  if (type === 'level') return compare((LEVELS as readonly string[]).indexOf(levelNamed(word)));
  if (type === 'text' || type === 'any') {
    const text = literalOf(word);
    // A long integer stays text, which is compared digit for digit.
    return compare(/^-?\d{16,}$/.test(text) ? text : (parseQuantity(text, 'number') ?? text));
  }
  const span = spanOf(type, word, context);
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
    const filter = filterOf(term, context);
    return term.orText ? anyOf([filter, { kind: 'contains', text: term.orText }]) : filter;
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
  const condition = conditionOn(field, term, context);
  const otherwise = conditionElsewhere(field, term, context);
  const part = otherwise ? { ...condition, otherwise } : condition;
  return operator === '!=' || term.isNegated ? { kind: 'not', part } : part;
}

function conditionOn(
  field: string,
  { operator, values }: Term,
  context: FilterContext,
): Extract<Filter, { kind: 'field' }> {
  if (operator === '~') return { kind: 'field', field, tests: values.map(regexTest) };
  if (operator === ':' || operator === '=' || operator === '!=')
    return {
      kind: 'field',
      field,
      tests: values.map((word) => equalityTest(field, word, operator !== ':', context)),
    };
  if (values.length > 1) throw new FilterError('A comparison takes one value.', values[1]);
  return { kind: 'field', field, tests: [comparisonTest(field, operator, values[0], context)] };
}

/** Where one file's column stands for a typed field in the others, `5xx` and `1s` keep their meaning in those. */
function conditionElsewhere(name: string, term: Term, context: FilterContext): Filter | null {
  const { fields, aliases } = context;
  const field = fields && isOwnColumn(name, fields) ? fieldBehind(name, { aliases }) : null;
  if (field === null || ['text', 'any'].includes(fieldType(field))) return null;
  try {
    return conditionOn(field, term, context);
  } catch (error) {
    if (error instanceof FilterError) return null;
    throw error;
  }
}
