import { STATUS_CLASSES } from '../../core/api/queries';
import type { Timeline, TimelineQuery } from '../../core/api/queries';
import { BIN_COUNT, binOf, halvesOf, percentilesOfCounts } from '../../store/aggregate/duration-bins';
import { CLASSES, NO_AXIS, timeAxis, timelineAlong } from '../../store/aggregate/time-axis';
import type { TimeAxis } from '../../store/aggregate/time-axis';
import type { Columns } from '../../store/shard';
import { HAS_DURATION } from '../kernel/assembly/layout';
import type { LogData } from '../log-data';
import { DurationTotals } from './duration-totals';
import { visitRows } from './selection';
import type { Selection } from './selection';
import { timeSpanOf } from './summary';
import { sumOnto } from './tally';

/** By the code in the status column; 0 for a status of no class. */
const CLASS_OF_STATUS = new Uint8Array(10_001);
STATUS_CLASSES.forEach((name, i) =>
  CLASS_OF_STATUS.fill(CLASSES.indexOf(name), (i + 1) * 100 + 1, (i + 2) * 100 + 1),
);

const SHORT_RUN = 32;
const ONE_DURATION = new Float64Array(1);
const ITS_HALVES = halvesOf(ONE_DURATION);

class Buckets {
  readonly classes: Uint32Array;
  readonly bytes: Float64Array;
  readonly durations: DurationTotals;
  readonly bins: Uint32Array;

  constructor(
    readonly axis: TimeAxis,
    hasDurations: boolean,
  ) {
    const { count } = axis;
    this.classes = new Uint32Array(count * CLASSES.length);
    this.bytes = new Float64Array(count);
    this.durations = new DurationTotals(count);
    this.bins = new Uint32Array(hasDurations ? count * BIN_COUNT : 0);
  }

  /** Logs are nearly in time order, so rows are taken in runs that share a bucket. */
  add(columns: Columns, rows: Uint32Array, first: number, last: number): void {
    const { from, step } = this.axis;
    for (let start = 0, end; start < rows.length; start = end) {
      const time = columns.time[rows[start]];
      end = start + 1;
      if (!(time >= first && time <= last)) continue;
      const bucket = Math.floor((time - from) / step);
      const begins = from + bucket * step;
      end = this.countRun(
        columns,
        rows,
        start,
        bucket,
        Math.max(begins, first),
        Math.min(begins + step - 1, last),
      );
      if (end - start > SHORT_RUN) this.addRun(columns, rows, start, end, bucket);
      else for (let i = start; i < end; i++) this.addRow(columns, rows[i], bucket);
    }
  }

  /** Counts rows by class for as long as their times lie in a range, and returns where that ends. */
  private countRun(
    { time, status, level }: Columns,
    rows: Uint32Array,
    start: number,
    bucket: number,
    first: number,
    last: number,
  ): number {
    const { classes } = this;
    const base = bucket * CLASSES.length;
    let i = start;
    for (; i < rows.length; i++) {
      const row = rows[i];
      if (!(time[row] >= first && time[row] <= last)) break;
      classes[base + (CLASS_OF_STATUS[status[row]] || level[row])]++;
    }
    return i;
  }

  private addRun(
    { bytes, duration }: Columns,
    rows: Uint32Array,
    start: number,
    end: number,
    bucket: number,
  ): void {
    this.bytes[bucket] = sumOnto(this.bytes[bucket], bytes, rows, start, end);
    if (this.bins.length > 0)
      this.durations.addRun(bucket, this.bins.subarray(bucket * BIN_COUNT), duration, rows, start, end);
  }

  private addRow({ bytes, duration }: Columns, row: number, bucket: number): void {
    if (bytes[row] > 0) this.bytes[bucket] += bytes[row];
    if (!(duration[row] >= 0)) return;
    this.durations.add(bucket, duration[row]);
    ONE_DURATION[0] = duration[row];
    this.bins[bucket * BIN_COUNT + binOf(ITS_HALVES[1])]++;
  }

  timeline(): Timeline {
    const { durations } = this;
    return timelineAlong(this.axis, (bucket) => {
      const count = durations.count(bucket);
      const bins = this.bins.subarray(bucket * BIN_COUNT);
      return {
        classes: this.classes.subarray(bucket * CLASSES.length),
        bytes: this.bytes[bucket],
        duration:
          count > 0
            ? { avg: durations.average(bucket), ...percentilesOfCounts(bins, count, durations.max(bucket)) }
            : null,
      };
    });
  }
}

export function timelineOf(data: LogData, selection: Selection, query: TimelineQuery): Timeline {
  const { from: first, to: last } = query.range
    ? { ...query.range, to: query.range.to - 1 }
    : timeSpanOf(data, selection);
  if (!(first <= last)) return new Buckets(NO_AXIS, false).timeline();
  const hasDurations = data.shards.some(({ has }) => has & HAS_DURATION);
  const buckets = new Buckets(timeAxis(first, last, query, hasFractions(data, selection)), hasDurations);
  visitRows(data, selection, (shard, rows) => {
    if (shard.to >= first && shard.from <= last) buckets.add(shard.columns, rows, first, last);
  });
  return buckets.timeline();
}

function hasFractions({ shards }: LogData, selection: Selection): boolean {
  return shards
    .slice(0, selection.shards)
    .some(({ columns }) => columns.time.subarray(0, 20).some((time) => time % 1000 > 0));
}
