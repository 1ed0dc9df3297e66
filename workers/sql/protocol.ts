// What passes between the main thread and a log's SQL thread.
import type { MessagePort } from 'node:worker_threads';
import type { Outcome } from '../../core/api/errors';
import type { PackedValues } from '../../store/dictionary';
import type { Selection } from '../query/selection';
import type { WorkerSetup } from '../setup';

export interface SqlSetup extends WorkerSetup {
  /** The bytes that DuckDB may use. */
  memoryLimit: number;
  /** The size of the log's pool. */
  workers: number;
  /** The one folder that may be written to. A thread that has one never runs the user's SQL. */
  outputFolder?: string;
  /** Carries `SliceRequest`s out and `SliceReply`s back. */
  port: MessagePort;
  /** Shared words, since the thread cannot take messages while it waits inside a scan. */
  signals: Int32Array;
}

/** What the two tables hold while a query runs. */
export interface Scope {
  selection: Selection;
  zone: string;
}

/** Asks for fields that are not indexed, in one shard. Each gets a reply of its own. */
export interface SliceRequest {
  job: number;
  fields: string[];
  shard: number;
}

export interface ReadColumn {
  ids: Uint32Array;
  values: PackedValues;
}

export interface SliceReply extends Omit<SliceRequest, 'fields'> {
  field: string;
  outcome: Outcome<ReadColumn>;
}
