import type { ShardView } from '../log-data';
import type { Aggregate } from './aggregate';
import { allRows, countSelected, entriesAmong, otherRows, selectedRows } from './selection';
import type { Selection } from './selection';
import { Workspace } from './workspace';

/** Up to this share of a shard's rows are taken off its digest. Past that, the others are added. */
const MOST_TAKEN_OFF = 0.35;

/** Whether a row with the shard's longest duration is among these. */
function holdsLongest({ columns, longest }: ShardView, rows: Uint32Array): boolean {
  if (longest < 0 || rows.length === 0) return false;
  const { duration } = columns;
  for (let i = 0; i < rows.length; i++) if (duration[rows[i]] === longest) return true;
  return false;
}

/** Some aggregates on their way through the shards of a selection. */
export class Pass {
  readonly aggregates: Aggregate<unknown>[];
  /** For each, the rows that must be taken off again. */
  private takenOff: (Aggregate<unknown> | undefined)[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly selection: Selection,
    private readonly beginnings: ((workspace: Workspace) => Aggregate<unknown>)[],
  ) {
    this.aggregates = beginnings.map((begin) => begin(workspace));
  }

  add(shard: ShardView): void {
    const { workspace, selection } = this;
    const count = countSelected(selection.bits, shard);
    if (count === 0) return;
    const isMostly =
      shard.digest !== null && shard.unparsed === 0 && shard.rows - count <= shard.rows * MOST_TAKEN_OFF;
    const left = isMostly ? this.addWhole(shard) : this.aggregates;
    if (left.length === 0) return;
    const rows = selectedRows(selection, shard);
    workspace.select(shard, rows);
    const entries = entriesAmong(shard, rows);
    for (const aggregate of left) {
      const taken = aggregate.takesUnparsed ? rows : entries;
      workspace.select(shard, taken, true);
      aggregate.add(shard, taken);
    }
  }

  /** Must come before a part or result is asked for. */
  settle(): Aggregate<unknown>[] {
    this.takenOff.forEach((others, at) => others && this.aggregates[at].merge(others.part(), -1));
    this.takenOff = [];
    return this.aggregates;
  }

  /** Gives the aggregates that need the rows themselves. */
  private addWhole(shard: ShardView): Aggregate<unknown>[] {
    const { workspace, aggregates } = this;
    const all = allRows(shard);
    workspace.select(shard, all);
    const others = otherRows(this.selection, shard);
    const losesLongest = holdsLongest(shard, others);
    const tookWhole = aggregates.map((aggregate) => {
      workspace.select(shard, all, true);
      return !(losesLongest && aggregate.hasMaximum) && (aggregate.addWhole?.(shard) ?? false);
    });
    for (let at = 0; at < aggregates.length && others.length > 0; at++) {
      if (!tookWhole[at]) continue;
      const takenOff = (this.takenOff[at] ??= this.beginnings[at](workspace));
      workspace.select(shard, others, true);
      takenOff.add(shard, others);
    }
    return aggregates.filter((_, at) => !tookWhole[at]);
  }
}
