import { isError, levelOf, levelOfLetter, LEVELS } from '../../core/fields/levels';
import { firstLine } from '../entries';
import { Entry } from '../entry';
import type { Environment, Prefixed, Reader } from '../format';
import { absorb } from '../learn/inside';
import { give, isRequest, mayHaveParts, readParts } from '../learn/parts';
import { tokenAt } from '../learn/places';
import type { Tokens } from '../learn/places';
import {
  crashOf,
  GREP_PREFIX,
  HAS_METHOD,
  looksLike,
  mayHoldEntry,
  noteUnread,
  SIGNS,
  TRACE,
} from '../learn/signs';
import { tokenize } from '../learn/tokens';
import type { Token } from '../learn/tokens';
import type { FurtherTemplate, Template } from '../template';
import { present, setStamp, wholeOrText } from '../values';
import { furtherTemplateOf } from './app-further';
import type { Head } from './app-head';
import { learnApp, SECOND_LINE_LEVEL, withoutTime } from './app-learn';
import type { AppSettings } from './app-learn';
import { startReader } from './app-start';
import type { Start } from './app-start';
import { appTemplate } from './app-template';
import { withOuterTime } from './inner';
import { findLevel } from './levels';
import { loggerPattern } from './logger-patterns';
import type { LoggerPattern } from './logger-patterns';
import type { TextFormat } from './text-format';

const COLLECTOR = /^[ \t]*(?:(?:stdout|stderr)(?: [FP])?[ \t]+)?/;
const SEPARATOR = /^(?:[ \t]*(?:[:|,;\]]|--?(?= )))?[ \t]*/;
/** Python's default pattern, after the level and its colon. */
const LOGGER_NAME = /^([\w.]{1,200}):(?=[^\s/])/;

/** Reads what follows the head of a line that has no known layout, and gives where its message begins. */
function readFreely(entry: Entry, line: string, from: number): number {
  const found = entry.level ? null : findLevel(line.slice(from));
  entry.level ??= found?.level ?? null;
  const at = from + (found?.end ?? 0);
  const logger = line[at - 1] === ':' && entry.time === null ? LOGGER_NAME.exec(line.slice(at)) : null;
  if (logger) entry.keep('logger', logger[1]);
  return at + ((logger ?? SEPARATOR.exec(line.slice(at)))?.[0].length ?? 0);
}

/** Text in front of an entry is a column. */
function keepPrefix(entry: Entry, front: string): void {
  const prefix = front
    .slice(0, 1000)
    .replace(/^[\s|,;]+/, '')
    .replace(/(?<![\s:|,;[(-])[\s:|,;[(-]+$/, '');
  if (/[\p{L}\d]/u.test(prefix)) entry.keep('prefix', prefix);
}

class AppReader implements Reader {
  private readonly pattern: LoggerPattern | null;
  private readonly readStart: (line: string) => Start | null;
  private last: { line: string; start: Start | null } = { line: '', start: null };
  private readonly hasPlaces: boolean;

  constructor(
    private readonly settings: AppSettings,
    private readonly environment: Environment,
  ) {
    this.pattern = settings.pattern === null ? null : loggerPattern(settings.pattern);
    this.readStart = startReader(settings, environment);
    this.hasPlaces =
      settings.level.places.level !== undefined || Object.keys(settings.others.places).length > 0;
  }

  continues(line: string, entry: readonly string[]): boolean {
    const start = this.startOf(line);
    // An error without a time has only its stack trace below it. Python's ends in a line of any kind.
    if (
      !start &&
      entry.length > 0 &&
      crashOf(entry[0]) === 'thrown' &&
      !entry[0].startsWith('Traceback') &&
      !this.settings.isLog
    )
      return TRACE.test(line) || /^[})\]]/.test(line);
    if (start?.kind !== 'thrown' || entry.length === 0) return start === null;
    // It is the entry's own stack trace or level, unless the entry reports nothing amiss.
    const level = this.parse(entry.slice(0, 2).join('\n'))?.level ?? null;
    if (level === null) return entry.length === 1 && SECOND_LINE_LEVEL.test(`\n${line}`);
    return LEVELS.indexOf(level) >= LEVELS.indexOf('warn');
  }

  parse(text: string): Entry | null {
    const line = firstLine(text);
    const start = this.startOf(line);
    this.last = { line: '', start: null };
    if (!start) return null;
    if (start.kind === 'wrapped') return this.prefixed(start.inner, text, line);
    if (start.kind === 'head')
      return this.wrappedIn(text, line, start.head) ?? this.headed(text, line, start.head);
    const entry = new Entry();
    entry.level = start.kind === 'crash' ? 'fatal' : 'error';
    entry.message = text;
    return entry;
  }

  template(line: string): Template | null {
    const { settings, environment, pattern } = this;
    const [startOf, parse] = [this.readStart, (text: string): Entry | null => this.parse(text)];
    return appTemplate({ settings, environment, pattern, startOf, parse }, line);
  }

  furtherTemplate(line: string): FurtherTemplate | null {
    return furtherTemplateOf(line, this.settings);
  }

  private startOf(line: string): Start | null {
    if (this.last.line !== line) this.last = { line, start: this.readStart(line) };
    return this.last.start;
  }

  private prefixed({ entry, at }: Prefixed, text: string, line: string): Entry {
    keepPrefix(entry, line.slice(0, at));
    if (text.length > line.length)
      entry.message = ((entry.message ?? '') + text.slice(line.length)).replace(/^\n/, '');
    return entry;
  }

  /** An entry of another format, behind a collector's timestamp and stream. */
  private wrappedIn(text: string, line: string, { stamp, level, end }: Head): Entry | null {
    if (!stamp || level || !mayHoldEntry(line.slice(end))) return null;
    const from = end + (COLLECTOR.exec(line.slice(end))?.[0].length ?? 0);
    const own =
      /^\[?\d{4}-\d\d-\d\d[T ]\d/.test(line.slice(from, from + 14)) &&
      !/^\S+\s+\S+\s+\[?\d{4}-/.test(line.slice(from, from + 60));
    const inner = own ? this.parse(line.slice(from)) : null;
    const wrapped = inner?.level ? { entry: inner, at: from } : this.environment.inside?.wrapped(line, from);
    if (!wrapped || findLevel(line.slice(from, wrapped.at))) return null;
    if (wrapped.at > from && line[wrapped.at] === '{' && wrapped.entry.time === null) return null;
    if (wrapped.entry.time === null) setStamp(wrapped.entry, stamp);
    else withOuterTime(wrapped.entry, line, stamp);
    return this.prefixed(wrapped, text, line);
  }

  private headed(text: string, line: string, head: Head): Entry {
    const entry = new Entry();
    setStamp(entry, head.stamp);
    entry.level = head.level;
    if (head.column) entry.keep(head.column[0], wholeOrText(head.column[1]));
    const part = head.stamp ? this.pattern?.match(line, head.end) : null;
    if (part) this.pattern?.fill(entry, part);
    const bare = withoutTime(line, head);
    const mayHoldMore = SIGNS.more.test(bare);
    const tokens =
      (mayHoldMore && mayHaveParts(bare)) || this.hasPlaces || head.hasFront ? tokenize(bare) : [];
    const { places, unsure } = this.settings.level;
    const placed = places.level && tokenAt(tokens, places.level);
    if (unsure && tokens.filter(({ type }) => type === 'level').length > 1)
      entry.note('doubt have two words that could be their level');
    let start = part ? head.end + part[0].length : readFreely(entry, line, head.end);
    if (placed && !head.level)
      entry.level = levelOf(placed.text) ?? levelOfLetter(placed.text) ?? entry.level;
    if (head.hasFront) entry.level ??= findLevel(line.slice(0, head.from))?.level ?? null;
    const second = entry.level === null && SECOND_LINE_LEVEL.exec(text.slice(line.length, line.length + 18));
    entry.level ??= second ? (findLevel(second[1])?.level ?? null) : null;
    if (second && entry.level) {
      entry.keep('logger', present(line.slice(start)));
      start = line.length + second[0].length;
    }
    entry.message = present(text.slice(start === line.length ? start + 1 : start));
    if (mayHoldMore) this.readInside(entry, line, start, bare);
    const status = readParts(entry, tokens, bare, this.settings.others, this.environment.facts);
    if (head.hasFront) this.readFront(entry, text, head.from, tokens, status);
    if (isRequest(tokens))
      give(
        entry,
        'level',
        levelOf(tokens.find(({ type, text }) => type === 'level' && /^[A-Z]+$/.test(text))?.text ?? ''),
      );
    noteUnread(entry, line);
    if (text.length > line.length) noteJoined(entry, text.slice(line.length + 1, line.length + 20_000));
    return entry;
  }

  /** What stands before a time in mid-line and before all other parts is a prefix, unless it is the only prose. */
  private readFront(
    entry: Entry,
    text: string,
    time: number,
    tokens: Tokens,
    status: Token | undefined,
  ): void {
    const isPart = (token: Token): boolean =>
      token === status || (token.type !== 'word' && token.type !== 'number');
    const end = Math.min(time, tokens.find(isPart)?.from ?? time);
    const words = tokens.filter(({ type }) => type === 'word');
    if (!words.some(({ from }) => from < time)) return;
    const hasWordsBetween = words.some(({ from }) => from > end && from < time);
    const isPrefix = GREP_PREFIX.test(text) || words.some(({ from }) => from > end);
    if (isPrefix) keepPrefix(entry, text.slice(0, end));
    if (!isPrefix || hasWordsBetween) entry.message = text;
  }

  private readInside(entry: Entry, line: string, start: number, bare: string): void {
    const { inside } = this.environment;
    const request =
      HAS_METHOD.test(line) && !line.includes('{"')
        ? inside?.wrapped(line, Math.min(start, line.length))
        : null;
    if (request) absorb(entry, request.entry);
    else inside?.pairs(entry, bare);
  }
}

/** Notes the lines that joined an entry although they look like entries themselves. */
function noteJoined(entry: Entry, further: string): void {
  for (const line of further.split('\n')) {
    const kind = TRACE.test(line) ? null : looksLike(line);
    const isSuspect =
      kind === 'errors'
        ? !isError(entry.status, entry.level)
        : kind === 'requests'
          ? /\b[45]\d\d\b/.test(line)
          : kind && /^\W{0,2}\d|^\S+ \d/.test(line);
    if (isSuspect) return entry.note(`doubt take in lines that look like ${kind} of their own`);
  }
}

export const app: TextFormat<AppSettings> = {
  name: 'app',
  title: 'Application log',
  samples: [
    '2026-03-01 10:00:00,123 ERROR [worker-1] com.example.Store - save failed\njava.io.IOException: closed\n\tat com.example.Store.save(Store.java:40)\n' +
      '2026-03-01 10:00:01,000 INFO  [worker-1] com.example.Store - retrying',
    '[2026-03-01T10:00:00.123456+01:00] shop.WARNING: cart is empty {"cart":17} []',
    '2026/03/01 10:00:00 listening on :8080',
    'E0301 10:00:00.123456    4021 store.go:40] save failed',
    'WARNING:shop.cart:cart is empty\nINFO:shop.cart:cart saved',
  ],
  learn: (lines) => learnApp(lines),
  suits: ({ isLog }) => isLog,
  learnAmongOthers: (lines) => learnApp(lines, true),
  reader: (settings, environment) => new AppReader(settings, environment),
};
