import type { BuiltColumns } from '../columns/column';
import type { LogData, ShardView } from '../log-data';
import type { Selection } from './selection';
import type { Workspace } from './workspace';

/** What some shards gave an aggregate, in a form that any worker can take in. */
export type Part = (Uint32Array | Float64Array)[];

export type Sign = 1 | -1;

/** The totals of one aggregate in one worker. Its result does not depend on which shards came by `add` and which by `merge`. */
export interface Aggregate<Result> {
  /** Unparsed rows are left out, unless this is set. */
  takesUnparsed?: boolean;
  /** The workspace has these rows in hand. */
  add(shard: ShardView, rows: Uint32Array): void;
  part(): Part;
  /** Set if it has the longest duration of the shards that it takes whole, which no taking off can lower. */
  hasMaximum?: boolean;
  /** Adds a shard with a digest, whose rows are all in hand, or else gives false. Some may then be taken off as a part. */
  addWhole?(shard: ShardView): boolean;
  merge(part: Part, sign: Sign): void;
  result(): Result;
}

export interface Subject {
  data: LogData;
  selection: Selection;
  built: BuiltColumns;
  /** The most bytes that it should take for lists of rows. */
  room: number;
}

/** Loads what an aggregate needs, and gives a way to begin it. */
export type Declaration<Query, Result> = (
  subject: Subject,
  query: Query,
) => Promise<(workspace: Workspace) => Aggregate<Result>>;

/** Pairs of an index and its count, for the counts that are not 0. */
export function packCounts(counts: Uint32Array): Uint32Array {
  let used = 0;
  for (let at = 0; at < counts.length; at++) used += +(counts[at] !== 0);
  const pairs = new Uint32Array(used * 2);
  for (let at = 0, next = 0; next < pairs.length; at++) {
    pairs[next] = at;
    pairs[next + 1] = counts[at];
    next += counts[at] !== 0 ? 2 : 0;
  }
  return pairs;
}

export function addCounts(counts: Uint32Array, pairs: Part[number], sign: Sign = 1): void {
  for (let at = 0; at < pairs.length; at += 2) counts[pairs[at]] += sign * pairs[at + 1];
}
