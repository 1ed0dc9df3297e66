import type { Measure } from '../../core/api/queries';
import type { Columns } from '../../store/shard';
import { FLAG_ERROR } from '../kernel/assembly/layout';
import { DurationTotals } from './duration-totals';

function grown(numbers: Float64Array, size: number): Float64Array {
  if (numbers.length >= size) return numbers;
  const larger = new Float64Array(Math.max(size, numbers.length * 2));
  larger.set(numbers);
  return larger;
}

/** The measures that one pass gives for every group. Only those that are wanted are kept. */
export class GroupTotals {
  counts: Float64Array = new Float64Array(0);
  errors: Float64Array | null;
  bytes: Float64Array | null;
  readonly durations: DurationTotals | null;

  constructor(wanted: ReadonlySet<Measure>) {
    this.errors = wanted.has('errors') ? this.counts : null;
    this.bytes = wanted.has('bytes') ? this.counts : null;
    const timed = (['avg', 'max', 'p50', 'p95', 'p99'] as const).some((measure) => wanted.has(measure));
    this.durations = timed ? new DurationTotals(0) : null;
  }

  get onlyCounts(): boolean {
    return !this.errors && !this.bytes && !this.durations;
  }

  add(columns: Columns, rows: Uint32Array, groups: Uint32Array, size: number): void {
    count((this.counts = grown(this.counts, size)), rows, groups);
    if (this.errors) countErrors((this.errors = grown(this.errors, size)), columns.flags, rows, groups);
    if (this.bytes) sum((this.bytes = grown(this.bytes, size)), columns.bytes, rows, groups);
    this.durations?.reserve(size);
    if (this.durations) addDurations(this.durations, columns.duration, rows, groups);
  }
}

function count(counts: Float64Array, rows: Uint32Array, groups: Uint32Array): void {
  for (let i = 0; i < rows.length; i++) counts[groups[i]]++;
}

function countErrors(errors: Float64Array, flags: Uint8Array, rows: Uint32Array, groups: Uint32Array): void {
  for (let i = 0; i < rows.length; i++) if (flags[rows[i]] & FLAG_ERROR) errors[groups[i]]++;
}

function sum(sums: Float64Array, numbers: Float64Array, rows: Uint32Array, groups: Uint32Array): void {
  for (let i = 0; i < rows.length; i++) if (numbers[rows[i]] > 0) sums[groups[i]] += numbers[rows[i]];
}

function addDurations(
  totals: DurationTotals,
  durations: Float64Array,
  rows: Uint32Array,
  groups: Uint32Array,
): void {
  for (let i = 0; i < rows.length; i++)
    if (durations[rows[i]] >= 0) totals.add(groups[i], durations[rows[i]]);
}
