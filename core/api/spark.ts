import type { Query, ReadingRequirement } from './queries';

/** Where a log is read, if not on this machine. */
export interface SparkTarget {
  /** A Spark Connect address: `sc://host:port`, perhaps with `/;use_ssl=true`. */
  address: string;
  /** Held in memory only, and sent to nobody but that server. */
  token?: string;
}

/** What some engines cannot do. */
export type Ability =
  | 'follow'
  /** Incidents, Explain, Compare and patterns. */
  | 'insight'
  /** Average and chart numeric fields other than `duration`. */
  | 'anyNumber'
  /** Count how often each field occurs. */
  | 'survey'
  | 'parquet'
  /** Export original lines with their headers. */
  | 'headers'
  /** List the rows around each match. */
  | 'context'
  | 'saveTable'
  /** Query the rows read so far, while reading or after it was stopped. */
  | 'partialRows'
  /** Answer cheaply enough to be asked at every key press or scroll. */
  | 'cheapQueries'
  | 'parserModule'
  /** Read encodings beyond `BASIC_ENCODINGS`. */
  | 'anyEncoding';

/** What every engine can read. */
export const BASIC_ENCODINGS = ['utf-8', 'windows-1252', 'iso-8859-1'];

/** Why not, for a log on a cluster. Commands say it before they connect. */
export const UNABLE_ON_SPARK = {
  follow: 'A log on Spark cannot be followed: the cluster reads its files once.',
  insight:
    'Incidents, Explain, Compare and patterns need a log on this machine. Export a part, and open that.',
  anyNumber: 'On Spark, only duration can be averaged and charted. Use SQL for other fields.',
  survey: 'The fields of a log on Spark are not counted.',
  parquet: 'A log on Spark cannot be exported as Parquet. Save it as a table on the cluster.',
  headers: 'A cluster does not keep the headers of a log. Export its lines without them, as raw.',
  context: 'A log on Spark cannot list the entries around each match. Show one line in context instead.',
  partialRows: 'A log on Spark has no rows until the cluster has read all of it.',
  cheapQueries: 'On Spark, every query is a job on the cluster.',
  parserModule: 'A parser module cannot run on a Spark cluster.',
  anyEncoding: 'A log on Spark must be in UTF-8, Windows-1252 or ISO-8859-1.',
} satisfies Partial<Record<Ability, string>>;

/** Saves the rows of the filter, or a SQL result, as a table in the cluster's catalog. */
export interface SaveTableRequest extends Query, ReadingRequirement {
  /** `name` or `database.name`. A table that is there already is left alone, and the call fails. */
  table: string;
  /** Default: the log's fields. */
  columns?: string[];
  sqlResult?: number;
}
