import type { GroupQuery } from '../../core/api/queries';
import {
  BIN_COUNT,
  binOf,
  halvesOf,
  percentilesOfBins,
  percentilesOfCounts,
} from '../../store/aggregate/duration-bins';
import type { Percentiles } from '../../store/aggregate/duration-bins';
import type { Columns } from '../../store/shard';
import type { GroupTotals } from './group-totals';
import type { Workspace } from './workspace';

export interface DetailsWanted {
  /** The size of the client dictionary, or 0 if distinct clients are not wanted. */
  clientIds: number;
  percentiles: boolean;
  sparkline: GroupQuery['sparkline'];
  /** The most bytes for lists of rows. */
  room: number;
}

/** So many groups need no lists: each has a bit in a word for each client, and bins of its own. */
export const FEW = 32;

/** Room for each chosen group's values, side by side in one list: a counting sort. */
class Runs {
  readonly starts: Uint32Array;
  readonly ends: Uint32Array;
  readonly total: number = 0;

  constructor(chosen: Uint32Array, sizeOf: (group: number) => number) {
    this.starts = new Uint32Array(chosen.length);
    for (let slot = 0; slot < chosen.length; slot++) {
      this.starts[slot] = this.total;
      this.total += sizeOf(chosen[slot]);
    }
    this.ends = this.starts.slice();
  }
}

/** What one pass finds out about some groups. */
export class Batch {
  private readonly slotOf: Int32Array;
  private readonly clientRuns: Runs;
  private readonly clientIds: Uint32Array;
  /** For up to 32 groups, in the workspace: the bit of each group, and for each client those that have seen it. */
  private readonly clientBits: { ofGroup: number; seen: number } | null = null;
  /** For more groups, the last that was counted with each client. */
  private readonly seenIn: Int32Array;
  private readonly binRuns: Runs;
  private readonly bins: Uint16Array;
  /** For few groups of many rows, the count in each bin, in place of a list. */
  private readonly binCounts: Uint32Array | null;
  private readonly sparklines: Uint32Array;

  constructor(
    private readonly workspace: Workspace,
    chosen: Uint32Array,
    private readonly totals: GroupTotals,
    private readonly wanted: DetailsWanted,
    bitsRoom: () => { ofGroup: number; seen: number },
  ) {
    this.slotOf = new Int32Array(totals.size).fill(-1);
    chosen.forEach((group, slot) => (this.slotOf[group] = slot));
    if (wanted.clientIds > 0 && chosen.length <= FEW) {
      const { ofGroup } = (this.clientBits = bitsRoom());
      chosen.forEach((group, slot) => (workspace.words[ofGroup / 4 + group] = 1 << slot));
    }
    this.clientRuns = new Runs(chosen, (group) =>
      wanted.clientIds && !this.clientBits ? totals.count(group) : 0,
    );
    this.clientIds = new Uint32Array(this.clientRuns.total);
    this.seenIn = new Int32Array(this.clientBits ? 0 : wanted.clientIds).fill(-1);
    const timed = wanted.percentiles ? chosen.reduce((sum, group) => sum + totals.timed(group), 0) : 0;
    this.binCounts =
      timed > 2 * chosen.length * BIN_COUNT ? new Uint32Array(chosen.length * BIN_COUNT) : null;
    this.binRuns = new Runs(chosen, (group) =>
      wanted.percentiles && !this.binCounts ? totals.timed(group) : 0,
    );
    this.bins = new Uint16Array(this.binRuns.total);
    this.sparklines = new Uint32Array(chosen.length * (wanted.sparkline?.buckets ?? 0));
  }

  /** Adds the workspace's rows at hand. */
  add(columns: Columns, rows: Uint32Array): void {
    const { workspace, clientBits: bits } = this;
    const groups = workspace.wordsAt(workspace.groups, rows.length);
    if (bits) {
      const clients = workspace.valuesOf(columns.client);
      workspace.call.markClients(bits.seen, bits.ofGroup, workspace.groups, clients, rows.length);
    }
    if (this.clientIds.length > 0) this.addClients(columns.client, rows, groups);
    if (this.bins.length > 0 || this.binCounts) this.addBins(columns.duration, rows, groups);
    if (this.wanted.sparkline) this.addTimes(columns.time, rows, groups, this.wanted.sparkline);
  }

  /** To be asked once for each group. */
  clients(group: number): number {
    const { clientIds, seenIn } = this;
    const slot = this.slotOf[group];
    if (this.clientBits)
      return this.workspace.call.countWith(this.clientBits.seen + 4, this.wanted.clientIds - 1, 1 << slot);
    let count = 0;
    seenIn[0] = slot;
    for (let at = this.clientRuns.starts[slot], end = this.clientRuns.ends[slot]; at < end; at++) {
      count += +(seenIn[clientIds[at]] !== slot);
      seenIn[clientIds[at]] = slot;
    }
    return count;
  }

  percentiles(group: number): Percentiles | null {
    const slot = this.slotOf[group];
    const [timed, counts] = [this.totals.timed(group), this.binCounts?.subarray(slot * BIN_COUNT)];
    if (counts) return timed > 0 ? percentilesOfCounts(counts, timed, this.totals.max(group)) : null;
    const bins = this.bins.subarray(this.binRuns.starts[slot], this.binRuns.ends[slot]);
    return bins.length > 0 ? percentilesOfBins(bins, this.totals.max(group)) : null;
  }

  sparkline(group: number): number[] {
    const buckets = this.wanted.sparkline?.buckets ?? 0;
    return [...this.sparklines.subarray(this.slotOf[group] * buckets, (this.slotOf[group] + 1) * buckets)];
  }

  private addClients(clients: Uint32Array, rows: Uint32Array, groups: Uint32Array): void {
    const { slotOf, clientIds } = this;
    const { ends } = this.clientRuns;
    for (let i = 0; i < rows.length; i++) {
      const slot = slotOf[groups[i]];
      if (slot >= 0) clientIds[ends[slot]++] = clients[rows[i]];
    }
  }

  private addBins(durations: Float64Array, rows: Uint32Array, groups: Uint32Array): void {
    const { slotOf, bins, binCounts } = this;
    const { ends } = this.binRuns;
    const halves = halvesOf(durations);
    for (let i = 0; i < rows.length; i++) {
      const slot = slotOf[groups[i]];
      const duration = durations[rows[i]];
      if (!(slot >= 0 && duration >= 0)) continue;
      const bin = binOf(halves[rows[i] * 2 + 1]);
      if (binCounts) binCounts[slot * BIN_COUNT + bin]++;
      else bins[ends[slot]++] = bin;
    }
  }

  private addTimes(
    times: Float64Array,
    rows: Uint32Array,
    groups: Uint32Array,
    range: NonNullable<GroupQuery['sparkline']>,
  ): void {
    const { slotOf, sparklines } = this;
    const { from, to, buckets } = range;
    for (let i = 0; i < rows.length; i++) {
      const slot = slotOf[groups[i]];
      const time = times[rows[i]];
      if (slot >= 0 && time >= from && time < to)
        sparklines[slot * buckets + ((((time - from) * buckets) / (to - from)) | 0)]++;
    }
  }
}
