import type { DurationUnit } from '../../core/time/durations';
import { zoneNamed } from '../../core/time/zone';
import type { Environment, Format } from '../format';

export interface Description {
  durationUnit?: DurationUnit | null;
  warnings?: string[];
  /** A warning that falls away once the user names the unit of durations. */
  unitWarning?: string;
  /** The log's own names for standard fields, such as `msg` for `message`. */
  aliases?: Record<string, string>;
}

/** A format that has more to say to the user. */
export interface TextFormat<Settings = unknown> extends Format<Settings> {
  describe?(settings: Settings): Description;
  /** In place of `learn`, for lines in a file of another format. It must not change which lines begin entries. */
  learnAmongOthers?: (lines: readonly string[]) => Settings;
}

/** For reading lines only to see whether and how they parse. */
export const trialEnvironment = (): Environment => ({
  zone: zoneNamed('UTC'),
  durationUnit: null,
  modified: Date.now(),
});
