import type { DurationStats } from '../../core/api/queries';
import {
  BIN_COUNT,
  BIN_OF_PREFIX,
  FIRST_PREFIX,
  percentilesOfCounts,
} from '../../store/aggregate/duration-bins';
import { HAS_BYTES, HAS_DURATION } from '../kernel/assembly/layout';
import * as T from '../kernel/assembly/totals-layout';
import type { ShardView } from '../log-data';
import { addCounts, packCounts } from './aggregate';
import type { Part, Sign } from './aggregate';
import type { Workspace } from './workspace';

export interface TotalsWanted {
  errors?: boolean;
  bytes?: boolean;
  durations?: boolean;
  /** The number of groups, where that is known and small, if each is to have percentiles. */
  binned?: number;
}

/** The measures that one pass gives for every group. Only those that were wanted may be asked for. */
export class GroupTotals {
  /** Group numbers are below this. */
  size = 0;
  readonly onlyCounts: boolean;
  /** Where only rows are counted, a record is cut short after that word. */
  private readonly recordSize: number;
  private records = 0;
  private readonly bins: { at: number; binOfPrefix: number } | null;

  constructor(
    private readonly workspace: Workspace,
    private readonly wanted: TotalsWanted,
  ) {
    this.onlyCounts = !wanted.errors && !wanted.bytes && !wanted.durations;
    this.recordSize = this.onlyCounts ? 4 : T.RECORD_SIZE;
    this.bins = wanted.binned
      ? { binOfPrefix: workspace.place(BIN_OF_PREFIX), at: workspace.zeros(wanted.binned * BIN_COUNT * 4) }
      : null;
  }

  reserve(groups: number): void {
    if (groups <= this.size) return;
    const { workspace, records, size } = this;
    this.size = Math.max(groups, size * 2);
    this.records = workspace.zeros(this.size * this.recordSize);
    workspace.words.copyWithin(this.records / 4, records / 4, (records + size * this.recordSize) / 4);
  }

  /** Adds the workspace's rows at hand to their groups, for which there must be room. */
  add({ columns, has }: ShardView): void {
    const { workspace, wanted, bins } = this;
    const { call, groups, count } = workspace;
    if (this.onlyCounts) return call.tally(this.records, groups, 4, count);
    const flags = wanted.errors ? workspace.valuesOf(columns.flags) : 0;
    const bytes = wanted.bytes && has & HAS_BYTES ? workspace.valuesOf(columns.bytes) : 0;
    const durations = wanted.durations && has & HAS_DURATION ? workspace.valuesOf(columns.duration) : 0;
    call.addTotals(this.records, groups, flags, bytes, durations, count);
    if (bins && durations)
      call.addBins(
        bins.at,
        BIN_COUNT,
        bins.binOfPrefix,
        FIRST_PREFIX,
        BIN_OF_PREFIX.length,
        groups,
        durations,
        count,
      );
  }

  /** The groups that have rows. */
  used(): Uint32Array {
    const groups = new Uint32Array(this.size);
    let count = 0;
    for (let group = 0; group < this.size; group++) if (this.count(group) > 0) groups[count++] = group;
    return groups.subarray(0, count);
  }

  /** The records of these groups, and the bins of all. */
  part(groups: Uint32Array): Part {
    const { words } = this.workspace;
    const [size, first] = [this.recordSize / 4, this.records / 4];
    const records = new Uint32Array(groups.length * size);
    for (let i = 0; i < groups.length; i++)
      for (let word = 0; word < size; word++)
        records[i * size + word] = words[first + groups[i] * size + word];
    return [records, packCounts(this.binCounts())];
  }

  /** `groups` are the numbers here of those in the part, for which there must be room. Bins keep their groups. */
  merge(groups: Part[number], [records, bins]: Part, sign: Sign): void {
    const { words, doubles } = this.workspace;
    addCounts(this.binCounts(), bins, sign);
    if (this.onlyCounts) {
      for (let i = 0; i < groups.length; i++) words[this.records / 4 + groups[i]] += sign * records[i];
      return;
    }
    const sums = new Float64Array(records.buffer, records.byteOffset, records.length / 2);
    for (let i = 0; i < groups.length; i++) {
      const [from, to] = [i * T.RECORD_SIZE, this.records + groups[i] * T.RECORD_SIZE];
      for (let at = T.ROWS; at <= T.TIMED; at += 4) words[(to + at) / 4] += sign * records[(from + at) / 4];
      for (let at = T.BYTES; at <= T.NANOS; at += 8) doubles[(to + at) / 8] += sign * sums[(from + at) / 8];
      if (sign > 0)
        doubles[(to + T.LONGEST) / 8] = Math.max(doubles[(to + T.LONGEST) / 8], sums[(from + T.LONGEST) / 8]);
    }
  }

  /** Adds the totals of a whole shard to one group. */
  addWhole(group: number, record: Uint32Array, bins: Uint32Array): void {
    this.merge(Uint32Array.of(group), [record.slice(), bins.subarray(0, 0)], 1);
    if (this.bins) addCounts(this.binCounts().subarray(group * BIN_COUNT), bins);
  }

  /** Takes the count of each group from elsewhere, where nothing else is wanted. */
  setCounts(counts: Uint32Array): void {
    this.reserve(counts.length);
    this.workspace.words.set(counts, this.records / 4);
  }

  count(group: number): number {
    return this.word(group, T.ROWS);
  }

  errors(group: number): number {
    return this.word(group, T.ERRORS);
  }

  bytes(group: number): number {
    return this.double(group, T.BYTES);
  }

  /** The rows that have a duration. */
  timed(group: number): number {
    return this.word(group, T.TIMED);
  }

  /** NaN for a group without durations, as is `max`. */
  average(group: number): number {
    return (this.double(group, T.MILLIS) + this.double(group, T.NANOS) / 1e6) / this.timed(group);
  }

  max(group: number): number {
    return this.timed(group) > 0 ? this.double(group, T.LONGEST) : NaN;
  }

  /** Null for a group without durations or without bins. */
  durations(group: number): Omit<DurationStats, 'max'> | null {
    if (!this.bins || this.timed(group) === 0) return null;
    const counts = this.workspace.wordsAt(this.bins.at + group * BIN_COUNT * 4, BIN_COUNT);
    return { avg: this.average(group), ...percentilesOfCounts(counts, this.timed(group), this.max(group)) };
  }

  private binCounts(): Uint32Array {
    return this.workspace.wordsAt(this.bins?.at ?? 0, (this.wanted.binned ?? 0) * BIN_COUNT);
  }

  private word(group: number, offset: number): number {
    return this.workspace.words[(this.records + group * this.recordSize + offset) / 4];
  }

  private double(group: number, offset: number): number {
    return this.workspace.doubles[(this.records + group * this.recordSize + offset) / 8];
  }
}
