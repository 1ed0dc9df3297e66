import type { TimeRange } from '../api/queries';
import { fractionMillis } from './pieces';
import { DAY, HOUR, MINUTE, parseOffset, wallTime, zoneNamed } from './zone';

/** As typed in a filter: it may end after any piece. */
const TIME = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d?)(?::(\d\d)(?::(\d\d)(?:[.,](\d+))?)?)?)? ?(\S+)?$/i;

/** The day, hour, minute, second or millisecond that a time names; null if it is none. */
export function parseTimeSpan(text: string, displayZone: string): TimeRange | null {
  const match = TIME.exec(text);
  if (!match) return null;
  const [, year, month, day, hour, minute, second, fraction, offset] = match;
  if (offset && parseOffset(offset) === null) return null;
  const milli = fractionMillis(fraction);
  const wall = wallTime(+year, +month, +day, +(hour ?? 0), +(minute ?? 0), +(second ?? 0), milli);
  if (Number.isNaN(wall)) return null;
  const zone = zoneNamed(offset ?? displayZone);
  const from = zone.toInstant(wall);
  if (!hour) return { from, to: zone.toInstant(wall + DAY) };
  return { from, to: from + (fraction ? 1 : second ? 1000 : minute ? MINUTE : HOUR) };
}
