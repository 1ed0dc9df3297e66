// Timestamps in the spellings that applications use, read from a given place in a line.
import { DAY, HOUR, parseOffset, wallTime, zoneNamed } from '../../core/time/zone';
import type { Environment } from '../format';
import { epochMillis, fractionMillis, monthOf } from '../values';

/** The order of the parts in a date such as `03/04/05`. */
export type DateOrder = 'dmy' | 'mdy' | 'ymd';

export interface Stamp {
  time: number;
  /** How far the named zone was ahead of UTC, if one was named. */
  offset: number | null;
  /** Where the timestamp's text ends. */
  end: number;
}

/** Hours ahead of UTC. Null where an abbreviation means several zones: the log's zone then applies. */
// prettier-ignore
export const ZONE_HOURS: Record<string, number | null> = {
  EST: -5, EDT: -4, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7, AKST: -9, AKDT: -8, HST: -10, BRT: -3,
  WET: 0, WEST: 1, BST: 1, CET: 1, CEST: 2, EET: 2, EEST: 3, MSK: 3, SAST: 2, SGT: 8, HKT: 8, AWST: 8,
  JST: 9, KST: 9, ACST: 9.5, ACDT: 10.5, AEST: 10, AEDT: 11, NZST: 12, NZDT: 13, CST: null, IST: null,
};

const raw = String.raw;
const OFFSET = raw`[+-](?:[01]\d|2[0-3])(?::?[0-5]\d)?`;
const REGION = raw`(?:Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific|Etc)(?:/[A-Z][A-Za-z_-]{1,20}){1,2}`;
const ZONE = raw`(?: ?(Z|z|(?:UTC|GMT)?${OFFSET}|UTC|GMT|${Object.keys(ZONE_HOURS).join('|')}|${REGION})(?![\w/-]))?`;
/** Six groups: hour, minute, second, fraction, half of the day, zone. */
const CLOCK = raw`(\d\d?)[:.](\d\d)(?:[:.](\d\d)(?:[.,:](\d+))?)?(?!\d)(?:[ \u202f]?([AaPp])[Mm]\b)?${ZONE}`;
const GAP = raw`(?:[Tt_:@\u00a0-]|,? {1,2}| - | at | @ |\t)`;
const WEEKDAY = raw`(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]{0,6},? )?`;
const MONTH = raw`([A-Za-z]{3}(?:uary|ruary|ch|il|e|y|ust|tember|t|ober|ember)?)`;

const sticky = (source: string): RegExp => new RegExp(source, 'y');

// In each of these, three groups of the date come before the six of the clock.
const YEAR_FIRST = sticky(raw`(\d{4})[-/.](\d\d?)[-/.](\d\d?)${GAP}${CLOCK}`);
const NUMERIC = sticky(raw`(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)${GAP}${CLOCK}`);
const DAY_FIRST = sticky(raw`${WEEKDAY}(\d\d?)[-/ ]${MONTH}[-/ ](\d{4}|\d\d)${GAP}${CLOCK}`);
const YEAR_AND_NAME = sticky(raw`(\d{4})[-/ ]${MONTH}[-/ ] ?(\d\d?)${GAP}${CLOCK}`);
const MONTH_FIRST = sticky(
  raw`${WEEKDAY}${MONTH} {1,2}(\d\d?)(?:,? (\d{4}))?${GAP}${CLOCK}(?: ((?:19|20)\d\d)(?![\w.-]))?`,
);
const PACKED = sticky(
  raw`((?:19|20)\d\d|\d\d(?=\d{4} ))(\d\d)(\d\d)(?:[T_-]| {1,2})?(\d\d|\d(?=:)):?(\d\d):?(\d\d)(?:[.,:](\d+))?(?!\d)()${ZONE}`,
);
const YEARLESS = sticky(raw`()(\d\d)[-/]?(\d\d) (?=\d\d:\d\d:\d\d)${CLOCK}`);
const CLOCK_ONLY = sticky(raw`()()()(?=\d\d?:\d\d:\d\d)${CLOCK}`);
const EPOCH = /1\d{9}(?:\d{3}){0,3}(?:\.\d+)?(?![\w.])/y;

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

export const fullYear = (digits: string): number =>
  digits.length > 2 ? +digits : +digits + (+digits < 69 ? 2000 : 1900);

export const hourOfDay = (hour: number, half: string | undefined): number =>
  half && hour <= 12 ? (hour % 12) + (half[0].toLowerCase() === 'p' ? 12 : 0) : hour;

/** The offset that a zone's name, abbreviation or digits stand for at a wall time; null if that is unclear. */
export function offsetNamed(name: string, wall: number): number | null {
  if (name === 'Z') return 0;
  if (Object.hasOwn(ZONE_HOURS, name)) return ZONE_HOURS[name] === null ? null : ZONE_HOURS[name] * HOUR;
  if (!name.includes('/')) return parseOffset(name);
  try {
    return wall - zoneNamed(name).toInstant(wall);
  } catch {
    return null;
  }
}

/** The wall time in the latest year that is not more than a day after the file was last written. */
export function inLatestYear(wallIn: (year: number) => number, modified: number): number {
  const limit = modified + DAY;
  const latest = new Date(limit).getUTCFullYear();
  // The 29th of February can be eight years back.
  for (let year = latest; year >= latest - 8; year--) {
    const wall = wallIn(year);
    if (wall <= limit) return wall;
  }
  return NaN;
}

/** The wall time of a clock reading in the 24 hours up to when the file was last written. */
export function onLatestDay(sinceMidnight: number, { modified, zone }: Environment): number {
  const limit = modified + zone.offsetAt(modified) + HOUR;
  return Math.floor((limit - sinceMidnight) / DAY) * DAY + sinceMidnight;
}

/** `part` holds a date and a clock; a year of 0 is missing, and so is the whole date if the month is null. */
function stampOf(
  part: RegExpExecArray,
  year: number,
  month: number | null,
  day: number,
  environment: Environment,
): Stamp | null {
  const hour = hourOfDay(+part[4], part[8]);
  const wallIn = (inYear: number): number =>
    wallTime(inYear, month ?? 1, day, hour, +part[5], +(part[6] ?? 0), fractionMillis(part[7]));
  let wall: number;
  if (month === null) wall = onLatestDay(wallIn(1970), environment);
  else wall = year ? wallIn(year) : inLatestYear(wallIn, environment.modified);
  if (Number.isNaN(wall)) return null;
  const offset = part[9] ? offsetNamed(part[9], wall) : null;
  const time = offset === null ? environment.zone.toInstant(wall) : wall - offset;
  return { time, offset, end: part.index + part[0].length };
}

function numericStamp(part: RegExpExecArray, order: DateOrder, environment: Environment): Stamp | null {
  if (order === 'ymd' && part[3].length === 2)
    return stampOf(part, fullYear(part[1]), +part[2], +part[3], environment);
  // An order that was guessed from the top of a file gives way where a later date rules it out.
  const dayFirst = +part[1] > 12 || (order === 'dmy' && +part[2] <= 12);
  const [day, month] = dayFirst ? [+part[1], +part[2]] : [+part[2], +part[1]];
  return stampOf(part, fullYear(part[3]), month, day, environment);
}

/** The date and time that begin at `at`, in any common spelling. */
export function stampAt(text: string, at: number, environment: Environment, order: DateOrder): Stamp | null {
  const first = text.charCodeAt(at);
  let part;
  if (first >= 48 && first <= 57) {
    if ((part = matchAt(YEAR_FIRST, text, at) ?? matchAt(PACKED, text, at)))
      return stampOf(part, fullYear(part[1]), +part[2], +part[3], environment);
    if ((part = matchAt(NUMERIC, text, at))) return numericStamp(part, order, environment);
    if ((part = matchAt(YEAR_AND_NAME, text, at)))
      return stampOf(part, +part[1], monthOf(part[2]), +part[3], environment);
    if ((part = matchAt(YEARLESS, text, at))) return stampOf(part, 0, +part[2], +part[3], environment);
  } else if ((part = matchAt(MONTH_FIRST, text, at))) {
    return stampOf(part, +(part[3] ?? part[10] ?? 0), monthOf(part[1]), +part[2], environment);
  }
  part = matchAt(DAY_FIRST, text, at);
  return part && stampOf(part, fullYear(part[3]), monthOf(part[2]), +part[1], environment);
}

/** A time of day with no date. */
export function clockAt(text: string, at: number, environment: Environment): Stamp | null {
  const part = matchAt(CLOCK_ONLY, text, at);
  return part && stampOf(part, 0, null, 1, environment);
}

/** A count since 1970 that falls between 2001 and 2033. */
export function epochAt(text: string, at: number): Stamp | null {
  const digits = matchAt(EPOCH, text, at)?.[0] ?? '';
  const time = epochMillis(digits);
  return time === null ? null : { time, offset: null, end: at + digits.length };
}
