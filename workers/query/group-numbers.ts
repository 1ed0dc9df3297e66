import type { Percentiles } from '../../store/aggregate/duration-bins';
import { averageOf, extremesOf, percentilesOfValues } from '../../store/aggregate/number-stats';
import type { FieldNumbers } from '../columns/field-numbers';
import type { ShardView } from '../log-data';

/** `groups[i]` is the group of `rows[i]`. */
export type GroupVisitor = (shard: ShardView, rows: Uint32Array, groups: Uint32Array) => void;

/** The numbers of one field, sorted by group in two passes. They take 8 bytes each, which buys exact percentiles. */
export class GroupNumbers {
  /** How many rows had a value that is no number. */
  readonly others: number;
  private readonly starts: Uint32Array;
  private readonly values: Float64Array;
  private readonly averages: Float64Array;

  /** Groups are below `size`. `pass` must give the same rows and groups each time. */
  constructor(field: FieldNumbers, size: number, pass: (add: GroupVisitor) => void) {
    const starts = new Uint32Array(size + 1);
    let present = 0;
    pass((shard, rows, groups) => {
      present += field.countValues(shard, rows);
      const numbers = field.of(shard, rows);
      for (let i = 0; i < rows.length; i++) if (!Number.isNaN(numbers[i])) starts[groups[i] + 1]++;
    });
    for (let group = 0; group < size; group++) starts[group + 1] += starts[group];

    const values = new Float64Array(starts[size]);
    const ends = starts.slice();
    pass((shard, rows, groups) => {
      const numbers = field.of(shard, rows);
      for (let i = 0; i < rows.length; i++)
        if (!Number.isNaN(numbers[i])) values[ends[groups[i]]++] = numbers[i];
    });
    this.starts = starts;
    this.values = values;
    this.others = present - values.length;
    // Before percentiles reorder the values, which could move the last digit.
    this.averages = new Float64Array(size).map((_, group) => averageOf(this.of(group)));
  }

  of(group: number): Float64Array {
    return this.values.subarray(this.starts[group], this.starts[group + 1]);
  }

  /** NaN for a group without numbers, as is `max`. */
  average(group: number): number {
    return this.averages[group];
  }

  max(group: number): number {
    const values = this.of(group);
    return values.length > 0 ? extremesOf(values).max : NaN;
  }

  percentiles(group: number): Percentiles | null {
    return percentilesOfValues(this.of(group));
  }
}
