// Turns the named values of a JSON, logfmt or CSV record into an entry.
import { meaningOf, standardMeaningOf } from '../../core/fields/key-names';
import type { Meaning, Slot } from '../../core/fields/key-names';
import { levelOf, levelOfLetter, SEVERITIES } from '../../core/fields/levels';
import type { Level } from '../../core/fields/levels';
import type { DateGuess, DateOrder } from '../../core/time/date-order';
import { durationOf } from '../../core/time/durations';
import type { DurationUnit } from '../../core/time/durations';
import { anyTime } from '../../core/time/spellings';
import { Entry } from '../entry';
import type { Environment } from '../format';
import { clientOf, present, setRequest, setStamp, setTarget } from '../values';
import { valueOf } from './pairs';
import type { Pair } from './pairs';

/** What the top of a file says about its records. */
export interface RecordSettings {
  dates: DateGuess;
  /** The unit of a bare duration where neither its name nor its neighbours tell. */
  unit: DurationUnit;
  /** Sluice wrote it: only the standard names are fields, and `route`, `error` and `parse` are its own. */
  exported: boolean;
  /** The user chose the names: only the standard ones and `request` are fields. */
  literal?: boolean;
  /** The key that holds the time, where it has none of the usual names. */
  timeKey?: string;
}

/** Notes which pairs became fields. `unit` is that of a duration, unless it was left to the settings. */
export type Claims = Map<Pair, { slot: Slot; unit: DurationUnit | null }>;

/** No real record has more keys that name a field; a hostile one must not make the search quadratic. */
export const MAX_NAMED = 64;

export function meaningIn({ exported, literal, timeKey }: RecordSettings, key: string): Meaning | null {
  if (exported || (literal && key !== 'request')) return standardMeaningOf(key);
  return meaningOf(key === timeKey ? 'created' : key);
}

/** Sets the time from a value that is nothing but a timestamp. */
export function setAnyTime(entry: Entry, text: string, environment: Environment, order: DateOrder): boolean {
  return setStamp(entry, anyTime(text, environment, order));
}

/** The unit of a bare duration, where the other keys show who wrote the record. */
export function dialectUnit(pairs: readonly Pair[]): DurationUnit | null {
  const has = (wanted: string): boolean => pairs.some(({ key }) => key === wanted);
  for (const { key } of pairs) {
    // Caddy; then Traefik and Echo.
    if (key === 'request.uri') return has('ts') ? 's' : null;
    if (key === 'DownstreamStatus' || key === 'RequestMethod' || key === 'latency_human')
      return has('Duration') || has('latency') ? 'ns' : null;
  }
  return null;
}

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
  ) {}

  find(key: string): Pair | undefined {
    return this.pairs.find((pair) => pair.key === key);
  }

  offer(pair: Pair, meaning: Meaning): boolean {
    const { filled } = this;
    if (filled.has(meaning.slot) || (meaning.weak && !filled.has('method') && !filled.has('status')))
      return false;
    if (!this.fill(pair, meaning)) return false;
    filled.add(meaning.slot);
    // A list of clients and an absolute URL say more than their fields.
    const isPath = meaning.slot === 'path' || meaning.slot === 'target';
    const saysMore = isPath
      ? pair.text[0] !== '/' && pair.text.includes('://')
      : meaning.slot === 'client' && pair.text.includes(',');
    if (!saysMore) this.used.push(pair);
    return true;
  }

  private fill(pair: Pair, { slot, unit }: Meaning): boolean {
    const { entry, filled } = this;
    const { text } = pair;
    const missing = text === '' || text === '-';
    switch (slot) {
      case 'time':
        return this.fillTime(pair);
      case 'level':
        entry.level = levelOf(text) ?? levelOfLetter(text) ?? this.numberedLevel(pair);
        return missing || entry.level !== null;
      case 'target':
      case 'path':
        if (filled.has('path')) return false;
        if (!missing && pair.key !== 'path' && !/^(?:[/*]|[a-z]+:\/\/)/i.test(text)) return false;
        setTarget(entry, text);
        filled.add('path');
        if (slot === 'target' || entry.query !== null) filled.add('query');
        return true;
      case 'request':
        if (filled.has('path') || !setRequest(entry, text)) return false;
        filled.add('method').add('path').add('query').add('protocol');
        return true;
      case 'status': {
        const isHttp = filled.has('method') || this.settings.exported || this.settings.literal;
        if (!missing && !(isHttp ? /^\d{1,4}(?:\.0)?$/ : /^\d{3}(?:\.0)?$/).test(text)) return false;
        entry.status = missing ? null : +text;
        return true;
      }
      case 'bytes':
        if (!missing && !/^\d{1,15}(?:\.0+)?$/.test(text)) return false;
        entry.bytes = missing ? null : +text;
        return true;
      case 'duration': {
        this.unit = this.environment.durationUnit ?? unit ?? dialectUnit(this.pairs);
        const duration = missing ? null : durationOf(text, this.unit ?? this.settings.unit);
        entry.duration = duration ?? null;
        return duration !== undefined;
      }
      case 'client':
        if (pair.kind === 'number') return false;
        entry.client = clientOf(text);
        return true;
      default:
        entry[slot] = present(text);
        return true;
    }
  }

  private fillTime(pair: Pair): boolean {
    const { entry, environment, settings } = this;
    if (setAnyTime(entry, pair.text, environment, settings.dates.order)) return true;
    const date = this.pairs.find(({ key }) => key.toLowerCase() === 'date');
    if (!date || !setAnyTime(entry, `${date.text} ${pair.text}`, environment, settings.dates.order))
      return false;
    this.used.push(date);
    return true;
  }

  /** journald and GELF give syslog's severities. Elsewhere a small number could mean anything. */
  private numberedLevel({ key, text }: Pair): Level | null {
    if (!/^[0-7]$/.test(text) || (key !== 'PRIORITY' && !this.find('short_message'))) return null;
    return SEVERITIES[+text];
  }
}

/** False for a row that was unparsed when it was exported. */
function restoreDerived(filler: Filler): boolean {
  const [route, error, parse] = ['route', 'error', 'parse'].map((key) => filler.find(key));
  filler.entry.repaired = parse?.text === 'repaired';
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
  const named: [Pair, Meaning][] = [];
  for (const pair of pairs) {
    const meaning = meaningIn(settings, pair.key);
    if (!meaning || pair.kind === 'null' || pair.kind === 'nested' || pair.kind === 'flag') continue;
    if (named.length < MAX_NAMED) named.push([pair, meaning]);
  }
  named.sort((a, b) => a[1].rank - b[1].rank);
  const filler = new Filler(pairs, settings, environment);
  for (const [pair, meaning] of named)
    if (filler.offer(pair, meaning)) claims?.set(pair, { slot: meaning.slot, unit: filler.unit });
  if (settings.exported && !restoreDerived(filler)) return null;
  const { entry, used } = filler;
  for (const pair of pairs) {
    if (used.includes(pair)) continue;
    const value = valueOf(pair);
    if (value !== null || !meaningOf(pair.key)) entry.keep(pair.key, value);
  }
  return entry;
}
