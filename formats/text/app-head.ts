// How an application's entry begins: a timestamp, and whatever its logger puts in front of that.
import { levelOfLetter } from '../../core/fields/levels';
import type { Level } from '../../core/fields/levels';
import { clockAt, epochAt, stampAt } from '../../core/time/spellings';
import type { Stamp } from '../../core/time/spellings';
import type { Environment } from '../format';
import { markedLevel } from './levels';

export interface Head {
  stamp: Stamp | null;
  level: Level | null;
  /** What else stood before the timestamp, as a column. */
  column: [name: string, value: string] | null;
  /** Where the timestamp begins, and where the rest of the line does. */
  from: number;
  end: number;
  /** Text of no known kind stands before the timestamp. */
  hasFront?: boolean;
}

/** Beginnings that also occur inside entries, so that only a log full of them is taken to use them. */
export const RARE_HEADS = ['tagged', 'clock', 'epoch', 'level'] as const;
export type RareHead = (typeof RARE_HEADS)[number];

export const CLOSERS: Record<string, string | undefined> = { '[': ']', '(': ')', '<': '>', '"': '"' };

/** glog's `E0301`, and Ruby's `E, [`. */
const LETTER_FIRST = /^[DIWEFA](?:, (?=\[)|(?=\d{4}(?:\d\d){0,2} \d\d:|\[))/;
const LEVEL_FIRST = /^(\[ ?)?([A-Za-z]{3,11})(?: {0,3}\]|(:))?[ \t|-]{0,12}/;
const THREAD = /\[([^\]]{1,120})\] {1,2}/y;
const REDIS = /^(\d{1,7}):[MCSX] /;
const REDIS_LEVELS: Record<string, Level> = { ' . ': 'debug', ' - ': 'debug', ' * ': 'info', ' # ': 'warn' };
const TAG = /^(?:\[([^\]]{1,60})\] ?|([\w./-]{1,60}):? )(?: {0,6}\d{1,7} {1,4}- )?/;

type StampReader = (line: string, at: number) => Stamp | null;

/** A timestamp, perhaps in brackets. */
function stampHead(line: string, at: number, read: StampReader): Head | null {
  const closer = CLOSERS[line[at]];
  const stamp = read(line, closer ? at + 1 : at);
  if (!stamp) return null;
  return {
    stamp,
    level: null,
    column: null,
    from: at,
    end: stamp.end + (closer && line[stamp.end] === closer ? 1 : 0),
  };
}

function levelHead(line: string): Head | null {
  const part = LEVEL_FIRST.exec(line);
  if (!part || /[\w.]/.test(line[part[2].length + (part[1]?.length ?? 0)] ?? '')) return null;
  if (line[part[0].length] === '=') return null;
  const level = markedLevel(part[2], Boolean(part[1] ?? part[3]));
  return level && { stamp: null, level, column: null, from: 0, end: part[0].length };
}

function prefixedHead(line: string, read: StampReader): Head | null {
  const letter = LETTER_FIRST.exec(line);
  if (letter) {
    const head = stampHead(line, letter[0].length, read);
    return head && { ...head, level: levelOfLetter(line[0]) };
  }
  const redis = REDIS.exec(line);
  if (redis) {
    const head = stampHead(line, redis[0].length, read);
    const level = head && REDIS_LEVELS[line.slice(head.end, head.end + 3)];
    return level ? { ...head, level, column: ['pid', redis[1]], end: head.end + 2 } : null;
  }
  const first = levelHead(line);
  if (!first) return null;
  const head = stampHead(line, first.end, read);
  if (head) return { ...head, level: first.level };
  THREAD.lastIndex = first.end;
  const thread = THREAD.exec(line);
  const later = thread && stampHead(line, THREAD.lastIndex, read);
  return later && { ...later, level: first.level, column: ['thread', thread[1]] };
}

function taggedHead(line: string, read: StampReader): Head | null {
  const tag = /^(?:on|at|since|by) /i.test(line) ? null : TAG.exec(line);
  const head = tag && stampHead(line, tag[0].length, read);
  return head && { ...head, column: ['logger', tag[1] ?? tag[2]] };
}

/** Makes the function that reads the beginning of a line, and gives null if it begins no entry. */
export function headReader(rare: RareHead | null, environment: Environment): (line: string) => Head | null {
  const dated: StampReader = (line, at) => stampAt(line, at, environment);
  const clock: StampReader = (line, at) => clockAt(line, at, environment);
  const rareHead = {
    tagged: (line: string) => taggedHead(line, dated),
    clock: (line: string) => stampHead(line, 0, clock) ?? prefixedHead(line, clock),
    epoch: (line: string) => stampHead(line, 0, epochAt),
    level: levelHead,
    none: () => null,
  }[rare ?? 'none'];
  return (line) =>
    line.charCodeAt(0) <= 32
      ? null
      : (stampHead(line, 0, dated) ?? prefixedHead(line, dated) ?? rareHead(line));
}
