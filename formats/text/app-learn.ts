// What the first lines of a text log say about the rest.
import { isHttpCode } from '../../core/fields/statuses';
import { findStamp } from '../../core/time/spellings';
import type { Environment } from '../format';
import { isCode, isDuration, learnOthers } from '../learn/layout';
import type { LineLayout } from '../learn/layout';
import { learnLevel } from '../learn/level-place';
import { isRequest } from '../learn/parts';
import { NEARLY_ALL } from '../learn/places';
import type { Tokens } from '../learn/places';
import { TRACE } from '../learn/signs';
import { tokenize } from '../learn/tokens';
import type { Token } from '../learn/tokens';
import { headReader, RARE_HEADS } from './app-head';
import type { Head, RareHead } from './app-head';
import { learnLooseStart, startReader } from './app-start';
import type { StartSettings } from './app-start';
import { LOGGER_PATTERNS, loggerPattern } from './logger-patterns';
import type { LoggerPattern } from './logger-patterns';
import { trialEnvironment } from './text-format';

export interface AppSettings extends StartSettings {
  /** The one of `LOGGER_PATTERNS` that nearly all entries have. */
  pattern: string | null;
  /** Where the level stands, if nearly all entries have it in one place. */
  level: LineLayout;
  /** The parts of the entries that are no requests. */
  others: LineLayout;
  /** False for a compiler's output or the like, in which only some lines say `error:` or `warning:`. */
  isLog: boolean;
}

const SAMPLE_ENTRIES = 40;
const USUAL_STARTS = { rare: null, loose: null };

/** java.util.logging gives the level on a second line. */
export const SECOND_LINE_LEVEL = /^\n([A-Z]{4,13}): /;

/** The line with spaces in place of its timestamp, so that no token is made of that. */
export function withoutTime(line: string, { stamp, from, end }: Head): string {
  return stamp ? line.slice(0, from) + ' '.repeat(end - from) + line.slice(end) : line;
}

/** `dated` has the usual head of each line. */
function learnRareHead(
  lines: readonly string[],
  dated: (Head | null)[],
  environment: Environment,
): RareHead | null {
  const others = lines.filter(
    (line, at) => !dated[at] && !(dated[at - 1] && SECOND_LINE_LEVEL.test(`\n${line}`)),
  );
  const isUndated = (line: string): boolean => findStamp(line.slice(0, 2000), environment) === null;
  let best: RareHead | null = null;
  let most = dated.filter(Boolean).length;
  for (const rare of others.length > most ? RARE_HEADS : []) {
    const headed = others.filter(headReader(rare, environment));
    // A line that begins with its level may yet have a time further on.
    const count = (
      rare === 'level' ? headed.filter((line) => isUndated(line) && !/\b1\d{9}/.test(line)) : headed
    ).length;
    if (
      count > most &&
      (rare !== 'tagged' || count >= 0.8 * others.filter((line) => !isUndated(line)).length)
    )
      [best, most] = [rare, count];
  }
  return best;
}

function hasWholeSeconds(lines: readonly string[]): boolean {
  const codeOf = (line: string): string => /\d:\d\d?:\d\d?,(\d+)(?:,|$)/.exec(line)?.[1] ?? '';
  if (!lines.every(codeOf)) return false;
  const codes = lines.map(codeOf);
  return (
    codes.length > 1 &&
    (codes.every(isHttpCode) ||
      (new Set(codes.map(({ length }) => length)).size > 1 && lines[0].split(',').length > 3))
  );
}

/** `learnOthers` finds nothing unless nearly all rows have one of these. */
const PARTS: ((token: Token) => boolean)[] = [
  ({ type }) => type === 'address',
  ({ type }) => type === 'method',
  isDuration,
  (token) => token.type === 'number' && isCode(token),
];

/** A few rows of prose rule out every part, and spare making tokens of the rest. */
function mayShareParts(count: number, rowAt: (at: number) => Tokens): boolean {
  return PARTS.some((isPart) => {
    for (let at = 0, misses = 0; at < count; at++) {
      const row = rowAt(at);
      if (!row.some(isPart) && !isRequest(row) && count - ++misses < NEARLY_ALL * count) return false;
    }
    return true;
  });
}

function learnPattern(heads: [line: string, head: Head][]): string | null {
  const timed = heads.filter(([, { stamp }]) => stamp);
  const isUsual = (pattern: LoggerPattern): boolean => {
    let misses = 0;
    return timed.every(([line, { end }]) => {
      const part = pattern.match(line, end);
      return (part !== null && pattern.isClear(part)) || ++misses <= timed.length / 5;
    });
  };
  return (timed.length > 0 && LOGGER_PATTERNS.find((text) => isUsual(loggerPattern(text)))) || null;
}

/** Other beginnings are taken only where most lines lack the usual one, so half of the lines settle it. */
function learnStarts(
  lines: readonly string[],
  environment: Environment,
): Omit<StartSettings, 'wholeSeconds'> {
  const headOf = headReader(null, environment);
  const dated: (Head | null)[] = [];
  let headed = 0;
  for (const line of lines) {
    const head = headOf(line);
    dated.push(head);
    if (head && 2 * ++headed >= lines.length) return USUAL_STARTS;
  }
  const rare = learnRareHead(lines, dated, environment);
  const found = rare ? lines.map(headReader(rare, environment)) : dated;
  const headless = lines.filter((_, at) => !found[at]);
  return { rare, loose: learnLooseStart(headless, lines.length - headless.length, environment) };
}

export function learnApp(sample: readonly string[], amongOthers = false): AppSettings {
  const environment = trialEnvironment();
  const lines = sample.filter((line) => line.charCodeAt(0) > 32).slice(0, 10 * SAMPLE_ENTRIES);
  const starts = {
    ...(amongOthers ? USUAL_STARTS : learnStarts(lines, environment)),
    wholeSeconds: hasWholeSeconds(lines),
  };
  const startOf = startReader(starts, environment);
  const heads: [line: string, head: Head][] = [];
  for (const line of lines) {
    const start = startOf(line);
    if (start?.kind === 'head' && heads.push([line, start.head]) === SAMPLE_ENTRIES) break;
  }
  const texts = heads.map(([line, head]) => withoutTime(line, head));
  const tokenized: Tokens[] = [];
  const rowAt = (at: number): Tokens => (tokenized[at] ??= tokenize(texts[at]));
  const rows = (): Tokens[] => texts.map((_, at) => rowAt(at));
  const pattern = learnPattern(heads);
  const hasLevel = /\{(?:level|letter)\}/.test(pattern ?? '') || heads.every(([, { level }]) => level);
  const isPlainly = ([line, { stamp, level }]: (typeof heads)[number]): boolean =>
    !level || stamp !== null || /^\W*[A-Z]{3}/.test(line);
  const unread = (): number => lines.filter((line) => !TRACE.test(line) && !startOf(line)).length;
  return {
    ...starts,
    isLog: heads.some(isPlainly) || (heads.length > 0 && unread() <= lines.length / 10),
    pattern,
    level: hasLevel ? { places: {} } : learnLevel(rows(), texts),
    others: mayShareParts(texts.length, rowAt)
      ? learnOthers(rows().filter((row) => !isRequest(row)))
      : { places: {} },
  };
}
