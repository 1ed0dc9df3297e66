import type { Work } from '../../engine/tasks/growing-cache';

/** A timestamp or date is milliseconds since 1970. A whole number too long for a double is a `bigint`. */
export type Cell = string | number | bigint | boolean | null | Uint8Array | Cell[] | { [key: string]: Cell };

export interface ResultColumn {
  name: string;
  /** Spark's name for the type, in capitals: `BIGINT`, `TIMESTAMP`, `ARRAY`. */
  type: string;
}

export interface Batch {
  columns: ResultColumn[];
  rows: Cell[][];
}

/**
 * One Spark Connect session, which owns its temporary views, cached tables and settings. A call is interrupted on
 * the cluster when its work is cancelled, and reports the share of its tasks that are done. Failures are
 * `SluiceError`s; a statement that Spark refuses is a `StatementError`.
 */
export interface Session {
  /** Runs one statement, a command too, and gives all of its rows. */
  query(sql: string, work?: Work): Promise<Batch>;
  /** The same in batches, at least one, with backpressure. Leaving early interrupts the job. */
  stream(sql: string, work?: Work): AsyncIterable<Batch>;
  /** The columns that a query would give. It is not run. */
  describe(sql: string, work?: Work): Promise<ResultColumn[]>;
  configure(settings: Record<string, string>): Promise<void>;
  /** Makes a temporary view of text columns, from rows that are here. */
  upload(view: string, columns: string[], rows: (string | null)[][], work?: Work): Promise<void>;
  /** Interrupts whatever runs, and has the cluster free the session. Never fails, and never waits long. */
  close(): Promise<void>;
}
