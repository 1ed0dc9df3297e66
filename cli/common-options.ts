import type { DurationUnit } from '../core/api/options';

/** The options that every command takes. */
export interface CommonOptions {
  filter?: string;
  format?: string;
  logFormat?: string;
  parser?: string;
  durationUnit?: DurationUnit;
  encoding?: string;
  logTz?: string;
  tz?: string;
  mmap: boolean;
  workers?: number;
  spark?: string;
  /** Of `export` only. */
  follow?: boolean;
}
