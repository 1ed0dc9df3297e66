// Any number of aggregates share one pass over the shards, in each of any number of workers. One then merges the parts.
import type { BuiltColumns } from '../columns/column';
import type { LogData } from '../log-data';
import type { Aggregate, Declaration, Part } from './aggregate';
import { grouping } from './group';
import { histogram } from './histogram';
import { Pass } from './pass';
import type { Selection } from './selection';
import { summary } from './summary';
import { timeline } from './timeline';
import { Workspace } from './workspace';

const AGGREGATES = { summary, timeline, histogram, group: grouping };

export type AggregateName = keyof typeof AGGREGATES;
export type AggregateQuery<N extends AggregateName> = Parameters<(typeof AGGREGATES)[N]>[1];
export type AggregateResult<N extends AggregateName> =
  (typeof AGGREGATES)[N] extends Declaration<never, infer Result> ? Result : never;

export interface Wanted {
  name: AggregateName;
  query: unknown;
  built: BuiltColumns;
  room: number;
}

const declared = (
  data: LogData,
  selection: Selection,
  { name, query, built, room }: Wanted,
): ReturnType<Declaration<never, unknown>> =>
  AGGREGATES[name]({ data, selection, built, room }, query as never);

export interface Scan {
  selection: Selection;
  wanted: Wanted[];
  /** It takes each `stride`th run of `run` shards, which gives every worker its share of any stretch of the log. */
  from: number;
  to: number;
  run: number;
  stride: number;
}

export async function scanShards(
  data: LogData,
  { selection, wanted, from, to, run, stride }: Scan,
): Promise<Part[]> {
  const beginnings = await Promise.all(wanted.map((one) => declared(data, selection, one)));
  return Workspace.use(data, (workspace) => {
    const pass = new Pass(workspace, selection, beginnings);
    for (let at = from; at < to; at += run * stride)
      for (const shard of data.shards.slice(at, Math.min(to, at + run))) pass.add(shard);
    return pass.settle().map((aggregate) => aggregate.part());
  });
}

export interface Merge {
  selection: Selection;
  wanted: Wanted;
  /** They cover the shards before `from`. The others are added here. */
  parts: Part[];
  /** These are taken off. */
  less: Part[];
  from: number;
  /** Also gives one part for the shards before this. */
  keepTo: number | null;
}

export async function mergeParts(
  data: LogData,
  { selection, wanted, parts, less, from, keepTo }: Merge,
): Promise<{ result: unknown; kept: Part | null }> {
  const begin = await declared(data, selection, wanted);
  return Workspace.use(data, (workspace) => {
    const pass = new Pass(workspace, selection, [begin]);
    const after = (start: number, end: number): Aggregate<unknown> => {
      for (const shard of data.shards.slice(start, end)) pass.add(shard);
      return pass.settle()[0];
    };
    for (const part of parts) pass.aggregates[0].merge(part, 1);
    for (const part of less) pass.aggregates[0].merge(part, -1);
    const kept = keepTo === null ? null : after(from, keepTo).part();
    return { result: after(keepTo ?? from, selection.shards).result(), kept };
  });
}

/** For work in a worker that needs an aggregate on its way. */
export async function aggregateHere<N extends AggregateName>(
  data: LogData,
  selection: Selection,
  name: N,
  query: AggregateQuery<N>,
  built: BuiltColumns = new Map(),
): Promise<AggregateResult<N>> {
  const wanted = { name, query, built, room: Infinity };
  return (await mergeParts(data, { selection, wanted, parts: [], less: [], from: 0, keepTo: null }))
    .result as AggregateResult<N>;
}
