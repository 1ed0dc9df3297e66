import type { Value } from '../fields/fields';
import type { Filter } from '../filter/tree';
import type { Pattern } from './patterns';
import type { Query, TimeRange } from './queries';

/** A value that sets some entries apart from the rest. */
export interface Cause {
  /** A field, or `network` for a block of client addresses. */
  field: string;
  value: Value;
  /** The value's share of the entries in question, and of the others. */
  inside: number;
  outside: number;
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

/** One way in which a span departs from the baseline. */
export interface Symptom {
  kind: IncidentKind;
  /** A share of entries; a percentile in milliseconds; or entries a minute. */
  measure: 'failures' | '4xx' | 'slow' | 'p95' | 'p99' | 'rate';
  during: number;
  usual: number;
}

export interface Incident extends TimeRange {
  kinds: IncidentKind[];
  /** Worst first. */
  symptoms: Symptom[];
  /** What the affected entries are, to stand before a noun: `slow`, `failed`, `slow or failed`, or nothing. */
  affected: string;
  entries: number;
  /** The filter that keeps the affected entries, among those that the query kept. */
  filter: string;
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
