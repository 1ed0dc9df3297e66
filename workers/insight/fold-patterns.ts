// Masking leaves words that vary without looking like it, such as user names. Patterns that differ only in
// such words are folded into one template. The outcome depends on the set of patterns alone, not their order.
import { BLANK, PATTERN } from '../../core/fields/pattern';
import { quote, writeEquals } from '../../core/filter/write';
import { byText } from './statistics';

export interface Template {
  pattern: string;
  term: string;
}

const MOST_WORDS = 40;
const MOST_PATTERNS = 200_000;
const MOST_FOLDS = 300;
/** To fold these away would hide what a message says. */
const VERDICT =
  /^\W*(?:fail|err|succe|denied|refus|reject|accept|start|stop|finish|complet|abort|not\b|ok\b)/i;

/** Blanks each place at which enough templates differ, and nowhere else. Gives the templates that it made. */
function generalise(patterns: string[][]): string[][] {
  let templates = patterns;
  const made = new Set<string[]>();
  for (let place = patterns[0].length - 1; place >= 0; place--) {
    const families = new Map<string, string[][]>();
    const next: string[][] = [];
    for (const words of templates) {
      if (VERDICT.test(words[place])) next.push(words);
      else addTo(families, words.map((word, at) => (at === place ? BLANK : word)).join(' '), words);
    }
    for (const [key, family] of families) {
      const words = key.split(' ');
      const fixed = words.filter((word) => !word.includes(BLANK) && /\p{L}/u.test(word)).length;
      const fewest = fixed >= 3 && place > 0 ? 3 : 6;
      if (fixed < 2 || family.length < fewest) for (const member of family) next.push(member);
      else {
        next.push(words);
        made.add(words);
      }
    }
    templates = next;
  }
  return templates.filter((words) => made.has(words));
}

function addTo<Key>(lists: Map<Key, string[][]>, key: Key, words: string[]): void {
  const list = lists.get(key);
  if (list) list.push(words);
  else lists.set(key, [words]);
}

/** The template of each pattern. A template takes every pattern that its term matches, so the term is exact. */
export function foldPatterns(patterns: string[], folds: boolean): (pattern: string) => Template {
  const byLength = new Map<number, string[][]>();
  for (const pattern of folds && patterns.length <= MOST_PATTERNS ? patterns : []) {
    const words = pattern.split(' ');
    if (words.length <= MOST_WORDS) addTo(byLength, words.length, words);
  }
  const folded = new Map<string, Template>();
  const blanks = (words: string[]): number => words.filter((word) => word === BLANK).length;
  for (const alike of byLength.values()) {
    const templates = generalise(alike).sort(
      (a, b) => blanks(b) - blanks(a) || byText(a.join(' '), b.join(' ')),
    );
    for (const template of templates.slice(0, MOST_FOLDS)) {
      const members = alike
        .filter((words) =>
          template.every((word, at) => (word === BLANK ? words[at] !== '' : word === words[at])),
        )
        .map((words) => words.join(' '));
      if (members.some((member) => folded.has(member))) continue;
      const pattern = template.join(' ');
      const shared = { pattern, term: `${PATTERN}:${quote(pattern)}` };
      for (const member of members) folded.set(member, shared);
    }
  }
  return (pattern) => folded.get(pattern) ?? { pattern, term: writeEquals(PATTERN, pattern) };
}
