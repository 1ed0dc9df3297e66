import type { Query } from './queries';

/** Where a log is read, if not on this machine. */
export interface SparkTarget {
  /** A Spark Connect address: `sc://host:port`, perhaps with `/;use_ssl=true`. */
  address: string;
  /** Held in memory only, and sent to nobody but that server. */
  token?: string;
}

/** What some engines cannot do. `insight` is incidents, Explain, Compare and patterns. */
export type Ability = 'follow' | 'insight' | 'parquet' | 'saveTable';

/** Why not, for a log on a cluster. Commands say it before they connect. */
export const UNABLE_ON_SPARK = {
  follow: 'A log on Spark cannot be followed: the cluster reads its files once.',
  insight:
    'Incidents, Explain, Compare and patterns need a log on this machine. Export a part, and open that.',
  parquet: 'A log on Spark cannot be exported as Parquet. Save it as a table on the cluster.',
} satisfies Partial<Record<Ability, string>>;

/** Saves the rows of the filter, or a SQL result, as a table in the cluster's catalog. */
export interface SaveTableRequest extends Query {
  /** `name` or `database.name`. A table that is there already is left alone, and the call fails. */
  table: string;
  /** Default: the log's fields. */
  columns?: string[];
  sqlResult?: number;
}
