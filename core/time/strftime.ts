// Times that the user describes: a format file's `timeFormat`, and Apache's `%{...}t`.
import { SluiceError } from '../api/errors';
import { MONTH_WORD } from './months';
import { instantOf } from './pieces';
import type { Clock, Instant, TimePieces } from './pieces';

const NUMBER = ' ?\\d\\d?';
const NAME = '[A-Za-z]{3,9}';
const ZONE_DIGITS = '[+-]\\d\\d?(?::?\\d\\d)?';
const ZONE = `[A-Za-z]+(?:/[\\w+-]+){0,2}(?:${ZONE_DIGITS})?|${ZONE_DIGITS}`;

/** Letters, how they are spelt, and the piece of a time that they give, if any. */
const TABLE: [letters: string, pattern: string, piece?: keyof TimePieces][] = [
  ['Y', '\\d{4}', 'Y'],
  ['y', '\\d\\d', 'y'],
  ['m', NUMBER, 'm'],
  ['bBh', `${MONTH_WORD}?`, 'b'],
  ['de', NUMBER, 'd'],
  ['Hk', NUMBER, 'H'],
  ['Il', NUMBER, 'I'],
  ['pP', '[AaPp][Mm]', 'p'],
  ['M', NUMBER, 'M'],
  ['S', NUMBER, 'S'],
  ['fL', '\\d{1,9}', 'f'],
  ['zZ', ZONE, 'z'],
  ['s', '\\d{1,10}', 's'],
  ['aA', NAME],
  ['UVWCg', NUMBER],
  ['G', '\\d{4}'],
  ['j', '\\d{3}'],
  ['uw', '\\d'],
];

export const STRFTIME: ReadonlyMap<string, { pattern: string; piece?: keyof TimePieces }> = new Map(
  TABLE.flatMap(([letters, pattern, piece]) =>
    [...letters].map((letter) => [letter, { pattern, piece }] as const),
  ),
);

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

/** A strftime format as a regular expression, with the piece that each group holds. */
export function timePattern(format: string): { source: string; pieces: (keyof TimePieces)[] } {
  const pieces: (keyof TimePieces)[] = [];
  const source = expandStrftime(format).replace(/%(.?)|[^\w]/gs, (text, letter: string | undefined) => {
    if (letter === undefined || letter === '%') return text === ' ' ? ' {1,3}' : `\\${text[0]}`;
    const directive = STRFTIME.get(letter);
    if (!directive) {
      const known = [...STRFTIME.keys(), ...Object.keys(SHORTHANDS), '%'].map((name) => `%${name}`);
      throw new SluiceError('usage', `"timeFormat" has ${text}, which is none of ${known.join(' ')}.`);
    }
    if (!directive.piece) return `(?:${directive.pattern})`;
    pieces.push(directive.piece);
    return `(${directive.pattern})`;
  });
  if (pieces.length === 0)
    throw new SluiceError('usage', `"timeFormat" must be a strftime pattern, such as "%Y-%m-%d %H:%M:%S".`);
  if (format.includes('%j') && !pieces.includes('d'))
    throw new SluiceError('usage', `"timeFormat" has %j, and a day of the year cannot stand for %m and %d.`);
  return { source, pieces };
}

export function timeReader(format: string): (text: string, clock: Clock) => Instant | null {
  const { source, pieces } = timePattern(format);
  const pattern = new RegExp(`^${source}$`);
  return (text, clock) => {
    const match = pattern.exec(text);
    return match && instantOf(Object.fromEntries(pieces.map((piece, at) => [piece, match[at + 1]])), clock);
  };
}
