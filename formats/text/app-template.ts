// The templates of an application's entries.
//
// Most lines need only their head to be cut: the message may be any text that shows no signs of holding more. A
// line that shows some is cut into tokens to its end, and so has a template for the statement that wrote it.
import { clockAt, epochAt, findStamp, stampAt } from '../../core/time/spellings';
import type { Entry } from '../entry';
import type { Environment } from '../format';
import { bearsOnDuration } from '../learn/parts';
import { tokenAt } from '../learn/places';
import type { Tokens } from '../learn/places';
import { GREP_PREFIX, HAS_METHOD, lacksSigns, shows, SIGNS } from '../learn/signs';
import type { Sign } from '../learn/signs';
import { tokenize } from '../learn/tokens';
import type { Slot, Template, Test } from '../template';
import { allSteps, Cutter } from '../templates/cutter';
import { cutFreeText } from '../templates/free-text';
import { WANTED } from '../templates/locate-values';
import type { Reading } from '../templates/reading';
import { leadingStampSlot } from '../templates/stamps';
import { goesOnFromTime } from '../templates/telling-words';
import {
  absorbed,
  cutPrefix,
  hasTime,
  innerExample,
  outlineOf,
  sameOutcome,
  withoutOwnTime,
} from '../templates/wrapping';
import { APP_GROUP } from './app-further';
import { CLOSERS } from './app-head';
import type { Head } from './app-head';
import { withoutTime } from './app-learn';
import type { AppSettings } from './app-learn';
import type { Start } from './app-start';
import { CLOCK_TOLERANCE } from './inner';
import { findLevel } from './levels';
import { loggerPattern } from './logger-patterns';
import type { LoggerPattern } from './logger-patterns';

export interface AppReading {
  settings: AppSettings;
  environment: Environment;
  pattern: LoggerPattern | null;
  startOf(line: string): Start | null;
  parse(line: string): Entry | null;
}

const EPOCH: Slot = {
  scan: 'bare',
  role: 'epoch',
  test: {
    name: 'epoch',
    passes: (text) => epochAt(`1${text.slice(1)}`, 0)?.end === text.length,
    anyDigits: true,
  },
};
const AFTER_TIME: Test = {
  name: 'after a time',
  passes: (text) => !goesOnFromTime(text, false),
  anyDigits: true,
};
const AFTER_YEARLESS: Test = { name: 'after a yearless time', passes: (text) => !goesOnFromTime(text, true) };
/** Python's default has no time, and its logger behind the level's colon. */
const PYTHON = '{logger}:';
const PYTHON_LOGGER: Test = {
  name: 'logger',
  passes: (text) => /^[A-Za-z_][\w.]{0,199}$/.test(text),
  anyDigits: true,
};
/** What the separator in front of a message could take of it. */
const SEPARATORS = String.raw`[\s:|,;\]>)=-]`;

/** Fewer spellings count in the middle of a line. */
const midLineStamp: typeof stampAt = (text, at, clock) =>
  findStamp(`| ${text}`, clock)?.start === 2 ? stampAt(text, at, clock) : null;

class AppCutter {
  private readonly cut: Cutter;
  private readonly bare: string;
  private time: Reading['time'] = 'sought';

  constructor(
    private readonly app: AppReading,
    private readonly line: string,
    private readonly head: Head,
    private readonly entry: Entry,
  ) {
    this.cut = new Cutter(line);
    this.bare = withoutTime(line, head);
  }

  template(): Template | null {
    const { cut, line, head, entry, app } = this;
    const inner = innerExample(entry, app.environment);
    const hasOwnTime = /^\s*(?:std\w+(?: [FP])?\s+)?\[?\d{4}-\d\d-\d\d[T ]\d/.test(line.slice(head.end));
    if (
      inner === false ||
      (hasOwnTime && head.stamp && !inner && !head.hasFront && entry.level !== null) ||
      (head.hasFront && app.settings.rare === 'tagged')
    )
      return null;
    const isMessage = inner !== null && entry.message?.endsWith(inner.line) === true;
    if (!this.cutTime(inner !== null && !isMessage && hasTime(inner.template))) return null;
    if (inner) return this.around(inner.line, inner.template, isMessage);
    const message = line.length - (entry.message?.length ?? 0);
    if (!line.endsWith(entry.message ?? '') || !(this.cutByPattern() ?? this.cutByTokens(message)))
      return null;
    const steps = cut.finish();
    return steps && { ...steps, group: APP_GROUP };
  }

  /** What a logger writes before its time, such as a level or a thread. */
  private cutFront(isCut: boolean): void {
    const { cut, head, time } = this;
    if (typeof time === 'object' && !head.hasFront)
      cutPrefix(cut, 'head', [0, time.from], (line) => this.outlineOfHead(line), isCut);
  }

  private outlineOfHead(line: string): string {
    const start = this.app.startOf(line);
    const head = start?.kind === 'head' ? start.head : null;
    return JSON.stringify(
      head && [
        head.level,
        head.column?.[0],
        head.hasFront,
        line.length - head.end === this.line.length - this.head.end,
      ],
    );
  }

  private cutTime(outer: boolean): boolean {
    const { cut, head, app } = this;
    if (!head.stamp) return !SIGNS.time.test(this.line);
    const line = app.settings.wholeSeconds ? this.line.replace(/(?<=\d:\d\d?:\d\d?),/, ' ') : this.line;
    const from = head.from + (CLOSERS[line[head.from]] ? 1 : 0);
    const dated = stampAt(line, from, app.environment);
    const stamp = dated ?? clockAt(line, from, app.environment);
    const [name, readAt] = !dated
      ? ['clock', clockAt]
      : head.hasFront
        ? ['mid-line', midLineStamp]
        : ['line', stampAt];
    // With its time spelt as servers do, a request could be of a known format.
    const usual =
      stamp && `${this.line.slice(0, from)}01/Jan/2026:10:00:00 +0000${this.line.slice(stamp.end)}`;
    const isKnown = (other: string): boolean =>
      app.parse(other)?.notes?.some(({ key }) => key.startsWith('format ')) ?? false;
    if (
      usual &&
      HAS_METHOD.test(this.bare) &&
      isKnown(usual) &&
      !isKnown(this.line) &&
      /^(?:\d+\/[A-Za-z]+\/\d+:|\d+-\d+-)/.test(line.slice(from))
    )
      return false;
    // What stands in front of a time may ask for one spelling of it.
    const isHeld = !head.hasFront && head.from > 0;
    const outline = isHeld ? this.outlineOfHead(this.line) : '';
    const read: typeof stampAt = (text, at, clock) =>
      !isHeld || this.outlineOfHead(this.line.slice(0, from) + text + this.line.slice(stamp?.end)) === outline
        ? readAt(text, at, clock)
        : null;
    const slot =
      stamp && leadingStampSlot(`${name} ${outline}`, read, line.slice(from, stamp.end), app.environment);
    // An epoch is the time where there is no other, or where it tells the year that the other lacks.
    const isEpoch = !stamp || stamp.end !== head.stamp.end + (line.length - line.trimStart().length);
    if (slot) cut.value(from, stamp.end, { ...slot, outer: outer || isEpoch });
    if (isEpoch) {
      const start = line.slice(0, head.stamp.end).search(/[\d.]*$/);
      cut.guard(start, '[^1]');
      cut.value(start, head.stamp.end, { ...EPOCH, outer });
    }
    this.time = { from, to: stamp?.end ?? head.stamp.end, isYearless: stamp?.lacks === 'yearless' };
    // With other digits, what clings to the time could be a part of it.
    return (
      Boolean(slot) === Boolean(stamp) && /^(?:[\s\]|,;"')>~^\p{Cc}¦·•]|: |$)/u.test(line.slice(this.time.to))
    );
  }

  /** A line of another format that ends this one, and that is either the entry itself or its message. */
  private around(inner: string, template: Template, isMessage: boolean): Template | null {
    const { cut, line, head, app } = this;
    const at = line.length - inner.length;
    if (!head.stamp || head.hasFront || !line.endsWith(inner) || at < head.end) return null;
    this.cutFront(false);
    cutPrefix(cut, 'behind a time', [head.end, at], (other) => outlineOf(app.parse(other)));
    // Only a level of the head's own is the same in every line.
    if (isMessage && allSteps(template).some(({ role }) => role === 'level')) return null;
    cut.splice(at, line.length, isMessage ? withoutOwnTime(absorbed(template)) : template);
    const steps = cut.finish();
    const outer =
      !isMessage && hasTime(template) ? ({ gives: 'time', within: CLOCK_TOLERANCE } as const) : undefined;
    return steps && { ...steps, outer, group: APP_GROUP, hasUsualMethod: template.hasUsualMethod };
  }

  /** Null if the line's tokens matter, or its logger has no pattern. */
  private cutByPattern(): boolean | null {
    const { cut, line, head, entry, bare, time } = this;
    const { settings, environment } = this.app;
    const isPython = !head.stamp && head.level !== null && line[head.end - 1] === ':';
    const pattern = head.stamp ? this.app.pattern : isPython ? loggerPattern(PYTHON) : null;
    const part = pattern?.match(line, head.end);
    const hasPlaces = settings.level.places.level ?? Object.keys(settings.others.places)[0];
    const isApart = pattern && part && !hasPlaces && !head.hasFront && !HAS_METHOD.test(bare);
    if (!isApart) return isPython && line[head.end] !== ' ' ? false : null;
    const followsTime =
      typeof time === 'object' &&
      /^\s+\S/.test(line.slice(time.to, time.to + 2)) &&
      !/^ [[(|-]/.test(part[0]);
    const firstTest = followsTime ? (time.isYearless ? AFTER_YEARLESS : AFTER_TIME) : undefined;
    const start = head.end + part[0].length;
    const without: Sign[] = [
      'more than columns',
      ...(isPython ? (['time'] as const) : entry.level === null ? (['level'] as const) : []),
    ];
    const isPlain = lacksSigns(bare, without, entry);
    if (!isPlain && (head.column || shows(bare.slice(0, start + 1), [...without, 'more'])))
      return isPython ? false : null;
    this.cutFront(false);
    if (pattern.cut(cut, head.end, isPython ? PYTHON_LOGGER : firstTest) === null) return false;
    if (isPython) cut.guard(start, String.raw`[\s/]`);
    if (isPython && (line[start - 1] !== ':' || line.length - start !== entry.message?.length)) return false;
    if (isPlain) {
      if (head.column) cut.give(0, head.from, { without });
      cut.value(start, line.length, { scan: 'rest', field: 'message', trimmed: 'start' });
      cut.give(head.end, line.length, { without });
      return true;
    }
    const isQuiet = (text: string): boolean =>
      !shows(text, without) && !bearsOnDuration(text) && !/["~^]|\w=/.test(text);
    cut.give(head.end, start, { test: { name: `quiet ${without}`, passes: isQuiet, anyDigits: true } });
    cut.give(start, line.length, { field: 'message', isImplied: true });
    const text = ' '.repeat(start) + line.slice(start);
    const level = entry.level === null ? 'sought' : undefined;
    return cutFreeText(cut, { text, entry, wanted: WANTED, reread: this.app.parse, level }, environment);
  }

  private cutByTokens(message: number): boolean {
    const { cut, line, head, entry, bare, time } = this;
    const { pattern, settings, environment, parse } = this.app;
    const tokens = tokenize(bare);
    const part = head.stamp ? pattern?.match(line, head.end) : null;
    const placed = settings.level.places.level && tokenAt(tokens, settings.level.places.level);
    const isSettled =
      head.level !== null ||
      (part && pattern?.hasLevel && entry.level !== null) ||
      (placed && placed.type !== 'word' && entry.level !== null);
    const found = isSettled || part ? null : findLevel(line.slice(head.end));
    const level = isSettled ? undefined : found?.at === undefined ? 'sought' : head.end + found.at;
    // Whether a level in front of the time is found depends on how many words stand before it.
    const front = level === 'sought' && head.hasFront ? findLevel(line.slice(0, head.from)) : null;
    if (front && tokens.some(({ type, from }) => type === 'word' && from < (front.at ?? Infinity)))
      return false;
    const without: Sign[] = [
      'more than columns',
      ...(level === 'sought' ? (['level'] as const) : []),
      ...(head.stamp ? [] : (['time'] as const)),
    ];
    const isPlain =
      lacksSigns(bare.slice(head.end), without, entry) &&
      !SIGNS.more.test(bare.slice(0, head.end)) &&
      (head.stamp ?? head.level) !== null &&
      (part || !pattern);
    const until = isPlain
      ? this.restFrom(
          tokens,
          Math.max(head.end + (part?.[0].length ?? 0), typeof level === 'number' ? level + 1 : 0),
        )
      : undefined;
    // Whether the logger's pattern matches may depend on any word that it could reach.
    if (pattern && head.stamp) {
      const to = part ? head.end + part[0].length : line.length;
      const lengthOf = (other: string): string =>
        String(
          other.length - (pattern.match(other, head.end)?.[0].length ?? NaN) ===
            line.length - (part?.[0].length ?? NaN),
        );
      const matches = (other: string): string =>
        part ? lengthOf(other) : `no ${pattern.match(other, head.end) === null}`;
      cut.give(head.end, to, { test: sameOutcome('pattern', line, head.end, to, matches) });
    }
    if (until !== undefined) {
      cut.guard(until, SEPARATORS);
      cut.value(until, line.length, { scan: 'rest', required: true });
      cut.give(head.end, line.length, { without });
    }
    if (line[message] !== ':' && message < line.length) cut.guard(message, ':');
    if (message < line.length) cut.give(message, line.length, { field: 'message', isImplied: true });
    const reading: Reading = {
      text: bare,
      entry,
      wanted: WANTED,
      reread: parse,
      until,
      time,
      level,
      judgesFirst: Boolean(head.hasFront) || !head.stamp,
      hasStatusPlace: settings.others.places.status !== undefined && !HAS_METHOD.test(bare),
    };
    const isCut = cutFreeText(cut, reading, environment);
    this.cutFront(true);
    return isCut;
  }

  /** Where the text begins whose tokens do not matter; undefined if they all do. */
  private restFrom(tokens: Tokens, atLeast: number): number | undefined {
    const { settings } = this.app;
    const places = [settings.level.places.level ?? [], ...Object.values(settings.others.places)].flat();
    const ends = places.map((place) =>
      place.from === 'start' ? (tokenAt(tokens, place)?.to ?? Infinity) : Infinity,
    );
    // The first word after the time could have been a part of it, and a number's unit may follow it.
    // Text in front of a time is a prefix only if there are words behind it.
    const first =
      tokens.find(({ from, type }) => from >= this.head.end && (!this.head.hasFront || type === 'word'))
        ?.to ?? Infinity;
    const decided = Math.max(atLeast, first, ...ends);
    const next = tokens.find(({ from }, at) => from >= decided && tokens[at - 1]?.type !== 'number');
    if (!next || settings.level.unsure) return undefined;
    const before = tokens.filter(({ from }) => from < next.from);
    const text = this.bare.slice(0, next.from);
    const isApart =
      !/["~^]|\d,\d|\bstd(?:out|err)\b/.test(text) && !before.some(({ type }) => type === 'target');
    return isApart && !SIGNS.time.test(text.slice(this.head.end)) && /[^\w=/]$/.test(text)
      ? next.from
      : undefined;
  }
}

/** A line of another format behind a prefix. */
function prefixedTemplate(app: AppReading, line: string, entry: Entry, at: number): Template | null {
  const inner = innerExample(entry, app.environment);
  // With other digits, a time in the prefix could be a sound one.
  if (!inner || inner.line !== line.slice(at) || /\d:\d/.test(line.slice(0, at).replace(GREP_PREFIX, '')))
    return null;
  const cut = new Cutter(line);
  const outcomeOf = (other: string): string => {
    const start = app.startOf(other);
    return start?.kind === 'wrapped' && other.slice(start.inner.at) === inner.line
      ? outlineOf(app.parse(other))
      : '';
  };
  cutPrefix(cut, 'prefix', [0, at], outcomeOf);
  cut.splice(at, line.length, inner.template);
  const steps = cut.finish();
  return steps && { ...steps, hasUsualMethod: inner.template.hasUsualMethod, group: APP_GROUP };
}

export function appTemplate(app: AppReading, line: string): Template | null {
  const start = app.startOf(line);
  const entry = app.parse(line);
  if (entry && start?.kind === 'wrapped') return prefixedTemplate(app, line, entry, start.inner.at);
  return entry && start?.kind === 'head' ? new AppCutter(app, line, start.head, entry).template() : null;
}
