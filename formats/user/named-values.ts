import type { Value } from '../../core/fields/fields';
import { standardMeaningOf } from '../../core/fields/key-names';
import { isError } from '../../core/fields/levels';
import { DURATION_UNITS } from '../../core/time/durations';
import type { DurationUnit } from '../../core/time/durations';
import type { Instant } from '../../core/time/pieces';
import { Entry, extraName } from '../entry';
import type { Environment } from '../format';
import type { Pair } from '../text/pairs';
import { entryOf } from '../text/record';
import type { RecordSettings } from '../text/record-plan';
import { setStamp } from '../values';
import type { Definition } from './definition';

export const NAMED_SETTINGS = Object.fromEntries(
  DURATION_UNITS.map((unit): [string, RecordSettings] => [unit, { unit, exported: false, literal: true }]),
);

/**
 * The entry for values that the user has named. Only the standard names and `request` are fields, so that
 * every other name stays a column. A value that does not fit its field marks the entry repaired.
 */
export function entryOfNamed(pairs: readonly Pair[], unit: DurationUnit, environment: Environment): Entry {
  const entry = entryOf(pairs, NAMED_SETTINGS[unit], environment) ?? new Entry();
  // A list of clients and an absolute URL are kept as well, although they fit.
  const misfit = pairs.find(
    ({ key }) => standardMeaningOf(key) && entry.extra.has(`_${key}`) && entry[key as keyof Entry] === null,
  );
  if (misfit) entry.repair(`a value that cannot be read as the ${misfit.key}`);
  return entry;
}

/** Sets the time by a `timeFormat`, or keeps the text as a column if it does not fit. */
export function setFormattedTime(entry: Entry, text: string, stamp: Instant | null): void {
  if (setStamp(entry, stamp)) return;
  entry.keep('time', text);
  entry.repair('a value that cannot be read as the time');
}

/** A field or column of an entry, by the name that the user knows it by. */
export function fieldOf(entry: Entry, name: string): Value {
  if (name === 'error') return entry.error ?? isError(entry.status, entry.level);
  if (name === 'time' && entry.time !== null) return new Date(entry.time).toISOString();
  const own = extraName(name) !== name && name in entry ? (entry[name as keyof Entry] as Value) : null;
  return own ?? entry.extra.get(extraName(name)) ?? null;
}

/** Applies a format file's `error`. `textOf` gives a value as the log wrote it, where that is known. */
export function errorRule(
  error: Definition['error'],
): (entry: Entry, textOf: (name: string) => string | undefined) => void {
  const rules = error?.map(({ field, matches }) => ({ field, pattern: new RegExp(matches) }));
  return (entry, textOf) => {
    if (rules)
      entry.error = rules.some(({ field, pattern }) =>
        pattern.test(String(textOf(field) ?? fieldOf(entry, field) ?? '')),
      );
  };
}
