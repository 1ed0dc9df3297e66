// From the pieces of a timestamp to its instant. Every spelling of a time ends here.
import type { DateOrder } from './date-order';
import { monthOf } from './months';
import { DAY, HOUR, offsetNamed, wallTime } from './zone';
import type { Zone } from './zone';

/** What a timestamp may leave out. */
export interface Clock {
  /** The zone of timestamps that name none. */
  zone: Zone;
  /** When the file was last written. It dates timestamps that have no year. */
  modified: number;
  dateOrder?: DateOrder;
  /** How many times the year turns between this row and the file's end, beyond what `modified` tells. */
  period?: { yearsBack: number };
}

export interface Instant {
  time: number;
  /** How far the named zone was ahead of UTC, if one was named. */
  offset: number | null;
  /** What had to be assumed, if more than the zone of a time that names none. */
  lacks?: 'yearless' | 'dateless' | 'zone';
  /** The date, if it is spelt with numbers in an order that it does not tell. */
  numericDate?: string;
}

/** The text of each piece, under strftime's letter. `f` is the fraction of a second, and `s` a count of seconds. */
export type TimePieces = Partial<
  Record<'Y' | 'y' | 'm' | 'b' | 'd' | 'H' | 'I' | 'p' | 'M' | 'S' | 'f' | 'z' | 's', string>
>;

/** Digits past the millisecond are dropped, not rounded. */
export const fractionMillis = (digits: string | undefined): number =>
  digits ? Number(digits.padEnd(3, '0').slice(0, 3)) : 0;

export const fullYear = (digits: string): number =>
  digits.length > 2 ? +digits : +digits + (+digits < 69 ? 2000 : 1900);

const hourOfDay = (hour: number, half: string | undefined): number =>
  half && hour <= 12 ? (hour % 12) + (half[0].toLowerCase() === 'p' ? 12 : 0) : hour;

/** The end of the file last asked about, since dates are slow to make. */
let end = { modified: NaN, yearsBack: 0, latest: 0, limit: 0 };

/** The wall time in the latest year that is not more than a day after the file was last written. */
function inLatestYear(wallIn: (year: number) => number, { modified, period }: Clock): number {
  const yearsBack = period?.yearsBack ?? 0;
  if (end.modified !== modified || end.yearsBack !== yearsBack) {
    const date = new Date(modified + DAY);
    const latest = date.getUTCFullYear() - yearsBack;
    end = { modified, yearsBack, latest, limit: date.setUTCFullYear(latest) };
  }
  const { limit, latest } = end;
  // The 29th of February can be eight years back.
  for (let year = latest; year >= latest - 8; year--) {
    const wall = wallIn(year);
    if (wall <= limit) return wall;
  }
  return NaN;
}

/** The wall time of a clock reading in the 24 hours up to when the file was last written. */
function onLatestDay(sinceMidnight: number, { modified, zone }: Clock): number {
  const limit = modified + zone.offsetAt(modified) + HOUR;
  return Math.floor((limit - sinceMidnight) / DAY) * DAY + sinceMidnight;
}

/** Null if there is no such date or time. */
export function instantOf(piece: TimePieces, clock: Clock): Instant | null {
  const millis = fractionMillis(piece.f);
  if (piece.s) return { time: +piece.s * 1000 + millis, offset: null };
  const year = piece.Y ?? piece.y;
  const month = piece.b ? monthOf(piece.b) : +(piece.m ?? 1);
  const hour = hourOfDay(+(piece.H ?? piece.I ?? 0), piece.p);
  const wallIn = (inYear: number): number =>
    wallTime(inYear, month, +(piece.d ?? 1), hour, +(piece.M ?? 0), +(piece.S ?? 0), millis);
  let wall: number;
  if (year) wall = wallIn(fullYear(year));
  else wall = piece.d ? inLatestYear(wallIn, clock) : onLatestDay(wallIn(1970), clock);
  if (Number.isNaN(wall)) return null;
  const offset = piece.z ? offsetNamed(piece.z, wall) : null;
  const time = offset === null ? clock.zone.toInstant(wall) : wall - offset;
  if (!year) return { time, offset, lacks: piece.d ? 'yearless' : 'dateless' };
  return piece.z && offset === null ? { time, offset, lacks: 'zone' } : { time, offset };
}
