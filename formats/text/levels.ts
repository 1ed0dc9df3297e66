// Finds a level in free text, where the same words are also just words.
import { levelOf, SEVERITIES } from '../../core/fields/levels';
import type { Level } from '../../core/fields/levels';
import { SIGNS } from '../learn/signs';

/** These name a level only in capitals: `[config]` is more likely a part of the program. */
const EVERYDAY_WORDS = /^(?:log|note|config|fine|finer|finest|alert|silly)$/i;

/** The level that a word names, if it stands out by its capitals or is `setOff` by punctuation. */
export function markedLevel(word: string, setOff: boolean): Level | null {
  const level = levelOf(word);
  if (level === null || word === word.toUpperCase()) return level;
  return setOff && !EVERYDAY_WORDS.test(word) ? level : null;
}

const PHP_LEVEL = /^ ?PHP (?:(Fatal error|Parse error)|(Warning|Deprecated)|Notice):/;
const CISCO_SEVERITY = /%[A-Z_\d]{2,30}-([0-7])-[A-Z_\d]{2,40}:/;
const SEARCHED_LENGTH = 160;
const WORD = /(?<![\w/\\-])[A-Za-z]{3,13}(?![\w/\\=]|[.-]\w)/g;

export interface FoundLevel {
  level: Level;
  /** Where the text goes on after it; 0 unless the level is the first word. */
  end: number;
  /** Where its word begins, if it has one. */
  at?: number;
}

/** A level among the first few words of a line. */
export function findLevel(line: string): FoundLevel | null {
  const text = line.slice(0, SEARCHED_LENGTH);
  if (!SIGNS.level.test(line.slice(0, SEARCHED_LENGTH + 1)) && !text.includes('level=')) return null;
  const php = PHP_LEVEL.exec(text);
  if (php) return { level: php[1] ? 'fatal' : php[2] ? 'warn' : 'info', end: 0 };
  const cisco = CISCO_SEVERITY.exec(text);
  if (cisco) return { level: SEVERITIES[+cisco[1]], end: 0 };
  let plainWords = 0;
  WORD.lastIndex = 0;
  for (let part; plainWords <= 2 && (part = WORD.exec(text));) {
    const [before, after] = [text.slice(0, part.index), text.slice(WORD.lastIndex)];
    if (after === '' && /[A-Za-z]/.test(line[text.length] ?? '')) break;
    const isFirst = !/\w/.test(before);
    const enclosed = /(?:[[<(|\t:]| -) {0,6}$/.test(before) && /^ {0,6}(?:[\]>)|\t]|- )/.test(after);
    const setOff =
      enclosed || before.endsWith('level=') || (after[0] === ':' && !/(?:^| )[A-Za-z]+ $/.test(before));
    const level = markedLevel(part[0], setOff);
    if (level)
      return {
        level,
        at: part.index,
        end: isFirst ? WORD.lastIndex + (/^ *[\]>)]/.exec(after)?.[0].length ?? 0) : 0,
      };
    if (/(?:^| )$/.test(before) && after[0] === ' ') plainWords++;
  }
  return null;
}
