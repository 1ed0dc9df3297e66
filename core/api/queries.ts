import type { Value } from '../fields/fields';
import type { Level } from '../fields/levels';
import type { Filter } from '../filter/tree';

export interface Query {
  /** Absent or null keeps every row. */
  filter?: Filter | null;
  /** Names the view that asks. A newer query on a channel cancels the older. */
  channel?: string;
}

/** Percentiles are nearest-rank: exact for whole milliseconds under a second, otherwise within 1%. */
export interface DurationStats {
  avg: number;
  p50: number;
  p95: number;
  p99: number;
  max: number;
}

export interface Summary {
  entries: number;
  errors: number;
  repaired: number;
  unparsed: number;
  clients: number;
  bytes: number;
  from: number | null;
  to: number | null;
  status: Record<string, number>;
  levels: Partial<Record<Level, number>>;
  duration: DurationStats | null;
}

/** `from` is inside the range and `to` is not. */
export interface TimeRange {
  from: number;
  to: number;
}

export interface Measuring {
  /** The numeric field that averages, percentiles and maxima are of, in place of `duration`. They are then exact. */
  of?: string;
}

/** No timeline has more: enough for three days by the minute. */
export const MOST_BUCKETS = 5000;

export interface TimelineQuery extends Query, Measuring {
  /** The most buckets wanted. Their width is a round unit, aligned in the zone. */
  buckets: number;
  /** The least width of a bucket, in milliseconds. */
  step?: number;
  zone: string;
  /** Default: from the first to the last matching entry. */
  range?: TimeRange;
}

export const STATUS_CLASSES = ['1xx', '2xx', '3xx', '4xx', '5xx'] as const;

/** An entry counts under its status class, failing that under its level, failing that as `other`. */
export type EntryClass = (typeof STATUS_CLASSES)[number] | Level | 'other';

/** Bucket `i` begins at `from + i * step`. Every list has one value a bucket; none if no entry has a time. */
export interface Timeline {
  from: number;
  step: number;
  entries: number[];
  bytes: number[];
  /** Only the classes that occur. */
  classes: Partial<Record<EntryClass, number[]>>;
  /** Of the measured field. */
  duration: Record<'avg' | 'p50' | 'p95' | 'p99', (number | null)[]> | null;
}

/** Entries with `from <= value < to`. Bars leave no gaps; those of durations widen logarithmically. */
export interface HistogramBar {
  from: number;
  to: number;
  count: number;
}

export interface DistributionQuery extends Query {
  /** Any numeric field. */
  of: string;
  /** The most bars wanted. */
  bars: number;
}

export interface Distribution {
  /** Null if no matching entry has a number. */
  stats: { min: number; avg: number; max: number } | null;
  /** Even, or widening where there is a long tail. One that ends at `Number.MAX_VALUE` includes its end. */
  bars: HistogramBar[];
  /** Whether none of the numbers has a fraction. */
  isWhole: boolean;
  /** Entries whose value is no number. They are left out. */
  others: number;
}

/** How some entries use one field. */
export interface FieldUse {
  name: string;
  /** The entries that have it, and those in which it is a number. */
  count: number;
  numbers: number;
  distinct: number;
  /** The entries that have its commonest value. */
  commonest: number;
  /** In characters. */
  longest: number;
}

export interface FieldSurvey {
  /** How many rows the log had. */
  rows: number;
  /** How many entries were looked at, and whether they are only a part of those rows. */
  entries: number;
  isSample: boolean;
  /** Those that the entries have. */
  fields: FieldUse[];
}

/** Those that are of `duration`, or of the field measured in its place. */
export const FIELD_MEASURES = ['avg', 'p50', 'p95', 'p99', 'max'] as const;
export const MEASURES = ['count', 'errors', 'clients', 'bytes', ...FIELD_MEASURES] as const;
export type Measure = (typeof MEASURES)[number];

export const isOfField = (name: string | undefined): name is (typeof FIELD_MEASURES)[number] =>
  FIELD_MEASURES.some((measure) => measure === name);

export interface GroupQuery extends Query, Measuring {
  /** Fields, or `minute`, `hour` or `day`, whose keys are the instants at which they begin. */
  by: string[];
  zone: string;
  /** Default: `count`. Measures run from the largest and `key` from the smallest; ties go by key. */
  sort?: Measure | 'errorRate' | 'key';
  reverse?: boolean;
  /** Default: all of them. `count` is always given. Clients and percentiles cost a second pass. */
  measures?: Measure[];
  offset?: number;
  /** Absent or 0 means all. */
  limit?: number;
  /** Leaves out entries that lack one of the `by` fields. */
  skipMissing?: boolean;
  /** Adds each group's entries over this range, in equal buckets. */
  sparkline?: TimeRange & { buckets: number };
}

/** An average, percentile or maximum is null in a group without numbers. */
export type Group = { key: Value[]; count: number; sparkline?: number[] } & {
  [M in Exclude<Measure, 'count'>]?: number | null;
};

export interface Groups {
  /** How many groups there are, before offset and limit. */
  total: number;
  groups: Group[];
  /** With `of`: the entries whose value is no number, which those measures leave out. */
  others?: number;
}

export interface Sort {
  field: string;
  descending?: boolean;
}

export interface OrderedQuery extends Query {
  /** Default: file order for one file, time for several. Ties keep file order; missing values come last. */
  sort?: Sort | null;
  /** Also lists so many rows before and after each match. Only in the default order. */
  context?: number;
}

export interface PageQuery extends OrderedQuery {
  offset: number;
  limit: number;
}

export interface Row {
  /** Names the row while its log is open, under any filter and order. */
  id: number;
  /** Every field that has a value, including those derived from `agent`. */
  fields: Record<string, Value>;
  /** The entry's lines, without colour codes. */
  raw: string;
  /** Set where `raw` and long values were shortened for display. */
  cut?: boolean;
  /** Why the text can no longer be read. `raw` is then empty, and only the indexed fields are given. */
  lost?: string;
  /** With `context`: the filter does not keep this row, which is listed for being near one that it keeps. */
  isContext?: boolean;
  /** With `context`: rows were left out between this one and the one above. */
  followsBreak?: boolean;
}

export interface Page {
  /** How many rows match. */
  total: number;
  rows: Row[];
}

export type LocateTarget =
  /** That row; null if the filter hides it. */
  | { id: number }
  /** The earliest row at or after the instant, or else the latest row. */
  | { time: number }
  /** The row that holds the line, or else the nearest one. Default file: the first. */
  | { line: number; file?: string }
  /** The nearest error after or before a position, not counting that position. */
  | { error: 'next' | 'previous'; position: number };

export interface LocateQuery extends OrderedQuery {
  target: LocateTarget;
}

export interface FindQuery extends OrderedQuery {
  /** What to look for among the results. */
  sought: Filter;
  /** The search begins with the row at this position, and goes round past the end. */
  position: number;
  direction: 'next' | 'previous';
  /** How many equal stretches of the results to count the matches in. Default: none. */
  slices?: number;
}

export interface Found {
  /** How many of the results match. */
  count: number;
  /** The position of the nearest match, and which of the matches it is, from 1. Null if there is none. */
  nearest: { position: number; ordinal: number } | null;
  marks: number[];
}

/** `raw` is the original lines. `log` adds the headers that they need to be opened again. */
export const EXPORT_FORMS = ['csv', 'jsonl', 'raw', 'log', 'parquet'] as const;
export type ExportForm = (typeof EXPORT_FORMS)[number];

export const isOriginal = (form: ExportForm): form is 'raw' | 'log' => form === 'raw' || form === 'log';

export interface ReadingRequirement {
  /**
   * Writes no file or table unless the log was read to its `end`, or was also `complete` as in its status.
   * Default: whatever was read is written.
   */
  requires?: 'end' | 'complete';
}

/** Which patterns are listed, and how. */
export interface PatternListing {
  offset?: number;
  /** Absent or 0 means all. */
  limit?: number;
  sort?: 'count' | 'errors' | 'first' | 'last';
  reverse?: boolean;
  sparkline?: TimeRange & { buckets: number };
}

export interface ExportRequest extends OrderedQuery, ReadingRequirement {
  /** The file appears under this name only when complete. A last `.gz` compresses it. `-` is standard output. */
  path: string;
  as: ExportForm;
  /** Default: the log's fields. */
  columns?: string[];
  /** Goes on writing new rows, in place, until cancelled or until the log is no longer followed. */
  follow?: boolean;
  /** Writes this table of groups, in place of the rows. */
  groups?: Omit<GroupQuery, keyof Query>;
  /** Writes the filter's patterns or distinct errors, in place of the rows. Not on Spark. */
  patterns?: PatternListing;
  /** Writes this result of a SQL query, in place of the rows. */
  sqlResult?: number;
  /** For Parquet: `path` is a folder in Hive's layout or, if it ends in `.tar` or `.tar.gz`, an archive of one. */
  byDay?: boolean;
  /** Where those days begin. Default: the log's zone. */
  zone?: string;
}

export interface ExportResult {
  rows: number;
  /** Before compression. */
  bytes: number;
  warning?: string;
}
