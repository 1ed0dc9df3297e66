import type { Percentiles } from '../../store/aggregate/duration-bins';
import { Batch, FEW } from './group-batch';
import type { DetailsWanted } from './group-batch';
import type { GroupVisitor } from './group-numbers';
import type { GroupTotals } from './group-totals';
import type { Workspace } from './workspace';

const BYTES_A_ROW = 6;

const NO_PERCENTILES = [NaN, NaN, NaN];

/** As many groups at a time as have room for their lists. */
function* batchesOf(groups: Uint32Array, totals: GroupTotals, room: number): Generator<Uint32Array> {
  for (let from = 0, to = 0; from < groups.length; from = to) {
    for (let bytes = 0; to < groups.length; to++) {
      bytes += totals.count(groups[to]) * BYTES_A_ROW;
      if (bytes > room && to - from >= FEW) break;
    }
    yield groups.subarray(from, to);
  }
}

/** The measures that need a further pass, for some chosen groups. */
export class GroupDetails {
  /** By group: its clients, and its three percentiles. */
  private readonly measures: Float64Array;
  private readonly sparklines = new Map<number, number[]>();

  constructor(
    workspace: Workspace,
    chosen: Uint32Array,
    totals: GroupTotals,
    wanted: DetailsWanted,
    pass: (add: GroupVisitor) => void,
  ) {
    const needsLists = wanted.clientIds > 1 || wanted.percentiles;
    this.measures = new Float64Array(needsLists ? totals.size * 4 : 0);
    if (!needsLists && !wanted.sparkline) return;
    let at = 0;
    const bitsRoom = (): { ofGroup: number; seen: number } => {
      at ||= workspace.zeros((totals.size + wanted.clientIds) * 4);
      workspace.wordsAt(at, totals.size + wanted.clientIds).fill(0);
      return { ofGroup: at, seen: at + totals.size * 4 };
    };
    for (const groups of batchesOf(chosen, totals, needsLists ? wanted.room : Infinity)) {
      const batch = new Batch(workspace, groups, totals, wanted, bitsRoom);
      pass(({ columns }, rows) => batch.add(columns, rows));
      for (const group of groups) {
        if (wanted.clientIds > 1) this.measures[group * 4] = batch.clients(group);
        const found = wanted.percentiles ? batch.percentiles(group) : null;
        if (needsLists)
          this.measures.set(found ? [found.p50, found.p95, found.p99] : NO_PERCENTILES, group * 4 + 1);
        if (wanted.sparkline) this.sparklines.set(group, batch.sparkline(group));
      }
    }
  }

  clients(group: number): number {
    return this.measures[group * 4] ?? 0;
  }

  percentiles(group: number): Percentiles | null {
    const [p50, p95, p99] = this.measures.subarray(group * 4 + 1, group * 4 + 4);
    return p50 >= 0 ? { p50, p95, p99 } : null;
  }

  sparkline(group: number): number[] {
    return this.sparklines.get(group) ?? [];
  }
}
