// Every spelling of a timestamp that is read without being told. For those that the user describes, see strftime.ts.
import { DATE_ORDERS, datePieces } from './date-order';
import type { DateOrder } from './date-order';
import { MONTH_WORD } from './months';
import { fractionMillis, instantOf } from './pieces';
import type { Clock, Instant, TimePieces } from './pieces';
import { DAY, ZONE_HOURS } from './zone';
import type { Zone } from './zone';

export interface Stamp extends Instant {
  /** Where the timestamp's text ends. */
  end: number;
}

const raw = String.raw;
export const OFFSET = raw`[+-](?:[01]\d|2[0-3])(?::?[0-5]\d)?`;
const REGION = raw`(?:Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific|Etc)(?:/[A-Z][A-Za-z_-]{1,20}){1,2}`;
const ZONE = raw`(?: ?(Z|z|(?:UTC|GMT)[+-]\d(?::[0-5]\d)?(?![\d:])|(?:UTC|GMT)?${OFFSET}|UTC|GMT|${Object.keys(ZONE_HOURS).join('|')}|${REGION})(?![\w/-]))?`;
/** After a comma, an address or a duration may follow a time as well as its fraction. */
const FRACTION = raw`(?:([.,:]\d+)(?!\d|\.\d|[mnuµ]?s\b|(?<=,\d{4}):[\da-f]*:| [mnuµ]?s(?:,|$)))?`;
/** Six groups: hour, minute, second, the fraction with its mark, half of the day, zone. */
const CLOCK = raw`(\d\d?)[:.](\d\d|(?<=:)\d(?=:\d))(?:[:.](\d\d|(?<=:)\d)${FRACTION})?(?!\d)(?:[ \u202f]?([AaPp])(?:[Mm]\b|\.[ \u00a0]?[Mm]\b\.?))?${ZONE}`;
const GAP = raw`(?:::|[Tt_:@\u00a0,;|\t-]|,? {1,2}| [-@|] | (?:at|um|à|om|kl\.?) |\] ?\[|"[ ,;]")`;
const WEEKDAY = raw`(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]{0,6},? {1,2})?`;
const LAST_YEAR = raw`(?: ((?:19|20)\d\d)(?![\w.-]))?`;
const MONTH = `(${MONTH_WORD})`;

const sticky = (source: string): RegExp => new RegExp(source, 'y');

// In each of these, three groups of the date come before the six of the clock.
const YEAR_FIRST = sticky(raw`(\d{4})[-/.年](\d\d?)[-/.月](\d\d?)[.日]?${GAP}${CLOCK}`);
const NUMERIC = sticky(raw`(\d\d?)(?:[-/]|\. ?)(\d\d?)(?:[-/]|\. ?)(\d{4}|\d\d)${GAP}${CLOCK}`);
const DAY_FIRST = sticky(
  raw`${WEEKDAY}(\d\d?)(?:[-/. ]|\. | de )${MONTH}(?:[-/ ]|, | de |(?<=\.))(\d{4}|\d\d)${GAP}${CLOCK}`,
);
const DAY_AND_NAME = sticky(raw`()${WEEKDAY}(\d\d?)\.?[- ]${MONTH} (?=\d\d?:\d\d:)${CLOCK}${LAST_YEAR}`);
const YEAR_AND_NAME = sticky(raw`((?:19|20)\d\d)[-/ ]${MONTH}[-/ ] ?(\d\d?)${GAP}${CLOCK}`);
const MONTH_FIRST = sticky(
  raw`${WEEKDAY}${MONTH}(?: {1,2}|[-/])(\d\d?)(?:st|nd|rd|th)?(?:(?:,? |[-/])(\d{4}))?${GAP}${CLOCK}${LAST_YEAR}`,
);
const PACKED = sticky(
  raw`((?:19|20)\d\d|\d\d(?=\d{4} ))(\d\d)(\d\d)(?:[T_-]| {1,2})?(\d\d|\d(?=:)):?(\d\d|(?<=:)\d(?=:)):?(\d\d|(?<=:)\d)${FRACTION}(?!\d)()${ZONE}`,
);
const YEARLESS = sticky(raw`()(\d\d)[-/.]?(\d\d) (?=\d\d:\d\d:\d\d)${CLOCK}`);
const CLOCK_ONLY = sticky(raw`()()()(?=\d\d?:\d\d:\d\d)${CLOCK}`);
const EPOCH = /1\d{9}(?:\d{3}){0,3}(?:\.\d+)?(?![\w.])/y;

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** After a colon stands a count of milliseconds, which may lack its leading zeros. */
const fractionOf = (text: string | undefined): string | undefined =>
  text?.[0] === ':' ? text.slice(1).padStart(3, '0') : text?.slice(1);

/** The six groups of the clock follow the three of the date. */
function stampOf(part: RegExpExecArray, date: TimePieces, clock: Clock): Stamp | null {
  const { Y, m, b, d } = date;
  const pieces = {
    Y,
    m,
    b,
    d,
    H: part[4],
    M: part[5],
    S: part[6],
    f: fractionOf(part[7]),
    p: part[8],
    z: part[9],
  };
  const stamp = instantOf(pieces, clock) as Stamp | null;
  if (stamp) stamp.end = part.index + part[0].length;
  return stamp;
}

/** A date that does not fit the file's order is still a date: it is noted, and the file then learns better. */
function numericStamp(part: RegExpExecArray, clock: Clock, wanted: DateOrder): Stamp | null {
  const date = [part[1], part[2], part[3]].join(part[0][part[1].length]);
  for (const order of [wanted, ...DATE_ORDERS]) {
    const pieces = datePieces(date, order);
    const stamp = pieces && stampOf(part, pieces, clock);
    if (stamp) return Object.assign(stamp, { numericDate: date });
  }
  return null;
}

function yearlessStamp(part: RegExpExecArray, clock: Clock, order: DateOrder): Stamp | null {
  const [one, other] = [
    { m: part[2], d: part[3] },
    { m: part[3], d: part[2] },
  ];
  // Without a mark between them it is glog's, which has the month first.
  if (/^\d{4}/.test(part[0])) return stampOf(part, one, clock);
  const stamp =
    stampOf(part, order === 'dmy' ? other : one, clock) ??
    stampOf(part, order === 'dmy' ? one : other, clock);
  return stamp && Object.assign(stamp, { numericDate: part[0].slice(0, 5) });
}

/** The date and time that begin at `at`, in any common spelling. */
export function stampAt(
  text: string,
  at: number,
  clock: Clock,
  order = clock.dateOrder ?? 'mdy',
): Stamp | null {
  const first = text.charCodeAt(at);
  let part;
  if (first >= 48 && first <= 57) {
    if ((part = matchAt(YEAR_FIRST, text, at) ?? matchAt(PACKED, text, at)))
      return stampOf(part, { Y: part[1], m: part[2], d: part[3] }, clock);
    if ((part = matchAt(NUMERIC, text, at))) return numericStamp(part, clock, order);
    if ((part = matchAt(YEAR_AND_NAME, text, at)))
      return stampOf(part, { Y: part[1], b: part[2], d: part[3] }, clock);
    if ((part = matchAt(YEARLESS, text, at))) return yearlessStamp(part, clock, order);
  } else if ((part = matchAt(MONTH_FIRST, text, at))) {
    return stampOf(part, { Y: part[3] ?? part[10], b: part[1], d: part[2] }, clock);
  }
  if ((part = matchAt(DAY_AND_NAME, text, at)))
    return stampOf(part, { Y: part[10], b: part[3], d: part[2] }, clock);
  part = matchAt(DAY_FIRST, text, at);
  return part && stampOf(part, { Y: part[3], b: part[2], d: part[1] }, clock);
}

const CLOCK_ANYWHERE = /\d:\d\d?:\d|\d[ T]\d\d?:\d\d|\d[-_ T]\d\d\.\d\d\.\d\d|(?<![\w.])20\d{6}T\d{6}/g;
const LONGEST_DATE = 40;
const MAX_CLOCKS = 4;
/** In the middle of a line, these begin with a number that belongs to something else. */
const FALSE_START = /^(?:\d{4} \d\d:|\d{6} (?!\d\d:)|\d\d? \p{L}+ +\d\d? \d\d?:|\d{4} \p{L})/u;

/** The first timestamp anywhere in a line. One that is part of a name, such as `app.2026-03-01_10:00`, is none. */
export function findStamp(line: string, clock: Clock): (Stamp & { start: number }) | null {
  CLOCK_ANYWHERE.lastIndex = 0;
  for (let tries = 0, from = 0, part; tries < MAX_CLOCKS && (part = CLOCK_ANYWHERE.exec(line)); tries++) {
    for (let start = Math.max(from, part.index - LONGEST_DATE); start <= part.index; start++) {
      if (/[\p{L}\d._/]/u.test(line[start - 1] ?? '') || !/[\p{L}\d]/u.test(line[start])) continue;
      if (line[start - 1] === '-' && /\d\d-/.test(line.slice(start - 3, start)) && line[start + 2] === '-')
        continue;
      const stamp = stampAt(line, start, clock);
      if (stamp && !(start > 0 && FALSE_START.test(line.slice(start, stamp.end))))
        return Object.assign(stamp, { start });
    }
    from = part.index + 1;
  }
  return null;
}

/** A time of day with no date. */
export function clockAt(text: string, at: number, clock: Clock): Stamp | null {
  const part = matchAt(CLOCK_ONLY, text, at);
  return part && stampOf(part, {}, clock);
}

/** A count since 1970, whose length tells its unit: 9 or 10 digits are seconds, 12 or 13 ms, and so on to ns. */
export function epochMillis(text: string): number | null {
  const part = /^([1-9]\d{8,18})(?:\.(\d+))?$/.exec(text);
  if (!part || part[1].length % 3 === 2) return null;
  const digits = part[1].length % 3 === 0 ? 12 : 13;
  return Number((part[1] + (part[2] ?? '')).padEnd(digits, '0').slice(0, digits));
}

/** A count since 1970 that falls between 2001 and 2033. */
export function epochAt(text: string, at: number): Stamp | null {
  const digits = matchAt(EPOCH, text, at)?.[0] ?? '';
  const time = epochMillis(digits);
  return time === null ? null : { time, offset: null, end: at + digits.length };
}

/**
 * The two spellings that servers write, each a whole value, with the piece that each group holds.
 * The kernel reads them too, and Spark is given these patterns.
 */
export const SERVER_SPELLINGS = {
  /** `2026-03-01T10:00:00.123+01:00` and its near spellings. */
  'iso-time': [
    raw`(\d{4})-(\d\d)-(\d\d)[Tt ](\d\d):(\d\d):(\d\d)(?:[.,](\d+))? ?([Zz]|${OFFSET})?`,
    'YmdHMSfz',
  ],
  /** `01/Mar/2026:10:00:00 +0100`; the offset may be absent, and there may be a fraction. */
  'clf-time': [
    raw`(\d\d?)/([A-Za-z]{3})/(\d{4}):(\d\d):(\d\d):(\d\d)(?:\.(\d+))?(?: ([+-](?:[01]\d|2[0-3]):?[0-5]\d))?`,
    'dbYHMSfz',
  ],
} as const;

const ISO_TIME = new RegExp(`^${SERVER_SPELLINGS['iso-time'][0]}$`);
const CLF_TIME = new RegExp(`^${SERVER_SPELLINGS['clf-time'][0]}$`);

export function isoTime(text: string, zone: Zone): Instant | null {
  const [, Y, m, d, H, M, S, f, z] = ISO_TIME.exec(text) ?? [];
  return Y ? instantOf({ Y, m, b: undefined, d, H, M, S, f, p: undefined, z }, { zone, modified: 0 }) : null;
}

export function clfTime(text: string, zone: Zone): Instant | null {
  const [, d, b, Y, H, M, S, f, z] = CLF_TIME.exec(text) ?? [];
  return Y ? instantOf({ Y, m: undefined, b, d, H, M, S, f, p: undefined, z }, { zone, modified: 0 }) : null;
}

/** A value that is nothing but a timestamp, in any spelling. */
export function anyTime(text: string, clock: Clock): Instant | null {
  const iso = isoTime(text, clock.zone);
  if (iso) return iso;
  // .NET writes `/Date(1772359200000)/`.
  const time = epochMillis(text[0] === '/' ? (/^\/Date\((\d+)/.exec(text)?.[1] ?? '') : text);
  if (time !== null) return { time, offset: null };
  const bare = text[0] === '[' && text.endsWith(']') ? text.slice(1, -1) : text.trim();
  const stamp = stampAt(bare, 0, clock);
  // Go and JavaScript name the zone again after its offset.
  return stamp && (stamp.end === bare.length || (stamp.offset !== null && bare[stamp.end] === ' '))
    ? stamp
    : null;
}

/** Milliseconds since midnight, for W3C's `10:00:00.5`; null if the text is no such clock. */
export function timeOfDay(text: string): number | null {
  const part = /^([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d|60)(?:\.(\d+))?)?$/.exec(text);
  return part && ((+part[1] * 60 + +part[2]) * 60 + +(part[3] ?? 0)) * 1000 + fractionMillis(part[4]);
}

/** The ISO spelling of a spreadsheet's count of days, such as `46082.4167`; null for other text. */
export function spreadsheetTime(text: string): string | null {
  if (!/^[3-6]\d{4}[.,]\d+$/.test(text)) return null;
  return new Date(Date.UTC(1899, 11, 30) + Math.round(+text.replace(',', '.') * DAY))
    .toISOString()
    .slice(0, -1);
}

/** Whether a value is a date, or a time of day, and no more. A record may hold the two apart. */
export const isDateAlone = (text: string): boolean => /^\d{1,4}([-/.])\d\d?\1\d{1,4}$/.test(text);
export const isClockAlone = (text: string): boolean => /^\d\d?:\d\d:\d\d(?:[.,]\d+)?(?: [AP]M)?$/.test(text);
