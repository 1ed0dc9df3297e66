import type { DateOrder } from '../time/date-order';
import type { DurationUnit } from '../time/durations';
import type { Failure } from './errors';
import type * as I from './insight';
import type { PatternQuery, Patterns } from './patterns';
import type { ReadOptions } from './options';
import type { LabelledLine } from './parts';
import type * as Q from './queries';
import type { Ability, SaveTableRequest, SparkTarget } from './spark';
import type { SqlAnswer, SqlDialect, SqlPageQuery, SqlQuery, SqlRow } from './sql';

export type LogId = number;

export interface OpenRequest extends ReadOptions {
  /** Files, folders, globs, or `-` for standard input. Together they are one log. */
  paths: string[];
  /** Follows from the start: a half-written last line waits, an empty file is no fault, and standard input streams. */
  follow?: boolean;
  /** Reads every byte again, whatever the index on disk has. */
  reread?: boolean;
  /** Has a cluster do the work. Each path is then one that the cluster can read. */
  spark?: SparkTarget;
}

export interface FileInfo {
  /** The value of the `file` field: the path as given, with `!member` added inside a zip archive. */
  path: string;
  /** Bytes of text, after any decompression. */
  size: number;
  format: string;
  formatTitle: string;
  encoding: string;
  /** The unit in which the log writes durations; null if it has none or each value names its own. */
  durationUnit: DurationUnit | null;
  /** How the file was read, so far. A cluster does not tell. */
  reading?: FileReading;
}

/** Something that was met in a file, with the first line that had it. */
export interface FileFinding {
  text: string;
  count: number;
  line: number;
  example: string;
}

export interface FileReading {
  /** The main format, and then those of other lines or of text inside entries. */
  formats: { name: string; title: string }[];
  /** What the log leaves out and Sluice takes for granted, in sentences. */
  assumptions: string[];
  /** Guesses, and lines that may have been misread. Each `text` is one of the log's warnings. */
  doubts: FileFinding[];
  /** Each `text` is a reason, such as "a quote that is not escaped". */
  repairs: FileFinding[];
  /** The order in which dates such as 03/04/05 are read; null if the file has none. */
  dateOrder: DateOrder | null;
}

export interface LogStatus {
  /** Rises with every change. */
  version: number;
  /** `stopped`: by the user or near the memory ceiling; what was read is usable. `failed`: nothing is. */
  phase: 'reading' | 'ready' | 'stopped' | 'failed';
  failure: Failure | null;
  /** Files that were skipped or damaged, and assumptions that the user should know of. */
  warnings: string[];
  /** Whether all input has been read: no file was skipped, damaged or cut short, and reading was not stopped. */
  complete: boolean;
  /** The share of the input read so far, from 0 to 1; null while the total is unknown. */
  progress: number | null;
  files: FileInfo[];
  /** Entries and unparsed lines. Queries cover the rows read when they are asked. */
  rows: number;
  /** Rises whenever rows are added or may read differently, as when an entry gains lines. */
  revision: number;
  following: boolean;
  repaired: number;
  unparsed: number;
  /** Whether some entry is an error. Given only where no status or level could say so, and not by a cluster. */
  anyError?: boolean;
  from: number | null;
  to: number | null;
  /** The fields and columns that this log has, in the order of an export, without the optional ones. */
  fields: string[];
  /** The log's own names for standard fields, such as `msg` for `message`. */
  aliases: Record<string, string>;
  /** The default display zone: the offset of the first entry. */
  zone: string;
  /** How far each long query or export has come, from 0 to 1, by channel. */
  tasks: Record<string, number>;
  /** Whose SQL `sql` takes. */
  dialect: SqlDialect;
  /** What cannot be done with this log, and why, in a sentence for the user. */
  unable: Partial<Record<Ability, string>>;
}

/** How the start of a file reads under some options. */
export interface Preview {
  file: FileInfo;
  fields: string[];
  rows: Q.Row[];
  /** The same rows, cut into labelled parts. A cluster does not give them. */
  lines?: LabelledLine[];
  warnings: string[];
}

/**
 * All that the window and the commands know of logs. Arguments and results are plain JSON, and there are no
 * callbacks, so any transport can carry them. Failures are `SluiceError`s.
 */
export interface Engine {
  /** Returns at once; reading goes on, and `status` tells how it fares. */
  open(request: OpenRequest): Promise<LogId>;
  /** With `seen`, waits until the version is greater than that. */
  status(log: LogId, seen?: number): Promise<LogStatus>;
  /** Stops reading and keeps what was read. */
  stop(log: LogId): Promise<void>;
  /** Starts or stops taking in what is added to the log's files and folders. Nothing is missed in between. */
  follow(log: LogId, on: boolean): Promise<void>;
  close(log: LogId): Promise<void>;

  summary(log: LogId, query: Q.Query): Promise<Q.Summary>;
  timeline(log: LogId, query: Q.TimelineQuery): Promise<Q.Timeline>;
  histogram(log: LogId, query: Q.Query): Promise<Q.HistogramBar[]>;
  distribution(log: LogId, query: Q.DistributionQuery): Promise<Q.Distribution>;
  /** How often each field occurs in the whole log, whatever the filter. A large log is sampled. */
  survey(log: LogId): Promise<Q.FieldSurvey>;
  group(log: LogId, query: Q.GroupQuery): Promise<Q.Groups>;
  rows(log: LogId, query: Q.PageQuery): Promise<Q.Page>;
  /** One row by its id, with its text uncut up to a megabyte. */
  row(log: LogId, id: number): Promise<Q.Row>;
  /** The position of a row among the results, or null if there is none. */
  locate(log: LogId, query: Q.LocateQuery): Promise<number | null>;
  /** The number of errors in each of `slices` equal stretches of the results. */
  errorMarks(log: LogId, query: Q.OrderedQuery & { slices: number }): Promise<number[]>;
  /** Looks for rows among the results, without narrowing them. */
  find(log: LogId, query: Q.FindQuery): Promise<Q.Found>;
  /** Runs SQL. The engine holds the result until the log's next one. */
  sql(log: LogId, query: SqlQuery): Promise<SqlAnswer>;
  sqlRows(log: LogId, query: SqlPageQuery): Promise<SqlRow[]>;
  export(log: LogId, request: Q.ExportRequest): Promise<Q.ExportResult>;
  saveTable(log: LogId, request: SaveTableRequest): Promise<{ rows: number }>;
  /** Worst first. */
  incidents(log: LogId, query: I.IncidentQuery): Promise<I.Incident[]>;
  /** What sets the entries that the filter keeps apart from the rest. */
  explain(log: LogId, query: Q.Query): Promise<I.Explanation>;
  compare(log: LogId, query: I.CompareQuery): Promise<I.Comparison>;
  patterns(log: LogId, query: PatternQuery): Promise<Patterns>;
  /** Cancels the query or export that runs on a channel. */
  cancel(log: LogId, channel: string): Promise<void>;

  /** The built-in formats or, with `spark`, those of them that a cluster can read. */
  formats(where?: 'spark'): Promise<{ name: string; title: string }[]>;
  /** Reads the first rows of the first file, without opening the log. */
  preview(request: OpenRequest): Promise<Preview>;
}

/** The only names that a transport may let through. */
export const ENGINE_METHODS = [
  'open',
  'status',
  'stop',
  'follow',
  'close',
  'summary',
  'timeline',
  'histogram',
  'distribution',
  'survey',
  'group',
  'rows',
  'row',
  'locate',
  'errorMarks',
  'find',
  'sql',
  'sqlRows',
  'export',
  'saveTable',
  'incidents',
  'explain',
  'compare',
  'patterns',
  'cancel',
  'formats',
  'preview',
] as const satisfies readonly (keyof Engine)[];
