// What JSON, logfmt and CSV learn from their first records.
import { PARSE_STATES, STANDARD_FIELDS } from '../../core/fields/fields';
import { aliasOf, isSecondsByCustom, meaningOf } from '../../core/fields/key-names';
import { dateWarnings, learnDateOrder } from '../../core/time/date-order';
import { isAmount } from '../../core/time/durations';
import type { DurationUnit } from '../../core/time/durations';
import { stampAt } from '../../core/time/spellings';
import type { Pair } from './pairs';
import { entryOf } from './record';
import type { Claims, RecordSettings } from './record';
import { trialEnvironment } from './text-format';
import type { Description } from './text-format';

export interface LearntRecords extends RecordSettings {
  description: Description;
}

type Records = readonly (readonly Pair[])[];

/** Enough to meet a log's usual keys. */
export const SAMPLE_RECORDS = 100;

const isExported = (pairs: readonly Pair[]): boolean =>
  pairs.some(({ key, text }) => key === 'parse' && (PARSE_STATES as readonly string[]).includes(text));

/** zap writes seconds with a fraction, slog and logrus whole nanoseconds, and most others milliseconds. */
function guessUnit(amounts: readonly string[], keys: ReadonlySet<string>): DurationUnit {
  const sizes = amounts.map(Number).sort((a, b) => a - b);
  const median = sizes[sizes.length >> 1];
  if (sizes.every(Number.isInteger)) return median >= 100_000 && keys.has('msg') ? 'ns' : 'ms';
  return median < 1 || (keys.has('ts') && amounts.some((amount) => /\.\d{7}/.test(amount))) ? 's' : 'ms';
}

/** Where no key has a usual name for the time, the first that nearly always holds one. */
function learnTimeKey(records: Records): string | undefined {
  const sample = records.slice(0, 10);
  const environment = trialEnvironment();
  const isTime = ({ text, kind }: Pair): boolean =>
    kind !== 'number' && text.includes(':') && stampAt(text, 0, environment, 'mdy') !== null;
  if (sample.some((pairs) => pairs.some(({ key }) => meaningOf(key)?.slot === 'time'))) return undefined;
  const key = sample[0]?.find((pair) => !meaningOf(pair.key) && isTime(pair))?.key;
  const timed = sample.filter((pairs) => pairs.some((pair) => pair.key === key && isTime(pair)));
  return timed.length >= 0.8 * sample.length ? key : undefined;
}

function learnDates(records: Records, timeKey: string | undefined): RecordSettings['dates'] {
  const texts = records.map((pairs) => {
    const times = pairs.filter(({ key }) => key === timeKey || meaningOf(key)?.slot === 'time');
    const date = times.find(({ key }) => key.toLowerCase() === 'date');
    return date ? `${date.text} 00:00` : (times[0]?.text ?? '');
  });
  return learnDateOrder(texts);
}

export function learnRecords(records: Records): LearntRecords {
  const exported = records.length > 0 && records.every(isExported);
  const timeKey = learnTimeKey(records);
  const settings: RecordSettings = { dates: learnDates(records, timeKey), unit: 'ms', exported, timeKey };
  const environment = trialEnvironment();
  const aliases = new Map<string, string>();
  const keys = new Set<string>();
  const kept = new Set<string>();
  const unitless: Pair[] = [];
  let durationUnit: DurationUnit | null = null;
  for (const pairs of records.slice(0, SAMPLE_RECORDS)) {
    const claims: Claims = new Map();
    for (const key of entryOf(pairs, settings, environment, claims)?.extra.keys() ?? []) kept.add(key);
    for (const { key } of pairs) keys.add(key);
    for (const [pair, { slot, unit }] of claims) {
      const field = aliasOf(pair.key, slot);
      if (field) aliases.set(pair.key, field);
      if (slot !== 'duration' || !isAmount(pair.text)) continue;
      if (unit) durationUnit ??= unit;
      else unitless.push(pair);
    }
  }
  const warnings = dateWarnings(settings.dates);
  let unitWarning;
  if (unitless.length > 0) {
    // An export of chosen columns has no `parse` to be known by.
    const ours = exported || [...keys].every((key) => STANDARD_FIELDS.has(key));
    const amounts = unitless.map(({ text }) => text);
    if (isSecondsByCustom(unitless[0].key, amounts)) settings.unit = 's';
    else if (!ours) {
      settings.unit = guessUnit(amounts, keys);
      unitWarning = `"${unitless[0].key}" names no unit, and is read as ${settings.unit}. If that is wrong, set the duration unit (--duration-unit).`;
    }
    durationUnit ??= settings.unit;
  }
  for (const key of kept) aliases.delete(key);
  return {
    ...settings,
    description: { durationUnit, warnings, unitWarning, aliases: Object.fromEntries(aliases) },
  };
}
