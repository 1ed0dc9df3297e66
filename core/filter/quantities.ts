import type { TimeRange } from '../api/queries';
import type { FieldType } from '../fields/fields';
import { DAY, HOUR, MINUTE, parseOffset, wallTime, zoneNamed } from '../time/zone';

const UNITS: Partial<Record<FieldType, Record<string, number>>> = {
  duration: { ns: 1e-6, us: 1e-3, µs: 1e-3, ms: 1, s: 1000, m: MINUTE, min: MINUTE, h: HOUR },
  bytes: {
    ...{ b: 1, k: 1e3, kb: 1e3, m: 1e6, mb: 1e6, g: 1e9, gb: 1e9, tb: 1e12 },
    ...{ kib: 2 ** 10, mib: 2 ** 20, gib: 2 ** 30, tib: 2 ** 40 },
  },
};

/** A number with an optional unit, in milliseconds or bytes; null if it is none. */
export function parseQuantity(text: string, type: FieldType): number | null {
  const match = /^(-?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,2})?)([a-zµ]*)$/.exec(text.toLowerCase());
  if (!match) return null;
  if (!match[2]) return Number(match[1]);
  const unit = UNITS[type]?.[match[2]];
  // Rounded so that 1.1s is 1100 and not 1100.0000000000002.
  return typeof unit === 'number' ? Number((Number(match[1]) * unit).toPrecision(15)) : null;
}

const TIME = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d?)(?::(\d\d)(?::(\d\d)(?:[.,](\d+))?)?)?)? ?(\S+)?$/i;

/** The day, hour, minute, second or millisecond that a time names; null if it is none. */
export function parseTimeSpan(text: string, displayZone: string): TimeRange | null {
  const match = TIME.exec(text);
  if (!match) return null;
  const [, year, month, day, hour, minute, second, fraction, offset] = match;
  if (offset && parseOffset(offset) === null) return null;
  const milli = Number((fraction ?? '').padEnd(3, '0').slice(0, 3));
  const wall = wallTime(+year, +month, +day, +(hour ?? 0), +(minute ?? 0), +(second ?? 0), milli);
  if (Number.isNaN(wall)) return null;
  const zone = zoneNamed(offset ?? displayZone);
  const from = zone.toInstant(wall);
  if (!hour) return { from, to: zone.toInstant(wall + DAY) };
  return { from, to: from + (fraction ? 1 : second ? 1000 : minute ? MINUTE : HOUR) };
}
