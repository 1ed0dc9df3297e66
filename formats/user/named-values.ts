import { standardMeaningOf } from '../../core/fields/key-names';
import type { DurationUnit } from '../../core/time/durations';
import { Entry } from '../entry';
import type { Environment } from '../format';
import type { Pair } from '../text/pairs';
import { entryOf } from '../text/record';
import type { RecordSettings } from '../text/record';

export const namedSettings = (unit: DurationUnit): RecordSettings => ({
  dates: { order: 'mdy', doubt: null },
  unit,
  exported: false,
  literal: true,
});

/**
 * The entry for values that the user has named. Only the standard names and `request` are fields, so that
 * every other name stays a column. A value that does not fit its field marks the entry repaired.
 */
export function entryOfNamed(pairs: readonly Pair[], unit: DurationUnit, environment: Environment): Entry {
  const entry = entryOf(pairs, namedSettings(unit), environment) ?? new Entry();
  entry.repaired = pairs.some(({ key }) => standardMeaningOf(key) && entry.extra.has(`_${key}`));
  return entry;
}
