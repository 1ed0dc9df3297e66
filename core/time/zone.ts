import { SluiceError } from '../api/errors';

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export const TIME_UNITS = ['minute', 'hour', 'day'] as const;
export type TimeUnit = (typeof TIME_UNITS)[number];
export const isTimeUnit = (name: string): name is TimeUnit =>
  (TIME_UNITS as readonly string[]).includes(name);
export const UNIT_MILLIS: Record<TimeUnit, number> = { minute: MINUTE, hour: HOUR, day: DAY };

/** A "wall" time is what a clock in the zone shows, counted in milliseconds as if that were UTC. */
export interface Zone {
  /** Milliseconds ahead of UTC at an instant. */
  offsetAt(instant: number): number;
  /** A wall time that occurs twice gives the first; one that is skipped moves forward. */
  toInstant(wall: number): number;
}

const zones = new Map<string, Zone>();

/** Takes `UTC`, `local`, an offset such as `+02:00`, or an IANA name. */
export function zoneNamed(name: string): Zone {
  let zone = zones.get(name);
  if (!zone) {
    const offset = parseOffset(name);
    zone =
      offset === null ? regionZone(name) : { offsetAt: () => offset, toInstant: (wall) => wall - offset };
    zones.set(name, zone);
  }
  return zone;
}

/** Milliseconds ahead of UTC for `Z`, `UTC`, `+02`, `-0430` or `GMT+2:00`; otherwise null. */
export function parseOffset(text: string): number | null {
  if (/^(?:z|utc|gmt)$/i.test(text)) return 0;
  const match = /^(?:utc|gmt)?([+-])(\d{1,2})(?::?([0-5]\d))?$/i.exec(text);
  if (!match || Number(match[2]) > 23) return null;
  const size = Number(match[2]) * HOUR + Number(match[3] ?? 0) * MINUTE;
  return match[1] === '-' ? 0 - size : size;
}

export function offsetName(offset: number): string {
  if (offset === 0) return 'UTC';
  return (offset < 0 ? '-' : '+') + new Date(Math.abs(offset)).toISOString().slice(11, 16);
}

function regionZone(name: string): Zone {
  let clock: Intl.DateTimeFormat;
  try {
    const timeZone = name === 'local' ? undefined : name;
    clock = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    throw new SluiceError(
      'usage',
      `"${name}" is not a time zone. Use UTC, local, +02:00 or a name like Europe/Paris.`,
    );
  }
  // Intl is slow, and clocks change only on a quarter of an hour.
  const offsets = new Map<number, number>();
  const offsetAt = (instant: number): number => {
    const quarter = Math.floor(instant / (15 * MINUTE));
    let offset = offsets.get(quarter);
    if (offset === undefined) {
      offset = parseOffset(/GMT(?:[+-]\d\d:\d\d)?/.exec(clock.format(instant))?.[0] ?? '') ?? 0;
      offsets.set(quarter, offset);
    }
    return offset;
  };
  const toInstant = (wall: number): number => {
    const before = offsetAt(wall - DAY);
    if (offsetAt(wall - before) === before) return wall - before;
    const after = offsetAt(wall + DAY);
    return offsetAt(wall - after) === after ? wall - after : wall - before;
  };
  return { offsetAt, toInstant };
}

/** The wall time of a calendar date and clock reading, or NaN if there is none. Months count from 1. */
export function wallTime(
  year: number,
  month: number,
  day: number,
  hour = 0,
  minute = 0,
  second = 0,
  milli = 0,
): number {
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = month === 2 ? (leap ? 29 : 28) : 30 + ((month + (month >> 3)) & 1);
  const valid = year >= 1000 && month >= 1 && month <= 12 && day >= 1 && day <= days;
  // A leap second is written as :60.
  if (!valid || hour > 23 || minute > 59 || second > 60) return NaN;
  return Date.UTC(year, month - 1, day, hour, minute, second, milli);
}

/** The instant at which the minute, hour or day that holds `instant` begins in the zone. */
export function startOf(unit: TimeUnit, instant: number, zone: Zone): number {
  const offset = zone.offsetAt(instant);
  const wall = Math.floor((instant + offset) / UNIT_MILLIS[unit]) * UNIT_MILLIS[unit];
  return unit === 'day' ? zone.toInstant(wall) : wall - offset;
}

/** The end of the minute, hour or day that begins at `start`. A day on which clocks change is not 24 hours long. */
export const endOf = (unit: TimeUnit, start: number, zone: Zone): number =>
  unit === 'day' ? startOf('day', start + DAY + 3 * HOUR, zone) : start + UNIT_MILLIS[unit];

/** `2026-03-01T10:00:00.000`, as a clock in the zone shows it. */
export const wallText = (instant: number, zone: Zone): string =>
  new Date(instant + zone.offsetAt(instant)).toISOString().slice(0, -1);

/** Hours ahead of UTC. Null where an abbreviation means several zones: the log's zone then applies. */
// prettier-ignore
export const ZONE_HOURS: Record<string, number | null> = {
  EST: -5, EDT: -4, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7, AKST: -9, AKDT: -8, HST: -10, BRT: -3,
  WET: 0, WEST: 1, BST: 1, CET: 1, CEST: 2, EET: 2, EEST: 3, MSK: 3, SAST: 2, SGT: 8, HKT: 8, AWST: 8,
  JST: 9, KST: 9, ACST: 9.5, ACDT: 10.5, AEST: 10, AEDT: 11, NZST: 12, NZDT: 13, CST: null, IST: null,
};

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

/** The second instant of a wall time that occurs twice, as clocks go back; otherwise its only one. */
export function laterInstant(wall: number, zone: Zone): number {
  const after = zone.offsetAt(wall + DAY);
  return zone.offsetAt(wall - after) === after ? wall - after : zone.toInstant(wall);
}
