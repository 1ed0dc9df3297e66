// What JSON, logfmt and CSV learn from their first records.
import { PARSE_STATES, STANDARD_FIELDS } from '../../core/fields/fields';
import { aliasOf, meaningOf, plainKey } from '../../core/fields/key-names';
import type { Slot } from '../../core/fields/key-names';
import { isAmount } from '../../core/time/durations';
import type { DurationUnit } from '../../core/time/durations';
import { isClockAlone, isDateAlone, stampAt } from '../../core/time/spellings';
import { extraName } from '../entry';
import { learnKeyRoles } from '../learn/key-roles';
import type { KeySample } from '../learn/key-roles';
import { learnNested, nestedPairs } from './nested-json';
import type { Pair } from './pairs';
import { entryOf, isPresent } from './record';
import type { Claims } from './record';
import { planOf } from './record-plan';
import type { RecordSettings } from './record-plan';
import { trialEnvironment } from './text-format';
import type { Description } from './text-format';

export interface LearntRecords extends RecordSettings {
  description: Description;
}

type Records = readonly (readonly Pair[])[];

/** Enough to meet a log's usual keys. */
export const SAMPLE_RECORDS = 100;

const MAX_KEYS = 1000;

const isExported = (pairs: readonly Pair[]): boolean =>
  pairs.some(({ key, text }) => key === 'parse' && (PARSE_STATES as readonly string[]).includes(text));

/** Where no key has a usual name for the time, the first that nearly always holds one. */
function learnTimeKey(records: Records): string | undefined {
  const sample = records.slice(0, 10);
  const environment = trialEnvironment();
  const isTime = ({ text, kind }: Pair): boolean =>
    kind !== 'number' && text.includes(':') && stampAt(text, 0, environment) !== null;
  if (sample.some((pairs) => pairs.some(({ key }) => meaningOf(key)?.slot === 'time'))) return undefined;
  const clock = sample[0]?.find(({ text }) => isClockAlone(text));
  if (clock && sample[0].some(({ text }) => isDateAlone(text))) return clock.key;
  const key = sample[0]?.find((pair) => !meaningOf(pair.key) && isTime(pair))?.key;
  const timed = sample.filter((pairs) => pairs.some((pair) => pair.key === key && isTime(pair)));
  return timed.length >= 0.8 * sample.length ? key : undefined;
}

const PER_SHAPE = 8;

/** A few records with each list of keys. More would fill the same fields. */
function fewOfEachShape(records: Records): Records {
  const counts = new Map<string, number>();
  return records.filter((pairs) => {
    const shape = pairs.map(({ key }) => key).join();
    return (counts.set(shape, (counts.get(shape) ?? 0) + 1).get(shape) ?? 0) <= PER_SHAPE;
  });
}

/** Each key that the usual names leave unused, with its values. */
function sampleKeys(records: Records, settings: RecordSettings): KeySample[] {
  const environment = trialEnvironment();
  const samples = new Map<string, KeySample & { filled: Set<Slot> }>();
  const claimed = new Set<string>();
  for (const pair of records.flat()) {
    const sample = samples.get(pair.key) ?? { key: pair.key, pairs: [], filled: new Set() };
    if (samples.size < MAX_KEYS) samples.set(pair.key, sample);
    if (isPresent(pair)) sample.pairs.push(pair);
  }
  for (const pairs of fewOfEachShape(records)) {
    const claims: Claims = new Map();
    const entry = entryOf(pairs, settings, environment, claims);
    const { dialect } = planOf(pairs, settings, environment);
    const filled = [...claims.values()].flatMap(({ slot }): Slot[] =>
      slot === 'request' ? ['method', 'path', 'query', 'protocol'] : [slot === 'target' ? 'path' : slot],
    );
    for (const pair of pairs) {
      const isKnown = dialect && Object.hasOwn(dialect.keys, plainKey(pair.key));
      if (claims.has(pair) || isKnown || (isPresent(pair) && !entry?.extra.has(extraName(pair.key))))
        claimed.add(pair.key);
      for (const slot of filled) samples.get(pair.key)?.filled.add(slot);
    }
  }
  return [...samples.values()].map((sample) =>
    claimed.has(sample.key)
      ? { ...sample, pairs: [] }
      : { ...sample, isUsual: sample.pairs.length >= Math.max(2, 0.9 * records.length) },
  );
}

/** An export of chosen columns has no `parse` to be known by, but the same standard names in every record. */
const hasOwnUnit = (records: Records): boolean =>
  records.length > 0 &&
  records.every(
    (pairs) =>
      pairs.every(({ key }) => STANDARD_FIELDS.has(key)) && pairs.some(({ key }) => key === 'duration'),
  );

function describeRecords(records: Records, settings: RecordSettings): Description {
  const environment = trialEnvironment();
  const aliases = new Map<string, string>();
  const kept = new Set<string>();
  let durationUnit: DurationUnit | null = null;
  for (const pairs of records) {
    const claims: Claims = new Map();
    for (const key of entryOf(pairs, settings, environment, claims)?.extra.keys() ?? []) kept.add(key);
    for (const [pair, { slot, unit }] of claims) {
      const field = aliasOf(pair.key, slot);
      if (field) aliases.set(pair.key, field);
      if (slot === 'duration' && isAmount(pair.text)) durationUnit ??= unit;
    }
  }
  for (const key of kept) aliases.delete(key);
  return { durationUnit, aliases: Object.fromEntries(aliases) };
}

export function learnRecords(sample: Records): LearntRecords {
  const top = sample.slice(0, SAMPLE_RECORDS);
  const exported = top.length > 0 && sample.every(isExported);
  const nested = exported ? [] : learnNested(top);
  const records = top.map((pairs) => [...pairs, ...nestedPairs(pairs, nested)]);
  const unit = exported || hasOwnUnit(top) ? 'ms' : undefined;
  const named: RecordSettings = { unit, exported, nested, timeKey: learnTimeKey(top) };
  const samples = exported ? [] : sampleKeys(records, named);
  const settings = { ...named, roles: learnKeyRoles(samples), seen: samples.map(({ key }) => key) };
  return { ...settings, description: describeRecords(fewOfEachShape(records), settings) };
}
