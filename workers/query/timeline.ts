import type { Timeline } from '../../core/api/queries';
import { BIN_COUNT } from '../../store/aggregate/duration-bins';
import { CLASSES, timelineAlong } from '../../store/aggregate/time-axis';
import type { Bucket, TimeAxis } from '../../store/aggregate/time-axis';
import { fieldNumbers } from '../columns/field-numbers';
import type { FieldNumbers } from '../columns/field-numbers';
import { HAS_DURATION } from '../kernel/assembly/layout';
import type { ShardView } from '../log-data';
import { addCounts, packCounts } from './aggregate';
import type { Aggregate, Declaration, Part, Sign, Subject } from './aggregate';
import { sectionOf } from './digest';
import { GroupNumbers } from './group-numbers';
import type { GroupVisitor } from './group-numbers';
import { GroupTotals } from './group-totals';
import { addClasses, CLASS_OF_STATUS } from './row-counts';
import { visitRows } from './selection';
import type { Workspace } from './workspace';

/** The instants from `first` to `last` are counted. */
export interface TimelinePlan extends TimeAxis {
  first: number;
  last: number;
  /** The field to measure in place of `duration`. */
  of?: string;
}

class Buckets implements Aggregate<Timeline> {
  readonly takesUnparsed = true;
  readonly hasMaximum = true;
  private readonly classOfStatus: number;
  private readonly classes: number;
  private readonly totals: GroupTotals;
  /** One more than the axis has, for the rows that lie outside. */
  private readonly count: number;

  constructor(
    private readonly workspace: Workspace,
    private readonly subject: Subject,
    private readonly plan: TimelinePlan,
    private readonly measured: FieldNumbers | null,
  ) {
    const hasDurations = !measured && subject.data.shards.some(({ has }) => has & HAS_DURATION);
    this.count = plan.count + 1;
    this.classOfStatus = workspace.place(CLASS_OF_STATUS);
    this.classes = workspace.zeros(this.count * CLASSES.length * 4);
    this.totals = new GroupTotals(workspace, {
      bytes: true,
      durations: true,
      binned: hasDurations ? this.count : 0,
    });
    this.totals.reserve(this.count);
  }

  add(shard: ShardView): void {
    if (!this.assignBuckets(shard)) return;
    addClasses(this.workspace, shard, this.classOfStatus, this.classes);
    this.totals.add(shard);
  }

  addWhole(shard: ShardView): boolean {
    const bucket = this.onlyBucketOf(shard);
    if (bucket === null) return false;
    addCounts(this.classCounts().subarray(bucket * CLASSES.length), sectionOf(shard, 'classes'));
    this.totals.addWhole(bucket, sectionOf(shard, 'record'), sectionOf(shard, 'bins'));
    return true;
  }

  /** Without the rows outside, so that it also fits an axis that has grown. */
  part(): Part {
    const buckets = this.totals.used().filter((bucket) => bucket < this.plan.count);
    const [records, bins] = this.totals.part(buckets);
    const outside = bins.findIndex((index, at) => at % 2 === 0 && index >= this.plan.count * BIN_COUNT);
    return [buckets, packCounts(this.classCounts()), records, outside < 0 ? bins : bins.slice(0, outside)];
  }

  merge([buckets, classes, ...totals]: Part, sign: Sign): void {
    addCounts(this.classCounts(), classes, sign);
    this.totals.merge(buckets, totals, sign);
  }

  result(): Timeline {
    const { totals, measured } = this;
    const numbers = measured && new GroupNumbers(measured, this.count, (add) => this.pass(add));
    const statsOf = (bucket: number): Bucket['duration'] => {
      if (!numbers) return totals.durations(bucket);
      const percentiles = numbers.percentiles(bucket);
      return percentiles && { avg: numbers.average(bucket), ...percentiles };
    };
    return timelineAlong(this.plan, (bucket) => ({
      classes: this.classCounts().subarray(bucket * CLASSES.length, (bucket + 1) * CLASSES.length),
      bytes: totals.bytes(bucket),
      duration: statsOf(bucket),
    }));
  }

  private classCounts(): Uint32Array {
    return this.workspace.wordsAt(this.classes, this.plan.count * CLASSES.length);
  }

  private onlyBucketOf(shard: ShardView): number | null {
    const { from, step, first, last } = this.plan;
    const bucket = Math.floor((shard.from - from) / step);
    return shard.allTimed && shard.from >= first && shard.to <= last && shard.to < from + (bucket + 1) * step
      ? bucket
      : null;
  }

  /** False if no row of the shard is on the axis. */
  private assignBuckets(shard: ShardView): boolean {
    const { workspace } = this;
    const { from, step, first, last, count } = this.plan;
    if (!(shard.to >= first && shard.from <= last)) return false;
    const bucket = this.onlyBucketOf(shard);
    if (bucket !== null) workspace.wordsAt(workspace.groups, workspace.count).fill(bucket);
    else {
      const times = workspace.valuesOf(shard.columns.time);
      workspace.call.assignBuckets(workspace.groups, times, workspace.count, from, step, first, last, count);
    }
    return true;
  }

  private pass(add: GroupVisitor): void {
    const { workspace } = this;
    visitRows(this.subject.data, this.subject.selection, (shard, rows) => {
      workspace.select(shard, rows);
      if (this.assignBuckets(shard)) add(shard, rows, workspace.wordsAt(workspace.groups, rows.length));
    });
  }
}

export const timeline: Declaration<TimelinePlan, Timeline> = async (subject, plan) => {
  const { data, built, selection } = subject;
  const measured = plan.of === undefined ? null : await fieldNumbers(data, plan.of, built, selection.shards);
  return (workspace) => new Buckets(workspace, subject, plan, measured);
};
