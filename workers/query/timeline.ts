import { STATUS_CLASSES } from '../../core/api/queries';
import type { Timeline, TimelineQuery } from '../../core/api/queries';
import { CLASSES, NO_AXIS, timeAxis, timelineAlong } from '../../store/aggregate/time-axis';
import type { Bucket, TimeAxis } from '../../store/aggregate/time-axis';
import type { BuiltColumns } from '../columns/column';
import { fieldNumbers } from '../columns/field-numbers';
import type { FieldNumbers } from '../columns/field-numbers';
import { HAS_DURATION } from '../kernel/assembly/layout';
import type { LogData, ShardView } from '../log-data';
import { GroupNumbers } from './group-numbers';
import type { GroupVisitor } from './group-numbers';
import { GroupTotals } from './group-totals';
import { visitRows } from './selection';
import type { Selection } from './selection';
import { timeSpanOf } from './summary';
import { Workspace } from './workspace';

/** By the code in the status column; 0 for a status of no class. */
const CLASS_OF_STATUS = new Uint8Array(10_001);
STATUS_CLASSES.forEach((name, i) =>
  CLASS_OF_STATUS.fill(CLASSES.indexOf(name), (i + 1) * 100 + 1, (i + 2) * 100 + 1),
);

class Buckets {
  private readonly classOfStatus: number;
  private readonly classes: number;
  private readonly totals: GroupTotals;
  /** One more than the axis has, for the rows that lie outside. */
  private readonly count: number;

  constructor(
    private readonly workspace: Workspace,
    private readonly data: LogData,
    private readonly selection: Selection,
    private readonly axis: TimeAxis & { first: number; last: number },
    private readonly measured: FieldNumbers | null,
  ) {
    const hasDurations = !measured && data.shards.some(({ has }) => has & HAS_DURATION);
    this.count = axis.count + 1;
    this.classOfStatus = workspace.place(CLASS_OF_STATUS);
    this.classes = workspace.zeros(this.count * CLASSES.length * 4);
    this.totals = new GroupTotals(workspace, {
      bytes: true,
      durations: true,
      binned: hasDurations ? this.count : 0,
    });
    this.totals.reserve(this.count);
  }

  timeline(): Timeline {
    const { workspace, totals, measured } = this;
    this.pass((shard) => this.add(shard));
    const numbers = measured && new GroupNumbers(measured, this.count, (add) => this.pass(add));
    const statsOf = (bucket: number): Bucket['duration'] => {
      if (!numbers) return totals.durations(bucket);
      const percentiles = numbers.percentiles(bucket);
      return percentiles && { avg: numbers.average(bucket), ...percentiles };
    };
    return timelineAlong(this.axis, (bucket) => ({
      classes: workspace.wordsAt(this.classes + bucket * CLASSES.length * 4, CLASSES.length),
      bytes: totals.bytes(bucket),
      duration: statsOf(bucket),
    }));
  }

  /** Takes each shard's rows in hand, with their buckets. */
  private pass(add: GroupVisitor): void {
    const { workspace } = this;
    const { from, step, first, last, count } = this.axis;
    visitRows(this.data, this.selection, (shard, rows) => {
      if (!(shard.to >= first && shard.from <= last)) return;
      workspace.select(shard, rows);
      const times = workspace.valuesOf(shard.columns.time);
      workspace.call.assignBuckets(workspace.groups, times, rows.length, from, step, first, last, count);
      add(shard, rows, workspace.wordsAt(workspace.groups, rows.length));
    });
  }

  private add(shard: ShardView): void {
    const { workspace } = this;
    const { call, groups, count } = workspace;
    const { status, level } = shard.columns;
    const [statuses, levels] = [workspace.valuesOf(status), workspace.valuesOf(level)];
    call.countClasses(this.classes, CLASSES.length, this.classOfStatus, groups, statuses, levels, count);
    this.totals.add(shard);
  }
}

export async function timelineOf(
  data: LogData,
  selection: Selection,
  query: TimelineQuery,
  built: BuiltColumns,
): Promise<Timeline> {
  const measured =
    query.of === undefined ? null : await fieldNumbers(data, query.of, built, selection.shards);
  const { from: first, to: last } = query.range
    ? { ...query.range, to: query.range.to - 1 }
    : timeSpanOf(data, selection);
  const axis = first <= last ? timeAxis(first, last, query, hasFractions(data, selection)) : NO_AXIS;
  return Workspace.use(data, (workspace) =>
    new Buckets(workspace, data, selection, { ...axis, first, last }, measured).timeline(),
  );
}

function hasFractions({ shards }: LogData, selection: Selection): boolean {
  return shards
    .slice(0, selection.shards)
    .some(({ columns }) => columns.time.subarray(0, 20).some((time) => time % 1000 > 0));
}
