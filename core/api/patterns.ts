import type { Query, TimeRange } from './queries';

export interface Pattern {
  pattern: string;
  count: number;
  errors: number;
  first: number | null;
  last: number | null;
  /** The filter that keeps exactly these rows, among those that the query kept. */
  term: string;
  sparkline?: number[];
}

export interface PatternQuery extends Query {
  offset?: number;
  /** Absent or 0 means all. */
  limit?: number;
  sort?: 'count' | 'errors' | 'first' | 'last';
  reverse?: boolean;
  sparkline?: TimeRange & { buckets: number };
}

export interface Patterns {
  total: number;
  patterns: Pattern[];
}
