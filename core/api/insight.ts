import type { Value } from '../fields/fields';
import type { Filter } from '../filter/tree';
import type { Pattern } from './patterns';
import type { Query, TimeRange } from './queries';

/** A value that sets some entries apart from the rest. */
export interface Cause {
  /** A field, or what is found in one: a `network` of clients, or an `exception` or `address` in a message. */
  field: string;
  value: Value;
  /** The value's share of the entries in question, and of the others. */
  inside: number;
  outside: number;
  /** Where only some entries could have the field, the shares are of those: `with a client`, or `in app.log`. */
  among?: string;
  /** The filter that keeps the entries with this value. */
  term: string;
}

export interface Explanation {
  /** How many entries are in question, and how many others there are. */
  inside: number;
  outside: number;
  /** Best first. */
  causes: Cause[];
}

export type IncidentKind = 'errors' | 'latency' | 'traffic';

/** A log with fewer timed entries, or shorter than this, has no baseline to judge by. */
export const LEAST_JUDGED = { entries: 100, millis: 60_000 };

/** An exception, the pattern of an error's message, or a status on a route. */
export interface NamedError {
  name: string;
  /** The filter that keeps its entries. */
  term: string;
  isRoute?: boolean;
}

/** One way in which a stretch of time departs from the baseline. */
export interface Symptom extends TimeRange {
  kind: IncidentKind;
  /**
   * What `during` and `usual` are: a share of entries, for the first four; a percentile in milliseconds; entries a
   * minute, for the next three; or how often a new error came.
   */
  measure:
    'failures' | 'warnings' | '4xx' | 'slow' | 'p95' | 'p99' | 'rate' | 'failure rate' | 'silence' | 'new';
  during: number;
  usual: number;
  /** The files that show it, where the log has both requests and an application's entries. */
  source?: string;
  /** For `new`. */
  error?: NamedError;
}

/** What an application wrote while its requests went wrong. */
export interface Tie {
  /** Such as `500s` or `Slow requests`, when they began, and the route that most of them were for. */
  requests: string;
  from: number;
  route: string | null;
  error: string;
  /** Whether no earlier entry has that error. */
  isNew: boolean;
  source: string;
}

export interface Incident extends TimeRange {
  kinds: IncidentKind[];
  /** It had not ended when the log did. */
  isOngoing: boolean;
  /** Worst first. */
  symptoms: Symptom[];
  tie: Tie | null;
  /** What the affected entries are, such as `slow requests` or `failed entries`. */
  affected: string;
  entries: number;
  /** The filter that keeps the affected entries, among those that the query kept. */
  filter: string;
  /** For a silence, which has no entries: the filter for the last ones before it. */
  lastBefore: string | null;
  causes: Cause[];
}

export interface IncidentQuery extends Query {
  /** In which the times of filters are written. */
  zone: string;
}

export interface CompareQuery {
  before: Filter | null;
  after: Filter | null;
  channel?: string;
}

export interface Side {
  entries: number;
  errors: number;
  /** Null without times, or without durations. */
  perMinute: number | null;
  p95: number | null;
}

export interface Change {
  value: Value;
  before: number;
  after: number;
}

export interface Comparison {
  /** The field whose values are compared: `route`, or `pattern` in a log without paths. */
  by: string;
  before: Side;
  after: Side;
  /** Each with the largest move first. Volume is in entries a minute where both sides have that, else in entries. */
  volume: Change[];
  errorRate: Change[];
  p95: Change[];
  newErrors: Pattern[];
}
