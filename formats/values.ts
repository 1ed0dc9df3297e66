// How single values are read, in every format. The kernel has a twin of each for their ordinary spellings.
import type { DurationUnit } from '../core/api/options';
import type { Level } from '../core/fields/fields';
import { HOUR, MINUTE, wallTime } from '../core/time/zone';
import type { Zone } from '../core/time/zone';
import type { Entry } from './entry';

export const present = (text: string | undefined): string | null => (!text || text === '-' ? null : text);

/** A number where that loses nothing: digits with no leading zero, 15 at most. */
export function wholeOrText(text: string): string | number | null {
  return /^(?:0|[1-9]\d{0,14})$/.test(text) ? Number(text) : present(text);
}

export const NANOS: Record<DurationUnit, number> = { ns: 1, us: 1e3, ms: 1e6, s: 1e9 };

/** Rounded to a nanosecond. A negative amount means "not measured". */
export function toMillis(amount: number, unit: DurationUnit): number | null {
  const nanos = Math.round(amount * NANOS[unit]);
  return amount >= 0 && Number.isFinite(nanos) ? Math.abs(nanos) / 1e6 : null;
}

const LEVEL_SPELLINGS: Record<Level, string> = {
  trace: 'trace trc verbose vrb finest finer silly 10',
  debug: 'debug dbg dbug fine config 20',
  info: 'info inf information informational notice note log 30',
  warn: 'warn wrn warning 40',
  error: 'error err erro eror fail severe 50',
  fatal: 'fatal ftl fata crit critical alert emerg emergency panic dpanic 60',
};

/** Level names in lower case, with the numbers that pino and bunyan use. */
export const LEVEL_WORDS: ReadonlyMap<string, Level> = new Map(
  Object.entries(LEVEL_SPELLINGS).flatMap(([level, words]) =>
    words.split(' ').map((word): [string, Level] => [word, level as Level]),
  ),
);

export const levelOf = (word: string): Level | null => LEVEL_WORDS.get(word.toLowerCase()) ?? null;

/** The first address of a list, without port or brackets. */
export function clientOf(text: string): string | null {
  const comma = text.indexOf(',');
  const first = (comma < 0 ? text : text.slice(0, comma)).trim();
  if (first[0] === '[' && first.includes(']')) return present(first.slice(1, first.indexOf(']')));
  const colon = first.indexOf(':');
  return present(colon > 0 && /^\d+$/.test(first.slice(colon + 1)) ? first.slice(0, colon) : first);
}

/** Sets `path` and `query`. An absolute URL gives its path. */
export function setTarget(entry: Entry, target: string): void {
  const origin = target[0] === '/' ? null : /^[a-z][a-z\d+.-]*:\/\/[^/?]*/i.exec(target);
  const local = origin ? target.slice(origin[0].length) : target;
  const mark = local.indexOf('?');
  entry.path = present(mark < 0 ? local : local.slice(0, mark)) ?? (origin ? '/' : null);
  if (mark >= 0) entry.query = present(local.slice(mark + 1));
}

/** Sets method, path, query and protocol from a request line. False, with nothing set, if it is none. */
export function setRequest(entry: Entry, request: string): boolean {
  const method = /^[A-Za-z][A-Za-z_-]* +(?=\S)/.exec(request)?.[0];
  if (!method) return false;
  const rest = request.slice(method.length).trimEnd();
  const lastWord = rest.lastIndexOf(' ') + 1;
  const hasProtocol = lastWord > 0 && /^(?:HTTP|RTSP|SIP)\//i.test(rest.slice(lastWord));
  // Without a protocol, only a path tells a request from two words of noise.
  if (!hasProtocol && !/^(?:[/*]|https?:)/.test(rest)) return false;
  entry.method = method.trimEnd();
  if (hasProtocol) entry.protocol = rest.slice(lastWord);
  setTarget(entry, hasProtocol ? rest.slice(0, lastWord).trimEnd() : rest);
  return true;
}

export const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];

/** 1 to 12 for an English month name or its first three letters; otherwise 0. */
export const monthOf = (name: string): number => MONTHS.indexOf(name.slice(0, 3).toLowerCase()) + 1;

/** Digits past the millisecond are dropped, not rounded. */
export const fractionMillis = (digits: string | undefined): number =>
  digits ? Number(digits.padEnd(3, '0').slice(0, 3)) : 0;

/** Sets the time from a wall time and the offset it named, if any. False if the wall time is NaN. */
export function setWallTime(entry: Entry, wall: number, offset: number | null, zone: Zone): boolean {
  if (Number.isNaN(wall)) return false;
  entry.time = offset === null ? zone.toInstant(wall) : wall - offset;
  entry.offset = offset;
  return true;
}

function offsetOf(text: string | undefined): number | null {
  if (!text) return null;
  if (text.length === 1) return 0;
  const size = Number(text.slice(1, 3)) * HOUR + (text.length > 3 ? Number(text.slice(-2)) * MINUTE : 0);
  return text[0] === '-' ? 0 - size : size;
}

const ISO_TIME =
  /^(\d{4})-(\d\d)-(\d\d)[T ](\d\d):(\d\d):(\d\d)(?:[.,](\d+))? ?(Z|[+-](?:[01]\d|2[0-3])(?::?[0-5]\d)?)?$/i;
const CLF_TIME =
  /^(\d\d?)\/([a-z]{3})\/(\d{4}):(\d\d):(\d\d):(\d\d)(?:\.(\d+))?(?: ([+-](?:[01]\d|2[0-3]):?[0-5]\d))?$/i;

/** `2026-03-01T10:00:00.123+01:00` and its near spellings. */
export function setIsoTime(entry: Entry, text: string, zone: Zone): boolean {
  const part = ISO_TIME.exec(text);
  if (!part) return false;
  const wall = wallTime(+part[1], +part[2], +part[3], +part[4], +part[5], +part[6], fractionMillis(part[7]));
  return setWallTime(entry, wall, offsetOf(part[8]), zone);
}

/** `01/Mar/2026:10:00:00 +0100`; the offset may be absent, and there may be a fraction. */
export function setClfTime(entry: Entry, text: string, zone: Zone): boolean {
  const part = CLF_TIME.exec(text);
  if (!part) return false;
  const wall = wallTime(
    +part[3],
    monthOf(part[2]),
    +part[1],
    +part[4],
    +part[5],
    +part[6],
    fractionMillis(part[7]),
  );
  return setWallTime(entry, wall, offsetOf(part[8]), zone);
}

/** A count since 1970, whose length tells its unit: 9 or 10 digits are seconds, 12 or 13 ms, and so on to ns. */
export function epochMillis(text: string): number | null {
  const part = /^([1-9]\d{8,18})(?:\.(\d+))?$/.exec(text);
  if (!part || part[1].length % 3 === 2) return null;
  const digits = part[1].length % 3 === 0 ? 12 : 13;
  return Number((part[1] + (part[2] ?? '')).padEnd(digits, '0').slice(0, digits));
}
