// Which words of free text could change how its line is read, and so cannot stand for one another in a template.
import { METHODS, STATUS_NAMES } from '../../core/fields/statuses';
import { durationOf, UNIT_WORDS } from '../../core/time/durations';
import { monthOf } from '../../core/time/months';
import { stampAt } from '../../core/time/spellings';
import { zoneNamed } from '../../core/time/zone';
import { isLabel } from '../learn/layout';
import { bearsOnDuration } from '../learn/parts';
import { GREP_PREFIX, LABEL_WORDS, mayHoldEntry, SIGNS } from '../learn/signs';
import { tokenize } from '../learn/tokens';
import type { TokenType } from '../learn/tokens';
import type { Test } from '../template';
import { isAddressList } from '../web/addresses';

const REASONS = new Set(Object.values(STATUS_NAMES).map((name = '') => name.split(' ')[0]));
const CLOCK = { zone: zoneNamed('UTC'), modified: 0 };

const isLonger = (stamp: string, more: string): boolean =>
  stampAt(stamp + more, 0, CLOCK)?.end !== stamp.length;
const DATED = '2026-01-01 10:00:00';

/** A zone, a half of the day or a year, or what a collector writes behind its own time. */
export const goesOnFromTime = (text: string, isYearless: boolean): boolean =>
  /^(?:[+-]\d|[AaPp]\.$|\d{4}-|std(?:out|err)\b)/.test(text) ||
  isLonger(isYearless ? 'Jan 1 10:00:00' : DATED, ` ${text}`);

/** For each place in a line, the words that matter there. */
const TELLS = {
  'before a value': (text: string): boolean => {
    const word = text.toLowerCase().replace(/:$/, '');
    return isLabel(word) || LABEL_WORDS.includes(word);
  },
  'after a number': (text: string): boolean => {
    const word = /^\p{L}*/u.exec(text)?.[0] ?? '';
    return UNIT_WORDS.has(word) || REASONS.has(word) || /^(?:B|[Bb]ytes|in)$/.test(word);
  },
  'before a duration': bearsOnDuration,
  'near a time': (text: string): boolean =>
    text
      .split(/[^\p{L}]+/u)
      .some((word) => monthOf(word) > 0 || /^(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)/.test(word)) ||
    /\b(?:at|since|until|on|from|to|before|after|um|om|kl|de)\W?$/i.test(text) ||
    /(?<![\w./-])\d{10}|^\d{6}/.test(text),
  'near a clock': (text: string): boolean => /\d/.test(text),
  'after a time': (text: string): boolean => goesOnFromTime(text, false),
  'after a yearless time': (text: string): boolean =>
    /^\d{4}(?![\w.-])/.test(text) || goesOnFromTime(text, true),
  'after a time and a comma': (text: string): boolean => isLonger(DATED, `,${text}`),
  /** It may begin a stack trace, a crash, or what grep writes. */
  first: (text: string): boolean =>
    /Exception|Error\b|\.rb:|^(?:#|\d{6}|\d+:[MCSX]$|[DIWEFA]\d|Caused|Traceback|Stack|goroutine|panic|Unhandled|Uncaught|thread|terminate|Segmentation)/.test(
      text,
    ) || GREP_PREFIX.test(text),
  'where a level is sought': (text: string): boolean => SIGNS.level.test(`${text}] ${text} `),
  'before a level': (text: string): boolean => !/\d/.test(text),
  'where a status is sought': (text: string): boolean => /(?<![\w./=])\d{3}(?![\w./])/.test(text),
  'among pairs': (text: string): boolean =>
    METHODS.includes(text.toUpperCase()) || isAddressList(text) || durationOf(text, 'ms') !== undefined,
  'where a time is sought': (text: string): boolean => /\d:\d/.test(text) || SIGNS.count.test(text),
};
export type Place = keyof typeof TELLS;

/** How a token stands in its line: alone, with a mark that ends a sentence or a label, or as a phrase in quotes. */
export type Wrapping = '' | '.' | ':' | '"';

/** Takes the texts that are `count` tokens of this type, and that tell nothing in these places. */
export function likeTokens(
  type: TokenType,
  count: number,
  wrapping: Wrapping,
  places: readonly Place[],
): Test {
  const passes = (text: string): boolean => {
    const tokens = tokenize(wrapping === '"' ? `"${text}"` : text);
    const isAlike = tokens.length === count && tokens.every((token) => token.type === type);
    const isWhole = tokens.map((token) => token.text).join(':') + wrapping.replace('"', '') === text;
    // A target has its own pairs, which are none of the line's.
    const showsMore = mayHoldEntry(` ${type === 'target' ? text.replaceAll('=', '/') : text}`);
    const tells = (place: Place): boolean =>
      TELLS[place](text) || (count > 1 && tokens.some((token) => TELLS[place](token.text)));
    return isAlike && isWhole && !showsMore && !/[~^]/.test(text) && !places.some(tells);
  };
  return { name: `${count} ${type}${wrapping} ${places}`, passes, anyDigits: true };
}
