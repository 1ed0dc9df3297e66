// Finds fields among keys that have none of the usual names: by their last words, and by what they hold.
import type { Slot } from '../../core/fields/key-names';
import { inferMeaning, isOfSomethingElse } from '../../core/fields/key-words';
import { levelOf, levelOfLetter } from '../../core/fields/levels';
import { isHttpCode, METHODS } from '../../core/fields/statuses';
import { durationOf, isAmount } from '../../core/time/durations';
import type { DurationUnit } from '../../core/time/durations';
import { anyTime } from '../../core/time/spellings';
import { zoneNamed } from '../../core/time/zone';
import { markedLevel } from '../text/levels';
import type { Pair } from '../text/pairs';
import { isAddressList } from '../web/addresses';
import { best } from './places';

export interface KeyRole {
  slot: Slot;
  unit?: DurationUnit;
}

export type KeyRoles = Record<string, KeyRole>;

/** A key, with its values, and the fields that the usual names give in the records that have it. */
export interface KeySample {
  key: string;
  pairs: Pair[];
  filled: ReadonlySet<Slot>;
  /** Nearly every record has it. */
  isUsual?: boolean;
}

const CLOCK = { zone: zoneNamed('UTC'), modified: Date.now() };
const METHOD = new RegExp(`^(?:${METHODS.join('|')})$`, 'i');
const REQUEST = new RegExp(`^(?:${METHODS.join('|')}) [/h*]\\S*(?: HTTP/\\S+)?$`);
const isText = ({ kind }: Pair): boolean => kind !== 'number';

function isTime(pair: Pair): boolean {
  const time = anyTime(pair.text, CLOCK)?.time ?? NaN;
  return isAmount(pair.text) ? time > Date.UTC(2001, 8) && time < Date.UTC(2040, 0) : !Number.isNaN(time);
}

/** In the order they are looked for. A field with `byValue` needs no telling name where that test passes too. */
const TESTS: {
  slot: Slot;
  fits(pair: Pair): boolean;
  byValue?(pair: Pair, all: Pair[]): boolean;
  needs?: Slot[];
}[] = [
  { slot: 'time', fits: isTime, byValue: ({ text }) => /\d[:T]\d/.test(text) },
  {
    slot: 'level',
    fits: ({ text }) => /^\p{L}/u.test(text) && (levelOf(text) ?? levelOfLetter(text)) !== null,
    // Letters could be grades, which have no I or W.
    byValue: ({ text }, all) =>
      text.length > 1
        ? markedLevel(text, true) !== null
        : all.some((pair) => /^[IW]$/.test(pair.text)) && all.some((pair) => pair.text !== text),
  },
  { slot: 'request', fits: ({ text }) => REQUEST.test(text), byValue: isText },
  { slot: 'method', fits: ({ text }) => METHOD.test(text), byValue: ({ text }) => /^[A-Z]+$/.test(text) },
  {
    slot: 'path',
    fits: ({ text }) => /^(?:\/|https?:\/\/)/.test(text),
    byValue: isText,
    needs: ['method', 'status'],
  },
  {
    slot: 'status',
    fits: ({ text }) => isHttpCode(text.replace(/\.0$/, '')),
    byValue: () => true,
    needs: ['method', 'path'],
  },
  { slot: 'path', fits: ({ text }) => /^(?:\/|https?:\/\/)/.test(text), needs: ['status'] },
  { slot: 'time', fits: isTime, byValue: () => true, needs: ['level', 'method', 'status'] },
  {
    slot: 'client',
    fits: ({ text }) => isAddressList(text),
    byValue: isText,
    needs: ['method', 'path', 'status'],
  },
  {
    slot: 'duration',
    fits: (pair) => durationOf(pair.text, 'ms') !== undefined && !isTime(pair),
    byValue: ({ text }) => /s$/.test(text),
    needs: ['method', 'path', 'status'],
  },
  { slot: 'bytes', fits: ({ text }) => /^\d{1,15}$/.test(text), needs: ['method', 'status'] },
  ...(['query', 'protocol', 'user', 'host', 'referrer', 'agent'] as const).map((slot) => ({
    slot,
    fits: isText,
    needs: ['method', 'status'] as Slot[],
  })),
  {
    slot: 'message',
    fits: isText,
    byValue: ({ text }) =>
      /^\{"/.test(text) ||
      (/\d:\d\d:\d\d.{8,}/.test(text.slice(0, 200)) && /\b(?:HTTP\/|INFO|ERROR|WARN|DEBUG)/.test(text)),
  },
];

/** These can be told by name and value alone, in a record that is plainly of a log. */
const STANDS_ALONE = /^(?:status|client|duration)$/;

/** Each field goes to the key with the best name whose values nearly all fit. */
export function learnKeyRoles(samples: readonly KeySample[]): KeyRoles {
  const roles = new Map<string, KeyRole>();
  const taken = new Set<Slot>();
  const named = samples
    .filter(({ pairs }) => pairs.length > 0)
    .map((sample) => ({ ...sample, name: inferMeaning(sample.key) }))
    .sort((a, b) => (a.name?.rank ?? Infinity) - (b.name?.rank ?? Infinity) || 0);
  for (const { slot, fits, byValue, needs } of TESTS) {
    const chosen = named.flatMap((sample) => {
      const { key, name, pairs, filled, isUsual } = sample;
      const has = (other: Slot): boolean => taken.has(other) || filled.has(other);
      if (roles.has(key) || has(slot) || (slot === 'request' && has('path')) || isOfSomethingElse(key, slot))
        return [];
      // `time` and its like are a duration where they hold a small number.
      const meant =
        name?.slot === 'target'
          ? 'path'
          : name?.slot === 'time' && slot === 'duration' && /time/i.test(key)
            ? slot
            : name?.slot;
      const isNamed = meant === slot;
      const isOfLog =
        has('time') &&
        (has('level') || has('message') || named.some((other) => other.name?.slot === 'message'));
      const isAlone =
        isNamed &&
        !name?.weak &&
        name?.slot === slot &&
        STANDS_ALONE.test(slot) &&
        (isOfLog || slot !== 'duration');
      if (slot === 'status' && !isAlone && !has('time') && !has('path')) return [];
      const isOfEveryEntry =
        isUsual &&
        isOfLog &&
        has('level') &&
        (slot === 'client' || slot === 'duration') &&
        !(isNamed && name?.slot !== slot);
      if (needs && !needs.some(has) && !isAlone && !isOfEveryEntry) return [];
      if (
        !isNamed &&
        (!byValue ||
          (name && !name.weak && /^(?:referrer|host|bytes|duration|message|user)$/.test(name.slot)))
      )
        return [];
      const fitting = pairs.filter((pair) => fits(pair) && (isNamed || byValue?.(pair, pairs)));
      return fitting.length >= 0.9 * pairs.length ? [{ key, name, isNamed, pairs }] : [];
    });
    const distinct = ({ pairs }: (typeof chosen)[number]): number =>
      new Set(pairs.map(({ text }) => text)).size;
    const winner =
      chosen.find(({ isNamed }) => isNamed) ?? (slot === 'client' ? best(chosen, distinct) : chosen[0]);
    if (!winner) continue;
    const unit = slot === 'duration' && winner.name?.statesUnit ? winner.name.unit : null;
    roles.set(winner.key, { slot, ...(unit && { unit }) });
    for (const filled of slot === 'request' ? (['method', 'path', 'query', 'protocol'] as const) : [slot])
      taken.add(filled);
  }
  return Object.fromEntries(roles);
}
