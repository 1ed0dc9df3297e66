import type { DateOrder } from '../time/date-order';
import type { DurationUnit } from '../time/durations';

/** What the user says about how to read a log. Whatever is left out is detected. */
export interface ReadOptions {
  /** A built-in format's name, or the path of a format file. */
  format?: string;
  /** The text of a format file that is not on disk. */
  formatText?: string;
  /** An Apache `LogFormat` or nginx `log_format`, as it stands in the server's configuration. */
  logFormat?: string;
  /** The path of a JavaScript module that exports a line parser. It runs with the user's rights. */
  parser?: string;
  durationUnit?: DurationUnit;
  /** Settles dates such as 03/04/05. */
  dateOrder?: DateOrder;
  encoding?: string;
  /** The zone of timestamps that name none. Default: UTC. */
  logZone?: string;
  /** Use positional reads only. */
  noMmap?: boolean;
  /** Neither reads nor writes the index on disk. */
  noCache?: boolean;
  /** The most bytes that the log may hold in memory. */
  memory?: number;
}

/** The options that bear on speed and memory, and not on what is read. */
export const speedOptions = ({ noMmap, noCache, memory }: ReadOptions): ReadOptions => ({
  noMmap,
  noCache,
  memory,
});

export const changesReading = (options: ReadOptions): boolean =>
  Object.entries(options).some(([name, value]) => value !== undefined && !(name in speedOptions({})));
