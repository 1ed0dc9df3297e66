import { STATUS_CLASSES } from '../../core/api/queries';
import type { Timeline, TimelineQuery } from '../../core/api/queries';
import { CLASSES, NO_AXIS, timeAxis, timelineAlong } from '../../store/aggregate/time-axis';
import type { TimeAxis } from '../../store/aggregate/time-axis';
import { HAS_DURATION } from '../kernel/assembly/layout';
import type { LogData, ShardView } from '../log-data';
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

  constructor(
    private readonly workspace: Workspace,
    private readonly axis: TimeAxis,
    hasDurations: boolean,
  ) {
    // One more takes the rows that lie outside.
    const count = axis.count + 1;
    this.classOfStatus = workspace.place(CLASS_OF_STATUS);
    this.classes = workspace.zeros(count * CLASSES.length * 4);
    this.totals = new GroupTotals(workspace, {
      bytes: true,
      durations: true,
      binned: hasDurations ? count : 0,
    });
    this.totals.reserve(count);
  }

  add(shard: ShardView, rows: Uint32Array, first: number, last: number): void {
    const { workspace, axis } = this;
    const { call, groups } = workspace;
    const { time, status, level } = shard.columns;
    workspace.select(shard, rows);
    call.assignBuckets(
      groups,
      workspace.valuesOf(time),
      rows.length,
      axis.from,
      axis.step,
      first,
      last,
      axis.count,
    );
    const [statuses, levels] = [workspace.valuesOf(status), workspace.valuesOf(level)];
    call.countClasses(
      this.classes,
      CLASSES.length,
      this.classOfStatus,
      groups,
      statuses,
      levels,
      rows.length,
    );
    this.totals.add(shard);
  }

  timeline(): Timeline {
    return timelineAlong(this.axis, (bucket) => ({
      classes: this.workspace.wordsAt(this.classes + bucket * CLASSES.length * 4, CLASSES.length),
      bytes: this.totals.bytes(bucket),
      duration: this.totals.durations(bucket),
    }));
  }
}

export function timelineOf(data: LogData, selection: Selection, query: TimelineQuery): Timeline {
  const { from: first, to: last } = query.range
    ? { ...query.range, to: query.range.to - 1 }
    : timeSpanOf(data, selection);
  const axis = first <= last ? timeAxis(first, last, query, hasFractions(data, selection)) : NO_AXIS;
  const hasDurations = data.shards.some(({ has }) => has & HAS_DURATION);
  return Workspace.use(data, (workspace) => {
    const buckets = new Buckets(workspace, axis, hasDurations);
    visitRows(data, selection, (shard, rows) => {
      if (shard.to >= first && shard.from <= last) buckets.add(shard, rows, first, last);
    });
    return buckets.timeline();
  });
}

function hasFractions({ shards }: LogData, selection: Selection): boolean {
  return shards
    .slice(0, selection.shards)
    .some(({ columns }) => columns.time.subarray(0, 20).some((time) => time % 1000 > 0));
}
