// The names of choices that are no built-in format.
import type { DateOrder } from '../core/time/date-order';
import type { DurationUnit } from '../core/time/durations';
import type { Learnt } from './detect';
import type { Facts } from './facts';
import type { BaseDefinition } from './user/definition';

export const FORMAT_FILE = 'format-file';
/** Version 2 has names of its own, so that a cluster, which reads only version 1, refuses it. */
export const PATTERN_FILE = 'format-file-2';
export const BASE_FILE = 'corrected-format';
export const PARSER = 'parser';

/** How one file is read. It is plain JSON, and all that a worker needs to make the file's reader. */
export interface FormatChoice extends Learnt {
  title: string;
  /** Detected, so that lines of other formats are read too. */
  isDetected?: boolean;
  /** The user's word on it. */
  dateOrder?: DateOrder;
  facts: Facts;
  /** For a cluster: the first entries have fields inside their messages or in JSON texts. */
  hasInside?: boolean;
  durationUnit: DurationUnit | null;
  warnings: string[];
  /** Says which unit of durations the format guessed. */
  unitWarning?: string;
  /** The log's own names for standard fields, such as `msg` for `message`. */
  aliases?: Record<string, string>;
}

export interface Corrected {
  definition: BaseDefinition;
  base: FormatChoice;
}

/** The unit in which a file writes bare durations; null if it has none. */
export const durationUnitOf = ({ durationUnit, facts }: FormatChoice): DurationUnit | null =>
  durationUnit ?? Object.values(facts.units)[0]?.unit ?? null;

const readingKeys = new WeakMap<FormatChoice, string>();

/** Files with the same key are read alike, but for their clocks. */
export function readingKeyOf(choice: FormatChoice): string {
  const { name, settings, isDetected, dateOrder, facts } = choice;
  const learnt = [facts.dates?.order, facts.units, facts.layouts, facts.settings];
  const key = readingKeys.get(choice) ?? JSON.stringify([name, settings, isDetected, dateOrder, learnt]);
  readingKeys.set(choice, key);
  return key;
}
