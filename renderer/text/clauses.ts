// The filter is kept as the text that the user sees. Clicks change it a clause at a time, and leave the
// spelling of the other clauses alone.
import type { TimeRange } from '../../core/api/queries';
import type { Value } from '../../core/fields/fields';
import type { FilterContext } from '../../core/filter/context';
import { parseClauses } from '../../core/filter/parse';
import { FilterError, literalOf } from '../../core/filter/tokens';
import type { Token } from '../../core/filter/tokens';
import { allOf, isRelative } from '../../core/filter/tree';
import type { Filter } from '../../core/filter/tree';
import { quote, writeEquals, writeTimeRange } from '../../core/filter/write';
import { DAY, HOUR, isTimeUnit, startOf, UNIT_MILLIS, zoneNamed } from '../../core/time/zone';

export interface TypedClause {
  text: string;
  filter: Filter;
  /** What it was read with, which decides whether a word such as `status` or `or` is only a word. */
  context: FilterContext;
  tokens: Token[];
}

export interface ParsedFilter {
  clauses: TypedClause[];
  filter: Filter | null;
  mistake: FilterError | null;
  /** It counts back from the log's last entry, and must be read again when the log's `span` changes. */
  isRelative: boolean;
}

export function readFilter(
  text: string,
  { fields, aliases, zone, span, unable }: FilterContext,
): ParsedFilter {
  const context = { fields, aliases, zone, span, unable };
  try {
    const clauses = parseClauses(text, context).map(({ from, to, filter, tokens }) => ({
      text: text.slice(from, to),
      filter,
      context,
      tokens,
    }));
    const filter = allOf(...clauses.map((clause) => clause.filter));
    return { clauses, filter, mistake: null, isRelative: filter !== null && isRelative(filter) };
  } catch (error) {
    if (error instanceof FilterError) return { clauses: [], filter: null, mistake: error, isRelative: false };
    throw error;
  }
}

const ANY_LOG: FilterContext = { fields: null, zone: 'UTC' };

/** `a OR b` needs brackets before anything may stand beside it. */
export function joinClauses(texts: string[], context = ANY_LOG): string {
  const needsBrackets = (text: string): boolean => {
    const { clauses } = readFilter(`${text} "x"`, context);
    return clauses.length === 1 && clauses[0].tokens.some(({ kind }) => kind === 'or');
  };
  return texts.map((text) => (texts.length > 1 && needsBrackets(text) ? `(${text})` : text)).join(' ');
}

/** With its words in quotes and its operators in capitals, a clause means the same beside any other. */
function unmistakable({ text, tokens }: TypedClause): string {
  const start = tokens[0].from;
  const spellings = tokens.map((token) => {
    if (token.kind === 'text') return quote(literalOf(token.word));
    if (token.kind === 'term') return text.slice(token.from - start, token.to - start).replace(/,$/, '');
    return token.kind.toUpperCase();
  });
  return spellings.join(' ');
}

const meaningOf = (filter: Filter): string => JSON.stringify(filter);
const opposite = (filter: Filter): Filter =>
  filter.kind === 'not' ? filter.part : { kind: 'not', part: filter };

/** As they were typed, unless a new neighbour would change one: the `not` of `why not` before a condition. */
function textOf(clauses: TypedClause[]): string {
  const context = clauses.at(0)?.context;
  if (!context) return '';
  const typed = joinClauses(
    clauses.map(({ text }) => text),
    context,
  );
  const meanings = (list: TypedClause[]): string => list.map(({ filter }) => meaningOf(filter)).join();
  const isSame = meanings(readFilter(typed, context).clauses) === meanings(clauses);
  return isSame ? typed : joinClauses(clauses.map(unmistakable), context);
}

/** The limits that a clause sets on a numeric field, or null if it is about something else. */
export function boundsOf({ filter }: TypedClause, field: string): TimeRange | null {
  if (filter.kind !== 'field' || filter.field !== field || filter.tests.length !== 1) return null;
  const [test] = filter.tests;
  if (test.is === 'within') return { from: test.from, to: test.to };
  if (test.is !== 'compare') return null;
  const value = Number(test.value) + (test.comparison === '>' || test.comparison === '<=' ? 1 : 0);
  return test.comparison[0] === '>' ? { from: value, to: Infinity } : { from: -Infinity, to: value };
}

/** The stretch of time that the clauses allow; its ends may be infinite. Null if none limits time. */
export function timeBounds(clauses: TypedClause[]): TimeRange | null {
  const all = clauses.flatMap((clause) => boundsOf(clause, 'time') ?? []);
  if (all.length === 0) return null;
  return { from: Math.max(...all.map(({ from }) => from)), to: Math.min(...all.map(({ to }) => to)) };
}

/** Adds terms, each once. With `replacing`, they replace the limits on that field. */
export function withTerms(clauses: TypedClause[], terms: string, replacing?: string): string {
  const context = clauses.at(0)?.context;
  const known = context && readFilter(terms, context);
  const added = (known?.filter ? known : readFilter(terms, ANY_LOG)).clauses;
  const holds = (list: TypedClause[], filter: Filter): boolean =>
    list.some((clause) => meaningOf(clause.filter) === meaningOf(filter));
  const kept = clauses.filter(
    (clause) => !(replacing && boundsOf(clause, replacing)) && !holds(added, opposite(clause.filter)),
  );
  return textOf([...kept, ...added.filter(({ filter }) => !holds(kept, filter))]);
}

export const withoutClauses = (clauses: TypedClause[], texts: string[]): string =>
  textOf(clauses.filter(({ text }) => !texts.includes(text)));

/** Of one term. */
export const negated = (term: string): string => (term.startsWith('-') ? term.slice(1) : `-${term}`);

/** What keeps exactly one value of a field, or one minute, hour or day; or, with `exclude`, all but that. */
export function valueTerms(field: string, value: Value, zone: string, exclude = false): string {
  if (!isTimeUnit(field) || typeof value === 'string') {
    return exclude ? negated(writeEquals(field, value)) : writeEquals(field, value);
  }
  if (value === null) return valueTerms('time', null, zone, exclude);
  const from = Number(value);
  // A day on which clocks change is not 24 hours long.
  const to =
    field === 'day' ? startOf('day', from + DAY + 3 * HOUR, zoneNamed(zone)) : from + UNIT_MILLIS[field];
  const range = writeTimeRange({ from, to }, zone);
  return exclude ? `-(${range})` : range;
}

/** A percentile may be 1% above every real value, so the limit is set just below it. */
export function slowerThanTerm(millis: number): string {
  if (Number.isInteger(millis) && millis < 1000) return `duration>=${millis}ms`;
  const floor = Number((millis * 0.985).toPrecision(3));
  return floor >= 1000 ? `duration>=${floor / 1000}s` : `duration>=${floor}ms`;
}
