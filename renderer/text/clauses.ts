// The filter is kept as the text that the user sees. Clicks change it a clause at a time, and leave the
// spelling of the other clauses alone.
import type { TimeRange } from '../../core/api/queries';
import type { Value } from '../../core/fields/fields';
import { parseClauses } from '../../core/filter/parse';
import type { FilterContext } from '../../core/filter/terms';
import { FilterError } from '../../core/filter/tokens';
import { allOf } from '../../core/filter/tree';
import type { Filter } from '../../core/filter/tree';
import { writeEquals, writeTimeRange } from '../../core/filter/write';
import { DAY, HOUR, isTimeUnit, startOf, UNIT_MILLIS, zoneNamed } from '../../core/time/zone';

export interface TypedClause {
  text: string;
  filter: Filter;
}

export interface ParsedFilter {
  clauses: TypedClause[];
  filter: Filter | null;
  mistake: FilterError | null;
}

export function readFilter(text: string, context: FilterContext): ParsedFilter {
  try {
    const clauses = parseClauses(text, context).map(({ from, to, filter }) => ({
      text: text.slice(from, to),
      filter,
    }));
    return { clauses, filter: allOf(...clauses.map(({ filter }) => filter)), mistake: null };
  } catch (error) {
    if (error instanceof FilterError) return { clauses: [], filter: null, mistake: error };
    throw error;
  }
}

const ANY_LOG: FilterContext = { fields: null, zone: 'UTC' };
const clausesOf = (text: string): TypedClause[] => readFilter(text, ANY_LOG).clauses;

/** `a OR b` needs brackets before anything may stand beside it. */
export function joinClauses(texts: string[]): string {
  const needsBrackets = (text: string): boolean => clausesOf(`${text} x`).length === 1;
  return texts.map((text) => (texts.length > 1 && needsBrackets(text) ? `(${text})` : text)).join(' ');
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
  const added = clausesOf(terms).map(({ text }) => text);
  const kept = clauses
    .filter((clause) => !(replacing && boundsOf(clause, replacing)))
    .map(({ text }) => text)
    .filter((text) => !added.includes(negated(text)));
  return joinClauses([...new Set([...kept, ...added])]);
}

export const withoutClauses = (clauses: TypedClause[], texts: string[]): string =>
  joinClauses(clauses.map(({ text }) => text).filter((text) => !texts.includes(text)));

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
