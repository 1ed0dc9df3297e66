import type { DateOrder } from '../core/time/date-order';
import type { DurationUnit } from '../core/time/durations';

/** The options that every command takes. */
export interface CommonOptions {
  filter?: string;
  format?: string;
  logFormat?: string;
  parser?: string;
  durationUnit?: DurationUnit;
  dateOrder?: DateOrder;
  encoding?: string;
  logTz?: string;
  tz?: string;
  strict?: boolean;
  mmap: boolean;
  cache: boolean;
  memory?: number;
  workers?: number;
  spark?: string;
  /** Of `export` only. */
  follow?: boolean;
}
