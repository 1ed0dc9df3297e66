// Whether a line of free text begins an entry, and how.
import { epochAt, findStamp } from '../../core/time/spellings';
import type { Stamp } from '../../core/time/spellings';
import { DAY } from '../../core/time/zone';
import type { Environment, Prefixed } from '../format';
import { isCode } from '../learn/layout';
import { isRequest } from '../learn/parts';
import type { Tokens } from '../learn/places';
import { crashOf, HAS_METHOD, TRACE } from '../learn/signs';
import { tokenize } from '../learn/tokens';
import type { Token } from '../learn/tokens';
import { CLOSERS, headReader } from './app-head';
import type { Head, RareHead } from './app-head';
import { findLevel } from './levels';

/** What only a log full of such lines is taken to use: a time in mid-line, an epoch there, or no time at all. */
export const LOOSE_STARTS = ['anywhere', 'epoch-anywhere', 'marked'] as const;
export type LooseStart = (typeof LOOSE_STARTS)[number];

export type Start =
  { kind: 'head'; head: Head } | { kind: 'wrapped'; inner: Prefixed } | { kind: 'crash' | 'thrown' };

export interface StartSettings {
  rare: RareHead | null;
  loose: LooseStart | null;
  /** What follows the seconds and a comma is another value, and no fraction. */
  wholeSeconds?: boolean;
}

const EPOCH = /(?<![\w./-])1\d{9}/g;
const NO_HEAD: Head = { stamp: null, level: null, column: null, from: 0, end: 0 };

function headAround(line: string, stamp: Stamp, start: number): Head {
  const isEnclosed = stamp.end < line.length && CLOSERS[line[start - 1]] === line[stamp.end];
  return {
    ...NO_HEAD,
    stamp,
    from: start - +isEnclosed,
    hasFront: start > +isEnclosed,
    end: stamp.end + +isEnclosed,
  };
}

function epochHead(line: string, before = 1000): Head | null {
  for (const { index } of line.slice(0, before).matchAll(EPOCH)) {
    const stamp = epochAt(line, index);
    if (stamp) return headAround(line, stamp, index);
  }
  return null;
}

function timeAnywhere(line: string, environment: Environment): Head | null {
  const stamp = findStamp(line.slice(0, 2000), environment);
  // In single quotes it is a value, as in SQL.
  if (!stamp || line[stamp.start - 1] === "'") return null;
  const head = headAround(line, stamp, stamp.start);
  // An epoch in front tells the year that the time leaves out.
  const epoch = stamp.lacks === 'yearless' ? epochHead(line, stamp.start)?.stamp : null;
  return epoch ? { ...head, stamp: epoch } : head;
}

/** Tells a timestamp behind a prefix from one that a message mentions. */
function isOwnTime(line: string, { from, end }: Head): boolean {
  const front = line.slice(0, from);
  if (/[=<>]\s*'?$|'$|\b(?:at|since|until|on|from|to|before|after):? $/i.test(front)) return false;
  return /\w/.test(line.slice(end)) && (front.split(/\s+/).length <= 4 || front.includes('\t'));
}

/** A request with its status, and no sentence about one. */
function hasStatus(tokens: Tokens): boolean {
  const isProse = tokens.filter(({ type }) => type === 'word').length > tokens.length / 3;
  const isStatus = (token: Token, at: number): boolean =>
    token.type === 'number' &&
    isCode(token) &&
    (!isProse || /^(?:target|protocol)$/.test(tokens[at - 1]?.type));
  return isRequest(tokens) && tokens.some(isStatus);
}

const isMarked = (tokens: Tokens): boolean =>
  tokens.some(
    ({ type, text, label }) => type === 'level' && /^[A-Z]{4,}$/.test(text) && !label.includes('.'),
  ) && tokens.length > 2;

export function startReader(
  { rare, loose, wholeSeconds }: StartSettings,
  environment: Environment,
): (line: string) => Start | null {
  const headOf = headReader(rare, environment);
  const ofHead = (head: Head | null): Start | null => head && { kind: 'head', head };
  return (text) => {
    const line = wholeSeconds ? text.replace(/(?<=\d:\d\d?:\d\d?),/, ' ') : text;
    const head = headOf(line);
    if (head) {
      // A known format that begins with its time knows its numbers better.
      const known = head.from <= 1 && !line.includes('{"') ? environment.inside?.wrapped(line, 0, 1) : null;
      return known ? { kind: 'wrapped', inner: known } : ofHead(head);
    }
    if (line.charCodeAt(0) <= 32) {
      // Some loggers pad a level or a day on the left.
      const padding = /^ {1,2}(?=\S)/.exec(line)?.[0].length ?? 0;
      if (padding === 1 && HAS_METHOD.test(line) && hasStatus(tokenize(line))) return ofHead(NO_HEAD);
      const padded = padding > 0 ? headOf(line.slice(padding)) : null;
      const isEntry = padded?.stamp && (padded.level ?? findLevel(line.slice(padding + padded.end)));
      return isEntry ? ofHead({ ...padded, from: padded.from + padding, end: padded.end + padding }) : null;
    }
    const crash = crashOf(line);
    if (crash && loose === null) return { kind: crash };
    // Where the time stands in mid-line, a line may well begin with the level `Error`.
    const isTrace = TRACE.test(line) && !(loose !== null && /^Error\b/.test(line));
    const inner = isTrace ? null : environment.inside?.wrapped(line, 0);
    if (inner) return { kind: 'wrapped', inner };
    if (line[0] === '{' || (isTrace && loose !== 'anywhere')) return null;
    const timed = loose === 'epoch-anywhere' ? epochHead(line) : timeAnywhere(line, environment);
    if (
      timed &&
      (loose === 'anywhere' || loose === 'epoch-anywhere'
        ? !isTrace || isOwnTime(line, timed)
        : isOwnTime(line, timed))
    )
      return ofHead(timed);
    if (crash) return { kind: crash };
    const hasClock = /\d:\d\d:\d\d/.test(line.slice(0, 60));
    const tokens = timed || hasClock || loose === 'marked' || HAS_METHOD.test(line) ? tokenize(line) : [];
    if (hasStatus(tokens)) return ofHead(timed ?? NO_HEAD);
    const hasLevel = isMarked(tokens.slice(0, 12)) && (timed || hasClock || (loose === 'marked' && !isTrace));
    return hasLevel ? ofHead(timed ?? NO_HEAD) : null;
  };
}

/** Whether nearly all of these lines have an epoch, and those lie as close together as a log's times do. */
function hasEpochs(lines: readonly string[]): boolean {
  const times = lines.flatMap((line) => epochHead(line)?.stamp?.time ?? []);
  const isNear = (time: number, at: number): boolean =>
    at === 0 || Math.abs(time - times[at - 1]) < 400 * DAY;
  return times.length >= Math.max(2, 0.9 * lines.length) && times.filter(isNear).length >= 0.8 * times.length;
}

/** `lines` are those that have no head. `headed` is how many others have one. */
export function learnLooseStart(
  lines: readonly string[],
  headed: number,
  environment: Environment,
): LooseStart | null {
  const others = lines.filter((line) => (!TRACE.test(line) || /^Error\b/.test(line)) && line[0] !== '{');
  const isMost = (test: (line: string) => boolean): boolean =>
    others.filter(test).length > Math.max(headed, others.length / 2);
  if (others.length <= headed) return null;
  if (isMost((line) => timeAnywhere(line, environment) !== null)) return 'anywhere';
  if (hasEpochs(others)) return 'epoch-anywhere';
  return isMost((line) => isMarked(tokenize(line))) ? 'marked' : null;
}
