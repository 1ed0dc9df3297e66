// Times that Apache writes piece by piece, as in `%{%d/%b/%Y %T}t.%{msec_frac}t %{%z}t`.
import { parseOffset, wallTime } from '../../core/time/zone';
import type { Zone } from '../../core/time/zone';
import type { Entry } from '../entry';
import { epochMillis, fractionMillis, monthOf, setWallTime } from '../values';

/** By strftime's letter; `f` is the fraction of a second. */
export type TimePieces = Record<string, string | undefined>;

const TWO_DIGITS = /[ \d]?\d/y;
const WORD = /[A-Za-z]+/y;

export const TIME_PIECES: ReadonlyMap<string, RegExp> = new Map([
  ...[...'demyHIklMSUVWCg'].map((letter): [string, RegExp] => [letter, TWO_DIGITS]),
  ...[...'aAbBhpP'].map((letter): [string, RegExp] => [letter, WORD]),
  ['Y', /\d{4}/y],
  ['G', /\d{4}/y],
  ['j', /\d{3}/y],
  ['u', /\d/y],
  ['w', /\d/y],
  ['s', /\d{9,10}/y],
  ['z', /[+-]\d\d:?\d\d/y],
  ['Z', /[A-Za-z]+|[+-]\d+/y],
]);

const SHORTHANDS: Record<string, string> = {
  F: '%Y-%m-%d',
  T: '%H:%M:%S',
  X: '%H:%M:%S',
  R: '%H:%M',
  D: '%m/%d/%y',
  x: '%m/%d/%y',
  r: '%I:%M:%S %p',
  c: '%a %b %e %H:%M:%S %Y',
  t: '\t',
};

/** Spells out `%F` and its like, and drops padding flags. */
export const expandStrftime = (format: string): string =>
  format.replace(/%[-_0^EO]?(.)/g, (_, letter: string) => SHORTHANDS[letter] ?? `%${letter}`);

/** Whether these letters are enough to tell an instant. */
export const tellsTime = (letters: string): boolean =>
  letters.includes('s') || [/[Yy]/, /[mbBh]/, /[de]/].every((needed) => needed.test(letters));

export function setTimeFromPieces(entry: Entry, piece: TimePieces, zone: Zone): boolean {
  if (piece.s) {
    entry.time = epochMillis(`${piece.s}.${piece.f ?? 0}`);
    return entry.time !== null;
  }
  const year = piece.Y ? Number(piece.Y) : Number(piece.y) + (Number(piece.y) < 69 ? 2000 : 1900);
  const month = piece.m ? Number(piece.m) : monthOf(piece.b ?? piece.B ?? piece.h ?? '');
  const afternoon = /^p/i.test(piece.p ?? piece.P ?? '') ? 12 : 0;
  const hour = Number(piece.H ?? piece.k ?? (Number(piece.I ?? piece.l ?? 0) % 12) + afternoon);
  const [day, minute, second] = [piece.d ?? piece.e, piece.M ?? 0, piece.S ?? 0].map(Number);
  const wall = wallTime(year, month, day, hour, minute, second, fractionMillis(piece.f));
  return setWallTime(entry, wall, parseOffset(piece.z ?? piece.Z ?? ''), zone);
}
