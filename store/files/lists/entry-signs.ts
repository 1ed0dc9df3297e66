// Tells an entry from the envelope around a list of entries.
import { meaningOf } from '../../../core/fields/key-names';
import type { Slot } from '../../../core/fields/key-names';
import { anyTime, epochAt } from '../../../core/time/spellings';
import { zoneNamed } from '../../../core/time/zone';
import { isList, isObject, isScalar, membersOf, unquoted } from './json-text';
import type { Member } from './json-text';

/** Names that only a list of entries has, and those that it shares with other lists. */
const LOG_LIST = /^(?:records|entries|logs|log_?(?:events|records|entries)|(?:resource|scope)_?logs)$/i;
const ANY_LIST = /^(?:|events|hits|rows|values?|items|data|results?|messages|streams|tables)$/i;

export const isCustomary = (key: string): boolean => LOG_LIST.test(key) || ANY_LIST.test(key);
/** Whether an empty list of this name is a batch without entries. */
export const namesBatch = (key: string): boolean =>
  LOG_LIST.test(key) || /^(?:events|hits|rows|values?|streams)$/i.test(key);

const TIME_NAME = /time|date|stamp|epoch|(?:\b|_)(?:ts|at|when)$/i;
const CLOCK = /\d:\d\d:\d\d/;
const MAX_DEPTH = 4;

function isTime(key: string, text: string): boolean {
  const slot = meaningOf(key)?.slot;
  if (slot === 'time' || TIME_NAME.test(key) || /[a-z](?:At|Ts)$/.test(key)) {
    if (CLOCK.test(text) || epochAt(text, 0) || /^\\?\/Date\(\d/.test(text)) return true;
  }
  if (slot === 'message') return CLOCK.test(text.slice(0, 200));
  // Under any other name, a count could be an id.
  if (text.length > 64 || !text.includes(':')) return false;
  return anyTime(text, { zone: zoneNamed('UTC'), modified: Date.now() }) !== null;
}

const hasTime = (members: readonly Member[], depth = 1): boolean =>
  members.some(([key, value]) => isScalar(value) && isTime(key, unquoted(value))) ||
  (depth < MAX_DEPTH && members.some(([, value]) => isObject(value) && hasTime(membersOf(value), depth + 1)));

export interface Signs {
  time: boolean;
  level: boolean;
  /** A message, or a request. */
  event: boolean;
  status: boolean;
}

export function signsOf(members: readonly Member[]): Signs {
  const has = (slots: Slot[], fits = /^/): boolean =>
    members.some(([key, value]) => {
      const meaning = isScalar(value) ? meaningOf(key) : null;
      return meaning !== null && !meaning.weak && slots.includes(meaning.slot) && fits.test(value);
    });
  return {
    time: hasTime(members),
    level: has(['level']),
    event: has(['message', 'method', 'path', 'target', 'request']),
    status: has(['status'], /^"?\d{3}"?$/),
  };
}

export const isEntry = ({ time, level, event, status }: Signs): boolean =>
  time || (event && (level || status));

/**
 * Whether entries are to be sought in a member of an object with these signs. An entry keeps the lists that it holds.
 * A document that is `alone` in its file is less likely an entry than an answer, which may have a time of its own.
 */
export function mayHoldEntries(
  { time, level, event, status }: Signs,
  [key, value]: Member,
  alone: boolean,
): boolean {
  const count = +time + +level + +event + +(status && (time || event));
  if (count === 0 || (count === 1 && isList(value) && LOG_LIST.test(key))) return true;
  return alone && !level && (count === 1 || (isCustomary(key) && !(time && event && !status)));
}
