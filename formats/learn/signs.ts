// Quick tests of whether text is worth a closer look.
import { LEVEL_WORDS } from '../../core/fields/levels';
import { METHODS } from '../../core/fields/statuses';
import { extraName } from '../entry';
import type { Entry } from '../entry';
import { isPlainKey, keysIn } from './plain-keys';

export const HAS_METHOD = new RegExp(`(?<![\\w/])(?:${METHODS.join('|')})(?![\\w/])`);

/** The words that say outright that the number after them is a duration, or a status. */
export const DURATION_WORDS = 'took takes duration elapsed latency cost spent taken time runtime total'.split(
  ' ',
);
export const STATUS_WORDS = 'completed responded response status sent'.split(' ');
export const LABEL_WORDS = [...DURATION_WORDS, ...STATUS_WORDS, 'in'];
/** In capitals, these show a level although they name none. */
export const LOUD_WORDS = ['PHP'];

const inAnyCase = (word: string): string =>
  word.replace(/[a-z]/g, (small) => `[${small}${small.toUpperCase()}]`);

export const SAYS_OUTRIGHT = new RegExp(
  `\\b(?:${LABEL_WORDS.map(inAnyCase).join('|')})[:= "']{1,9}\\d|\\bHTTP/`,
);

const BESIDES_PAIRS = new RegExp(`\\{"|^\\{|${HAS_METHOD.source}|${SAYS_OUTRIGHT.source}`);

const LEVEL_NAMES = [...LEVEL_WORDS.keys()].filter((word) => /^[a-z]+$/.test(word));

/**
 * Readers look no closer at text that lacks a sign, so a template can promise how it reads. The kernel finds
 * exactly the same ones (assembly/signs.ts), so a change here must be made there too.
 */
export const SIGNS = {
  /** Of pairs, an object, a request, a duration or a status. */
  more: new RegExp(`[\\w.@-]=|${BESIDES_PAIRS.source}`),
  /** The same, but for pairs whose keys are plain. The kernel also asks that their columns are known already. */
  'more than columns': {
    test: (text: string): boolean => BESIDES_PAIRS.test(text) || !keysIn(text).every(isPlainKey),
  },
  time: /\d:\d\d?:|[ T]\d\d?:\d\d|\d[-_ T]\d\d\.\d\d\.\d\d|\dT\d{6}/,
  /** Of a level that stands out by its capitals or by punctuation. */
  level: new RegExp(
    `(?<![A-Za-z])(?:(?:${[...LEVEL_NAMES, ...LOUD_WORDS].join('|').toUpperCase()})(?![A-Za-z])|` +
      `(?:${LEVEL_NAMES.map(inAnyCase).join('|')})(?::| {0,6}(?:[\\]>)|\\t]|- )))|%[A-Z_\\d]{2,30}-\\d`,
  ),
  /** Of anything that could name a level. */
  mark: /[:[]|[A-Z]{3}/,
  /** Of a time in digits alone. */
  count: /(?<![\w/-])\d{8}(?:\d*(?![\w-])|[T_-]\d{6})/,
};
export type Sign = keyof typeof SIGNS;

export const shows = (text: string, signs: readonly Sign[]): boolean =>
  signs.some((sign) => SIGNS[sign].test(text));

/** Whether a template may promise that this text, which `entry` was read from, is of the kind that lacks these signs. */
export const lacksSigns = (text: string, signs: readonly Sign[], entry: Entry): boolean =>
  !shows(text, signs) &&
  keysIn(text).every((key) => !signs.includes('more than columns') || entry.extra.has(extraName(key)));

/** What is looked for in the text of an entry that has neither a level nor a status. */
export const BARE_SIGNS: Sign[] = ['mark', 'count'];

/** Whether text may be, or hold, an entry of another format. */
export const mayHoldEntry = (text: string): boolean => SIGNS.more.test(text) || SIGNS.time.test(text);

/** Indented, or a line of a stack trace that is not. */
export const TRACE =
  /^(?:\s|#\d+ |Caused by|Traceback |Stack ?trace|\[stacktrace|goroutine |[\w.$\\]{0,200}(?:Exception|Error)\b)/;

/** What runtimes write as a program dies. */
const CRASH =
  /^(?:panic: |fatal error: |Exception in thread |Unhandled [Ee]xception|Uncaught |thread '.{1,80}' (?:\(\d+\) )?panicked|terminate called |Segmentation fault|(?:PHP )?Fatal (?:Python )?error:|FATAL ERROR: |# A fatal error has been detected|\S{1,200}\.rb:\d+:in .*\(\S+Error\)$)/;
/** These also follow an entry that reports them. */
const THROWN =
  /^(?:Traceback \(most recent call last\)|(?:[A-Z][A-Za-z]{0,60})?Error(?: \[\w+\])?: |(?:ERROR|FATAL|error|fatal): )/;

export const crashOf = (line: string): 'crash' | 'thrown' | null =>
  CRASH.test(line) ? 'crash' : THROWN.test(line) ? 'thrown' : null;

const LOOKS_TIMED = /^\S[^']{0,60}?(?<![\d:])\d\d?:\d\d:\d\d(?![\d:]*[a-f:])/;
const LOOKS_FAILED =
  /(?<![\w/.=-])(?:ERROR|FATAL|SEVERE|CRITICAL)(?![\w/]| ?=|[.-]\w)|^ *Level ?: *(?:Error|Critical)\b/;
const LOOKS_REQUESTED = new RegExp(`${HAS_METHOD.source}\\W{1,4}(?:/|https?:)`);

/** What a line that was not read seems to be, as the end of "they look like". */
export function looksLike(line: string): 'requests' | 'errors' | 'entries with a time' | null {
  const start = line.slice(0, 2000);
  if (LOOKS_REQUESTED.test(start)) return 'requests';
  return LOOKS_FAILED.test(start) ? 'errors' : LOOKS_TIMED.test(start) ? 'entries with a time' : null;
}

/** Notes what an entry of free text seems to have, but was not given. */
export function noteUnread(entry: Entry, line: string): void {
  const start = line.slice(0, 2000);
  if (entry.time === null && LOOKS_TIMED.test(start)) entry.note('doubt have a time that could not be read');
  if (entry.level === null && entry.status === null && LOOKS_FAILED.test(start))
    entry.note('doubt look like errors, but their level was not found');
}

/** What grep writes in front of a line: `logs/app.log:17:`. */
export const GREP_PREFIX =
  /^(?:[A-Z]:)?(?=[^\s:"=]{0,200}[A-Za-z])[^\s:"=[(|,;]{0,200}[./\\][\w.-]{1,100}(?::\d{1,9}:|(?<=(?:log|txt|out|json)(?:[.-][\d-]{1,12})?(?:\.gz)?):)/;
