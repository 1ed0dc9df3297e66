// Cuts free text so that every line that fits has the same tokens, as far as its reading depends on them.
//
// Punctuation stays fixed, and so do the words that tell something. A number may be any number, and another word any
// that tells nothing. The values of the entry are found among the tokens by what they hold.
import { meaningOf } from '../../core/fields/key-names';
import { inferMeaning } from '../../core/fields/key-words';
import { isHttpCode, METHODS } from '../../core/fields/statuses';
import { findStamp } from '../../core/time/spellings';
import type { Environment } from '../format';
import { hasReason } from '../learn/layout';
import { familyOf, isRequest } from '../learn/parts';
import { tokenAt } from '../learn/places';
import type { Tokens } from '../learn/places';
import { HAS_METHOD, SIGNS, STATUS_WORDS } from '../learn/signs';
import { delimitersOf, MAX_TOKENS, tokenize, WORD_CHARS } from '../learn/tokens';
import type { Token } from '../learn/tokens';
import type { Test } from '../template';
import { run } from './cutter';
import type { Cutter } from './cutter';
import { locateValues } from './locate-values';
import type { Located, Wanted } from './locate-values';
import { cutObjectInMessage } from './message-object';
import type { Reading } from './reading';
import { cutTarget } from './targets';
import { goesOnFromTime, likeTokens } from './telling-words';
import type { Place, Wrapping } from './telling-words';

const DIGITS = String.raw`\d`;
const BARE_WORD = WORD_CHARS.replace('¦·•', '~^');
const TARGET = String.raw`[^\s"|<>,;:'()[\]{}~^\\]`;
const QUOTED_TARGET = String.raw`[^\s"|<>,;(){}[\]~^\\]`;
const CODE = /^[1-5]\d\d$/;
const NO_CODE: Test = { name: 'no code', passes: (text) => !CODE.test(text), anyDigits: true };
const HTTP_CODE: Test = { name: 'code', passes: isHttpCode };
const METHOD: Test = { name: 'method', passes: (text) => text !== 'TRACE' && METHODS.includes(text) };
const NO_YEAR: Test = { name: 'no year', passes: (text) => !goesOnFromTime(text, true) };

const NO_YEAR_OR_CODE: Test = {
  name: 'no year or code',
  passes: (text) => NO_YEAR.passes(text) && NO_CODE.passes(text),
};

/** A name with a time in it, such as a file's, stays as it is. */
const isDatedName = (word: string): boolean => /^[A-Za-z][\w-]*\./.test(word) && SIGNS.time.test(word);

class TextCutter {
  private readonly tokens: Tokens;
  private readonly isRequest: boolean;
  /** Any number could turn out to be the status. */
  private readonly seeksStatus: boolean;
  private readonly lastDuration: number;

  constructor(
    private readonly cut: Cutter,
    private readonly reading: Reading,
    private readonly environment: Environment,
  ) {
    const { facts } = environment;
    const tokens = (this.tokens = tokenize(reading.text));
    this.isRequest = isRequest(tokens);
    const place = this.isRequest ? facts?.layouts[familyOf(tokens)]?.places.status : undefined;
    const isPlaced = place && CODE.test(tokenAt(tokens, place)?.text ?? '');
    const isChosen = reading.entry.notes?.some(({ key }) => key.startsWith('layout ')) ?? false;
    const hasMethod = HAS_METHOD.test(reading.text);
    this.seeksStatus =
      reading.entry.status === null ? hasMethod || !!reading.hasStatusPlace : isChosen && !isPlaced;
    this.lastDuration = this.isRequest
      ? -1
      : (tokens.filter(({ type }) => type === 'duration').at(-1)?.from ?? -1);
  }

  cutAll(wanted: readonly Wanted[]): boolean {
    const { tokens, reading, cut } = this;
    const located = locateValues(tokens, cut.line, reading, wanted);
    if (
      !located ||
      (tokens.length >= MAX_TOKENS && reading.until === undefined) ||
      this.dependsOnCommas() ||
      this.dependsOnDigits()
    )
      return false;
    for (const [at, token] of tokens.entries()) {
      if (token.from >= (reading.until ?? Infinity) || cut.isCut(token.from)) {
        if (located.has(token)) return false;
      } else if (!this.cutToken(at, located.get(token))) return false;
    }
    return true;
  }

  /** Where a time is sought, one that is none only by its digits, such as of a 13th month, could be one next time. */
  private dependsOnDigits(): boolean {
    const { time } = this.reading;
    const text = this.reading.text.replace(/[\w.:-]+/g, (word) =>
      isDatedName(word) ? '_'.repeat(word.length) : word,
    );
    // So could a damaged line of a known format be a sound one.
    if (HAS_METHOD.test(text) && (SIGNS.time.test(text) || /" \d+ \d{16}/.test(text))) return true;
    const searched = time === 'sought' ? text : text.slice(0, time?.from ?? 0);
    if (!SIGNS.time.test(searched)) return false;
    const usual = searched.replace(/\d+/g, ({ length }) => (length === 4 ? '2011' : '1'.repeat(length)));
    return (
      time !== 'sought' ||
      findStamp(usual, this.environment)?.start !== findStamp(searched, this.environment)?.start
    );
  }

  /** A comma between digits joins or parts them by their values, and by how many commas the whole line has. */
  private dependsOnCommas(): boolean {
    const { text } = this.reading;
    const outside = delimitersOf(text.replace(/"[^"]*"/g, '""'));
    return this.tokens.some(({ type, from, to }) =>
      type === 'target'
        ? /^[,;]\S/.test(text.slice(to, to + 2)) && !outside.includes(text[to])
        : type === 'duration' && /\d,$/.test(text.slice(from - 2, from)) && !outside.includes(','),
    );
  }

  private cutToken(at: number, value: Located | undefined): boolean {
    const { cut } = this;
    const token = this.tokens[at];
    const { type, from, to } = token;
    if (value?.role === 'target') return this.cutRequestTarget(at);
    if (type === 'number' || type === 'duration' || type === 'size') return this.cutNumber(at, value);
    if (value?.role === 'method' && type === 'method') cut.value(from, to, run('[A-Z]', { test: METHOD }));
    else if (/^(?:word|address|target|agent)$/.test(type) && !this.cutWord(at)) this.cutDigits(at);
    else if (type === 'protocol') cut.each(/\d/g, from, to, () => run(DIGITS, { max: 1 }));
    if (value) cut.give(from, to, { ...value, required: true });
    const field = type === 'protocol' || type === 'agent' ? type : null;
    if (field && this.reading.entry[field] === token.text)
      cut.give(from, to, { field, isImplied: true, isFound: true });
    return true;
  }

  private cutRequestTarget(at: number): boolean {
    const { cut, reading } = this;
    const { from, to } = this.tokens[at];
    const { level, time } = reading;
    // A level is sought only near the start, so a long target could hide one.
    if (typeof level === 'number' && level > from) return false;
    if (cut.line[from - 1] === ':') cut.guard(from, '/', 1);
    const isEnclosed = cut.line[from - 1] === '"' || cut.line.startsWith(' HTTP/', to);
    if (!cutTarget(cut, from, to, isEnclosed ? QUOTED_TARGET : TARGET, undefined, true)) return false;
    const seeksTime = time === 'sought' || (time !== undefined && time.from > from);
    const without = [seeksTime && 'time', level === 'sought' && 'level', !this.isRequest && 'more'] as const;
    if (without.some(Boolean)) cut.give(from, to, { without: without.filter((sign) => sign !== false) });
    if (seeksTime) cut.give(from, to, { test: NO_EPOCH });
    return true;
  }

  private placesOf(at: number): Place[] {
    const { tokens, reading } = this;
    const { type, from, to } = tokens[at];
    const { time, level, text } = reading;
    const stamp = typeof time === 'object' ? time : null;
    const next: Token | undefined = tokens[at + 1];
    const followsTime = stamp !== null && from >= stamp.to && text.slice(stamp.to, from).trim() === '';
    const places: Record<Place, boolean> = {
      'before a value':
        next !== undefined &&
        (next.type === 'word' ? /^\d.*:/.test(next.text) : !/^(?:target|method)$/.test(next.type)) &&
        next.from <= to + 12,
      'after a number': tokens[at - 1]?.type === 'number' && from - tokens[at - 1].to <= 3,
      'before a duration': from < this.lastDuration,
      'near a time': stamp ? from < stamp.from : time === 'sought' && SIGNS.time.test(text),
      'near a clock': time === 'sought' && SIGNS.time.test(text),
      'after a time and a comma': stamp !== null && from === stamp.to + 1 && text[stamp.to] === ',',
      'after a time': followsTime && !stamp.isYearless,
      'after a yearless time': followsTime && stamp.isYearless,
      first: Boolean(reading.judgesFirst) && at === 0,
      'where a level is sought': level === 'sought' || (level !== undefined && from < level),
      'before a level': typeof level === 'number' && from < level,
      'where a status is sought': this.seeksStatus,
      'among pairs': type === 'word' && /=["']?$/.test(text.slice(Math.max(0, from - 2), from)),
      'where a time is sought': time === 'sought' && type === 'word',
    };
    return (Object.keys(places) as Place[]).filter((place) => places[place]);
  }

  private cutWord(at: number): boolean {
    const { line } = this.cut;
    const token = this.tokens[at];
    const { type, from, text } = token;
    const isQuoted = line[from - 1] === '"' && line[token.to] === '"';
    const isPhrase =
      isQuoted && type !== 'target' && tokenize(`"${text} x"`).length === 1 && /[\s/]/.test(text);
    const chars = isPhrase
      ? String.raw`[^"\\]`
      : type !== 'target'
        ? BARE_WORD
        : isQuoted
          ? QUOTED_TARGET
          : TARGET;
    const rest = new RegExp(`^${chars}*`).exec(line.slice(from))?.[0] ?? '';
    // A colon parts a label from its value.
    const inside = this.tokens.slice(at).filter((each) => each.from < from + rest.length);
    const wrapping = isPhrase ? '"' : line.slice(inside[inside.length - 1]?.to ?? from, from + rest.length);
    if (!rest.startsWith(text) || !/^[.:"]?$/.test(wrapping)) return false;
    const places = new Set(inside.flatMap((_, index) => this.placesOf(at + index)));
    const test = likeTokens(type, inside.length, wrapping as Wrapping, [...places]);
    const { level } = this.reading;
    if (!test.passes(rest) || (typeof level === 'number' && level >= from && level < from + rest.length))
      return false;
    // As in logcat's `E/Tag`.
    if (line[from - 1] === '/' && /^[A-Za-z]/.test(text)) this.cut.guard(from, '[^A-Za-z]');
    this.cut.value(
      from,
      from + rest.length,
      run(chars, { test, loose: /^\D*$/.test(rest) ? rest : undefined }),
    );
    return true;
  }

  /** In a word that must stay as it is, digits may still vary: freely, unless their number could make a time or an address. */
  private cutDigits(at: number): void {
    const { from, to, text } = this.tokens[at];
    const places = this.placesOf(at);
    if (isDatedName(text)) return;
    if (places.some((place) => /^after a (?:yearless )?time|status/.test(place))) return;
    const isSized = /\d[:.\-/]\d|::|^\d/.test(text) || places.includes('near a time');
    this.cut.each(/\d+/g, from, to, ({ length }) => run(DIGITS, isSized ? { min: length, max: length } : {}));
  }

  private cutNumber(at: number, value: Located | undefined): boolean {
    const { cut, tokens } = this;
    const token = tokens[at];
    const { from, text, type } = token;
    const amount = /^[\d.]*\d/.exec(text)?.[0] ?? '';
    const to = from + amount.length;
    const isSimple = cut.line.startsWith(text, from) && !/\d/.test(text.slice(amount.length));
    if (value && !isSimple) return false;
    if (value?.role === 'status') {
      // In a sentence its reason marks a status, and without a place it is chosen among its rivals by its value.
      const hasRival = this.seeksStatus && tokens.some((other) => other !== token && CODE.test(other.text));
      if (!hasRival && (this.isRequest || !hasReason(tokens, token)))
        cut.value(from, to, run(DIGITS, { test: HTTP_CODE }));
      cut.give(from, to, value);
    } else if (value) {
      const chars = value.role === 'bytes' ? DIGITS : String.raw`[\d.]`;
      cut.value(
        from,
        to,
        run(chars, { ...value, max: this.couldBeTime(at) ? 9 : 15, test: this.testOf(at) }),
      );
    } else if (type !== 'number' || (this.testOf(at)?.passes(text) ?? true)) {
      const whole = from + (/^\d+/.exec(cut.line.slice(from, token.to))?.[0].length ?? 0);
      this.cutCount(at, whole);
      cut.each(/\d+/g, whole, token.to, () => run(DIGITS, { test: this.seeksStatus ? NO_CODE : undefined }));
    }
    return true;
  }

  private couldBeTime(at: number): boolean {
    const { time, entry } = this.reading;
    const isInFront = typeof time === 'object' && this.tokens[at].from < time.from;
    return (
      isInFront ||
      time === 'sought' ||
      entry.time === null ||
      (/^(?:time|duration)$/.test(isKnownKey(this.tokens[at].label) ?? '') &&
        this.tokens[at].type === 'number')
    );
  }

  /** A long number may be a time since 1970, and a short one a part of a date. */
  private cutCount(at: number, to: number): void {
    const { from } = this.tokens[at];
    const text = this.cut.line.slice(from, to);
    const places = this.placesOf(at);
    const test = this.testOf(at);
    const couldBeTime = this.couldBeTime(at);
    const isSized = text.length >= 8 || places.includes('near a clock');
    const size = !couldBeTime ? {} : isSized ? { min: text.length, max: text.length } : { max: 7 };
    if (couldBeTime && text.length >= 8) this.cut.guard(from, /^[12]/.test(text) ? `[^${text[0]}]` : '[12]');
    this.cut.value(from, to, run(DIGITS, { ...size, test }));
  }

  /** The values that would have the number read as something else. */
  private testOf(at: number): Test | undefined {
    const { tokens, reading } = this;
    const { type, label, from } = tokens[at];
    const { time } = reading;
    const followsTime = typeof time === 'object' && from === time.to + 1 && this.cut.line[time.to] === ' ';
    if (followsTime && time.isYearless) return this.seeksStatus ? NO_YEAR_OR_CODE : NO_YEAR;
    const isLabelled =
      STATUS_WORDS.includes(label) || isKnownKey(label) === 'status' || tokens[at - 1]?.type === 'protocol';
    return this.seeksStatus || (type === 'number' && isLabelled) ? NO_CODE : undefined;
  }
}

const NO_EPOCH: Test = {
  name: 'no epoch',
  passes: (text) => !/(?<![\w./-])\d{10}/.test(text),
  anyDigits: true,
};

const isKnownKey = (label: string): string | undefined => (meaningOf(label) ?? inferMeaning(label))?.slot;

/** False if the reading of some line could depend on more than the cuts make sure of. */
export function cutFreeText(cut: Cutter, reading: Reading, environment: Environment): boolean {
  const wanted = reading.until === undefined ? cutObjectInMessage(cut, reading, environment) : reading.wanted;
  return wanted !== null && new TextCutter(cut, reading, environment).cutAll(wanted);
}
