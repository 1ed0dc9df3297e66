import type { Slot } from '../core/fields/key-names';
import type { Level } from '../core/fields/levels';
import type { DurationUnit } from '../core/time/durations';

/** What is known of one writer's JSON, logfmt or CSV, beyond what names and values tell. */
export interface RecordDialect {
  title: string;
  /** What each key means; null for one that only sounds like a field. Keys are in `plainKey`'s spelling. */
  keys: Record<string, Slot | null>;
  /** The unit of a bare duration. */
  unit?: DurationUnit;
  /** A key that has a value only where the entry is an error. */
  errorKey?: string;
  /** Its own words or numbers for levels. */
  levels?: Record<string, Level>;
}
