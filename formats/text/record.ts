// Turns the named values of a JSON, logfmt or CSV record into an entry.
import { STANDARD_FIELDS } from '../../core/fields/fields';
import { meaningOf } from '../../core/fields/key-names';
import type { Meaning, Slot } from '../../core/fields/key-names';
import { levelOf, levelOfLetter } from '../../core/fields/levels';
import type { Level } from '../../core/fields/levels';
import { isHttpCode, METHODS } from '../../core/fields/statuses';
import { durationOf, isAmount } from '../../core/time/durations';
import type { DurationUnit } from '../../core/time/durations';
import { anyTime, isClockAlone, isDateAlone } from '../../core/time/spellings';
import { parseOffset } from '../../core/time/zone';
import { Entry } from '../entry';
import type { Environment } from '../format';
import { learnKeyRoles } from '../learn/key-roles';
import { NO_STATUS } from '../learn/parts';
import { unitExample } from '../learn/units';
import type { RecordDialect } from '../record-dialect';
import { clientOf, present, setRequest, setStamp, setTarget } from '../values';
import { isAddressList } from '../web/addresses';
import { nestedPairs } from './nested-json';
import { valueOf } from './pairs';
import type { Pair } from './pairs';
import { inferred, knownUnit, planOf } from './record-plan';
import type { KeyMeaning, RecordPlan, RecordSettings } from './record-plan';

/** Notes which pairs became fields. `unit` is that of a duration which names none. */
export type Claims = Map<Pair, { slot: Slot; unit: DurationUnit | null }>;

/** For the pairs inside a message. */
export const IN_MESSAGE: RecordSettings = { exported: false, inMessage: true, seen: [] };

/** The keys that hold the other parts of a time of day. */
export const DATE_KEY = /^(?:.*[._ ])?date$/i;
export const ZONE_KEY = /^(?:tz|timezone)$/i;

const GIVES: Partial<Record<Slot, string[]>> = {
  request: ['method', 'path', 'query', 'protocol'],
  target: ['path', 'query'],
  path: ['path', 'query'],
};

/** Fills an entry's fields, each from the first value offered that fits it. */
class Filler {
  readonly entry = new Entry();
  readonly filled = new Set<Slot>();
  /** Pairs that a field now says in full. */
  readonly used: Pair[] = [];
  unit: DurationUnit | null = null;

  constructor(
    private readonly pairs: readonly Pair[],
    private readonly settings: RecordSettings,
    private readonly environment: Environment,
    private readonly dialect: RecordDialect | null,
  ) {}

  find(key: string): Pair | undefined {
    return this.pairs.find((pair) => pair.key === key);
  }

  offer(pair: Pair, meaning: KeyMeaning): boolean {
    const { filled } = this;
    if (filled.has(meaning.slot) || (meaning.weak && !filled.has('method') && !filled.has('status')))
      return false;
    // A table of orders may have a method and a code too, but has neither a time of day nor a path.
    if (
      meaning.weak &&
      meaning.slot === 'status' &&
      !filled.has('time') &&
      !filled.has('path') &&
      !this.settings.inMessage
    )
      return false;
    if (!this.fill(pair, meaning)) return false;
    filled.add(meaning.slot);
    // A list of clients and an absolute URL say more than their fields.
    const isPath = meaning.slot === 'path' || meaning.slot === 'target';
    const saysMore = isPath
      ? pair.text[0] !== '/' && pair.text.includes('://')
      : meaning.slot === 'client' && pair.text.includes(',');
    if (meaning.inferred) (this.entry.found ??= []).push(...(GIVES[meaning.slot] ?? [meaning.slot]));
    if (!saysMore && !(meaning.inferred && !STANDARD_FIELDS.has(pair.key))) this.used.push(pair);
    return true;
  }

  private fill(pair: Pair, meaning: Meaning): boolean {
    const { slot } = meaning;
    const { entry, filled } = this;
    const { text } = pair;
    const missing = text === '' || text === '-';
    switch (slot) {
      case 'time':
        return this.fillTime(pair);
      case 'level':
        entry.level = this.levelIn(text);
        return missing || entry.level !== null;
      case 'target':
      case 'path':
        if (filled.has('path')) return false;
        if (!missing && pair.key !== 'path' && !this.dialect && !/^(?:[/*]|[a-z]+:\/\/)/i.test(text))
          return false;
        setTarget(entry, this.dialect && !missing && !/^[/*]|:\/\//.test(text) ? `/${text}` : text);
        filled.add('path');
        if (slot === 'target' || entry.query !== null) filled.add('query');
        return true;
      case 'request':
        if (filled.has('path') || !setRequest(entry, text)) return false;
        filled.add('method').add('path').add('query').add('protocol');
        return true;
      case 'status': {
        const isHttp = filled.has('method') || this.settings.exported || this.settings.literal;
        const code = /^(\d{3}) [A-Z]/.exec(text)?.[1];
        if (code && isHttpCode(code)) return ((entry.status = +code), true);
        if (!missing && !(isHttp ? /^\d{1,4}(?:\.0)?$/ : /^\d{3}(?:\.0)?$/).test(text)) return false;
        if (this.settings.inMessage && !isHttpCode(text)) return false;
        entry.status = missing ? null : +text;
        return true;
      }
      case 'bytes':
        if (!missing && !/^\d{1,15}(?:\.0+)?$/.test(text)) return false;
        entry.bytes = missing ? null : +text;
        return true;
      case 'duration':
        return this.fillDuration(pair, meaning);
      case 'client':
        if (pair.kind === 'number') return false;
        if (this.settings.inMessage && pair.key !== 'client' && !isAddressList(text)) return false;
        entry.client = clientOf(text);
        return true;
      default:
        if (this.settings.inMessage && slot === 'method' && !METHODS.includes(text.toUpperCase()))
          return false;
        if (this.settings.inMessage && pair.key !== slot && !filled.has('method') && slot !== 'method')
          return false;
        entry[slot] = present(text);
        return true;
    }
  }

  private fillTime(pair: Pair): boolean {
    const { entry, environment } = this;
    if (setStamp(entry, anyTime(pair.text, environment))) return true;
    const date =
      this.pairs.find(({ key }) => DATE_KEY.test(key) && key !== pair.key) ??
      (isClockAlone(pair.text) ? this.pairs.find(({ text }) => isDateAlone(text)) : undefined);
    const zone = this.pairs.find(({ key, text }) => ZONE_KEY.test(key) && parseOffset(text) !== null);
    const text = `${date?.text} ${pair.text}${zone && isClockAlone(pair.text) ? ` ${zone.text}` : ''}`;
    if (!date || !setStamp(entry, anyTime(text, environment))) return false;
    this.used.push(date);
    return true;
  }

  private levelIn(text: string): Level | null {
    const own = this.dialect?.levels;
    if (own && Object.hasOwn(own, text)) return own[text];
    // In a message, a number or a letter is as likely the level of something else.
    return this.settings.inMessage && !/^\p{L}{2}/u.test(text)
      ? null
      : (levelOf(text.replace(/(?<=[A-Z])[+-]\d$/, '')) ?? levelOfLetter(text));
  }

  private fillDuration({ key, text }: Pair, meaning: Meaning): boolean {
    const { entry, environment, settings } = this;
    const known = knownUnit(meaning, this.dialect, settings, environment);
    const guess = known ? undefined : environment.facts?.units[key];
    this.unit = known ?? guess?.unit ?? 'ms';
    const duration = text === '' || text === '-' ? null : durationOf(text, this.unit);
    entry.duration = duration ?? null;
    if (!known && duration != null && isAmount(text))
      entry.note(
        `unit ${key}`,
        unitExample(
          text,
          this.pairs.map((pair) => pair.key),
        ),
      );
    return duration !== undefined;
  }
}

/** False for a row that was unparsed when it was exported. */
function restoreDerived(filler: Filler): boolean {
  const [route, error, parse] = ['route', 'error', 'parse'].map((key) => filler.find(key));
  if (parse?.text === 'repaired') filler.entry.repair('repaired before it was exported');
  if (error && /^(?:true|false)$/i.test(error.text)) filler.entry.error = error.text.length === 4;
  for (const pair of [route, error, parse]) if (pair) filler.used.push(pair);
  // Where the row came from gives way to a column of the log that has the same name.
  for (const key of ['file', 'line']) {
    const origin = filler.find(key);
    if (origin && filler.find(`_${key}`)) filler.used.push(origin);
  }
  return parse?.text !== 'unparsed';
}

/**
 * Which pair takes a field depends on the keys, and on values only where one does not fit. So all lines with
 * the same keys and fitting values are read alike, which is what a template promises.
 */
export function entryOf(
  pairs: readonly Pair[],
  settings: RecordSettings,
  environment: Environment,
  claims?: Claims,
): Entry | null {
  const { meanings, order, dialect, unsettled } = planOf(pairs, settings, environment);
  const filler = new Filler(pairs, settings, environment, dialect);
  const offer = (pair: Pair, meaning: KeyMeaning): void => {
    if (holdsValue(pair) && filler.offer(pair, meaning))
      claims?.set(pair, { slot: meaning.slot, unit: filler.unit });
  };
  for (const at of order) offer(pairs[at], meanings[at] as KeyMeaning);
  const { entry, used, filled } = filler;
  if (unsettled.length > 0) {
    const samples = unsettled.map((at) => ({
      key: pairs[at].key,
      pairs: [pairs[at]].filter(isPresent),
      filled,
    }));
    for (const [key, role] of Object.entries(learnKeyRoles(samples)))
      offer(filler.find(key) as Pair, inferred(role));
  }
  // A weak name may have been waiting for a field that was inferred.
  if (entry.found)
    for (const at of order)
      if (meanings[at]?.weak) offer(pairs[at], { ...(meanings[at] as KeyMeaning), inferred: true });
  const failure = dialect?.errorKey && filler.find(dialect.errorKey);
  if (failure && isPresent(failure)) entry.error = true;
  if (settings.exported && !restoreDerived(filler)) return null;
  for (const pair of pairs) {
    if (used.includes(pair)) continue;
    const value = valueOf(pair);
    if (value !== null || !meaningOf(pair.key)) entry.keep(pair.key, value);
  }
  if (!settings.exported && !settings.literal && !settings.inMessage)
    noteMisfits(entry, pairs, meanings, order);
  return entry;
}

const holdsValue = ({ kind }: Pair): boolean => kind !== 'null' && kind !== 'nested' && kind !== 'flag';

export const isPresent = (pair: Pair): boolean => holdsValue(pair) && present(pair.text) !== null;

function noteMisfits(
  entry: Entry,
  pairs: readonly Pair[],
  meanings: RecordPlan['meanings'],
  order: number[],
): void {
  for (const at of order) {
    const { key, text } = pairs[at];
    const slot = meanings[at]?.slot;
    if (slot === 'time' && entry.time === null && /\d:\d|\d{9}/.test(text))
      entry.note('doubt have a time that could not be read');
    if (
      slot === 'level' &&
      entry.level === null &&
      /level|sever|lvl/i.test(key) &&
      /^\d+$|err|fail|fatal|crit/i.test(text)
    )
      entry.note('doubt have a level that Sluice does not know, so they are not counted as errors');
    if (slot === 'status' && entry.status === null && /^[45]\d\d\D/.test(text)) entry.note(NO_STATUS);
  }
}

/** The entry of a whole record of a log, with what its message and its JSON texts hold. */
export function readRecord(
  pairs: readonly Pair[],
  settings: RecordSettings,
  environment: Environment,
): Entry | null {
  const inner = nestedPairs(pairs, settings.nested);
  const entry = entryOf(inner.length > 0 ? [...pairs, ...inner] : pairs, settings, environment);
  if (entry && inner.length > 0) (entry.found ??= []).push(...inner.map(({ key }) => key));
  if (entry?.message && !settings.exported) environment.inside?.message(entry, 'record');
  return entry;
}
