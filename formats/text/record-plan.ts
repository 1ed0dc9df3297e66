// What each key of a record means. That depends on the keys alone, which is what lets a template promise it.
import { meaningOf, plainKey, standardMeaningOf } from '../../core/fields/key-names';
import type { Meaning, Slot } from '../../core/fields/key-names';
import { inferMeaning } from '../../core/fields/key-words';
import type { DurationUnit } from '../../core/time/durations';
import { dialectOf } from '../catalogue/dialects';
import type { Environment } from '../format';
import type { KeyRole, KeyRoles } from '../learn/key-roles';
import type { RecordDialect } from '../record-dialect';
import type { Pair } from './pairs';

/** What the top of a file says about its records. */
export interface RecordSettings {
  /** The unit of a bare duration, where that is no guess. */
  unit?: DurationUnit;
  /** Sluice wrote it: only the standard names are fields, and `route`, `error` and `parse` are its own. */
  exported: boolean;
  /** The user chose the names: only the standard ones and `request` are fields. */
  literal?: boolean;
  /** The pairs stood in a message, where a value must be plainly what its key suggests. */
  inMessage?: boolean;
  /** The key that holds the time, where it has none of the usual names. */
  timeKey?: string;
  /** The keys that were inferred to be fields, of those that were `seen`. */
  roles?: KeyRoles;
  seen?: string[];
  /** Keys whose text is a JSON object. */
  nested?: string[];
}

export interface KeyMeaning extends Meaning {
  /** It was inferred, so its column stays. */
  inferred?: boolean;
}

export interface RecordPlan {
  /** By the pair's index. */
  meanings: (KeyMeaning | null)[];
  /** The indexes of those that have one, best first. */
  order: number[];
  dialect: RecordDialect | null;
  /** The indexes of keys that the top of the file did not have, and whose values may make them fields. */
  unsettled: number[];
}

/** No real record has more keys that name a field; a hostile one must not make the search quadratic. */
export const MAX_NAMED = 64;
const INFERRED_RANK = 100_000;
const MAX_PLANS = 2000;

/** Methods come before what they vouch for. */
const SLOT_ORDER: Slot[] = ['time', 'level', 'target', 'path', 'request', 'method', 'status'];
const rankOf = (slot: Slot): number => SLOT_ORDER.indexOf(slot) + 1 || SLOT_ORDER.length + 1;

export const inferred = ({ slot, unit }: KeyRole): KeyMeaning => ({
  slot,
  rank: INFERRED_RANK + rankOf(slot),
  weak: false,
  unit: unit ?? null,
  inferred: true,
});

function meaningIn(
  key: string,
  settings: RecordSettings,
  dialect: RecordDialect | null,
  given: Environment['keys'],
): KeyMeaning | null {
  const usual = meaningOf(key === settings.timeKey ? 'created' : key);
  const unit = usual?.statesUnit ? usual.unit : null;
  if (given && Object.hasOwn(given, key))
    return given[key] && { slot: given[key], rank: rankOf(given[key]) - 40, weak: false, unit };
  if (settings.exported || (settings.literal && key !== 'request')) return standardMeaningOf(key);
  const name = plainKey(key);
  if (dialect && Object.hasOwn(dialect.keys, name)) {
    const slot = dialect.keys[name];
    return (
      slot && {
        slot,
        rank: rankOf(slot) - 20,
        weak: false,
        unit,
        inferred: usual?.slot !== slot && key !== settings.timeKey,
      }
    );
  }
  return settings.roles && Object.hasOwn(settings.roles, key) ? inferred(settings.roles[key]) : usual;
}

export const orderOf = (meanings: RecordPlan['meanings']): number[] =>
  [...meanings.keys()]
    .filter((at) => meanings[at])
    .slice(0, MAX_NAMED)
    .sort((a, b) => (meanings[a]?.rank ?? 0) - (meanings[b]?.rank ?? 0));

function makePlan(keys: string[], settings: RecordSettings, given: Environment['keys']): RecordPlan {
  const isFixed = settings.exported || settings.literal;
  const dialect = isFixed ? null : dialectOf(keys);
  const meanings = keys.map((key) => meaningIn(key, settings, dialect, given));
  const slots = new Set(meanings.map((meaning) => meaning?.slot));
  const has = (slot: Slot): boolean =>
    slots.has(slot) ||
    (slots.has('request') && /^(?:method|path)$/.test(slot)) ||
    (slot === 'path' && slots.has('target'));
  const lacksMuch =
    !settings.inMessage &&
    (!has('time') || !(has('level') || has('status')) || (has('method') && !has('status')));
  const seen = new Set(settings.seen);
  const isUnsettled = (key: string, at: number): boolean => {
    if (isFixed || !settings.seen || seen.has(key) || meanings[at] || (given && Object.hasOwn(given, key)))
      return false;
    if (dialect && Object.hasOwn(dialect.keys, plainKey(key))) return false;
    const slot = inferMeaning(key)?.slot;
    return (
      lacksMuch ||
      (slot !== undefined && !has(slot) && !(settings.inMessage && /^(?:time|message)$/.test(slot)))
    );
  };
  const unsettled = [...keys.keys()].filter((at) => at < 200 && isUnsettled(keys[at], at));
  return { meanings, order: orderOf(meanings), dialect, unsettled };
}

interface Plans {
  given: Environment['keys'];
  byShape: Map<string, RecordPlan>;
  /** Most records have the keys of the one before. */
  last?: { keys: string[]; plan: RecordPlan };
}

const plans = new WeakMap<RecordSettings, Plans>();

export function planOf(
  pairs: readonly Pair[],
  settings: RecordSettings,
  { keys: given }: Pick<Environment, 'keys'>,
): RecordPlan {
  let known = plans.get(settings);
  if (!known || known.given !== given) plans.set(settings, (known = { given, byShape: new Map() }));
  const { last, byShape } = known;
  if (last?.keys.length === pairs.length && pairs.every(({ key }, at) => key === last.keys[at]))
    return last.plan;
  const keys = pairs.map(({ key }) => key);
  const shape = JSON.stringify(keys);
  if (byShape.size >= MAX_PLANS) byShape.clear();
  const plan = byShape.get(shape) ?? makePlan(keys, settings, given);
  byShape.set(shape, plan);
  known.last = { keys, plan };
  return plan;
}

/** The unit of a bare duration, where that is no guess. */
export const knownUnit = (
  { unit, statesUnit }: Meaning,
  dialect: RecordDialect | null,
  settings: RecordSettings,
  { durationUnit }: Environment,
): DurationUnit | undefined =>
  durationUnit ?? (statesUnit ? unit : null) ?? dialect?.unit ?? unit ?? settings.unit;
