import type { Filter } from '../filter/tree';
import type { PatternListing, Query } from './queries';

/** The earliest row of an error. */
export interface Example {
  /** One line: the request with its real path, or the start of the message. */
  summary: string;
  /** The row as it was written, with its stack trace. A long one is cut short. */
  text: string;
  file: string;
  line: number;
}

export interface Pattern {
  /** The template, in which each word that varies is a blank. */
  pattern: string;
  /** The same for reading: a word keeps its fixed parts, as in `user=<*>`. */
  label: string;
  count: number;
  errors: number;
  first: number | null;
  last: number | null;
  /** The filter that keeps exactly these rows, among those that the query kept. */
  term: string;
  sparkline?: number[];
  /**
   * In a list of errors: whether it began after the log did. The whole log decides, whatever the filter.
   * Null where it has no times, or too few rows to tell.
   */
  isNew?: boolean | null;
  /** In a list of errors. */
  example?: Example;
}

export type PatternQuery = Query & PatternListing;

export interface Patterns {
  total: number;
  patterns: Pattern[];
}

export const ERRORS_TERM = 'is:error';
export const ERRORS_FILTER: Filter = {
  kind: 'field',
  field: 'error',
  tests: [{ is: 'exactly', value: true }],
};

/** The patterns of a filter that requires `is:error` are a list of the distinct errors. */
export function listsErrors(filter: Filter | null | undefined): boolean {
  if (filter?.kind === 'and') return filter.parts.some(listsErrors);
  if (filter?.kind !== 'field' || filter.field !== 'error') return false;
  return filter.tests.every((test) => test.is === 'exactly' && test.value === true);
}
