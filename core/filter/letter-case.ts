// What "in any letter case" means: Unicode's full case folding, with the Turkish İ and ı both taken for i.

const NOT_ASCII = /[^\0-\x7f]/;
const DOT_ABOVE = '\u0307';

/** Two texts differ only in letter case if this gives the same for both. It has a twin in Spark's SQL. */
export function foldCase(text: string): string {
  const lower = text.toLowerCase();
  if (!NOT_ASCII.test(lower)) return lower;
  // The way through the capitals joins ß with ss, and ſ with s.
  return lower.toUpperCase().toLowerCase().replaceAll('ς', 'σ').replaceAll(`i${DOT_ABOVE}`, 'i');
}

/** A glob is tried on folded text. As `?` must also fit the ß that folds to two letters, it is tried in lower case too. */
export const globCasings = <T>(glob: string, folded: T, lower: T): T[] =>
  glob.includes('?') ? [folded, lower] : [folded];

/** Every character outside ASCII that folds to some ASCII. */
const FOLDING_TO_ASCII = [...'ßİıŉſǰẖẗẘẙẚẞ\u212aﬀﬁﬂﬃﬄﬅﬆ'];

/** The characters by which a text may hold some folded ASCII, although its bytes do not. */
export const lookalikesIn = (folded: string): string[] => [
  ...FOLDING_TO_ASCII.filter((character) => [...foldCase(character)].some((part) => folded.includes(part))),
  ...(folded.includes('i') ? [DOT_ABOVE] : []),
];

let expansions: [character: string, folded: string[]][] | undefined;

/** The characters that fold to several, as ß does. */
function expandingCharacters(): [character: string, folded: string[]][] {
  const range = (from: number, to: number): string[] =>
    Array.from({ length: to - from }, (_, i) => String.fromCharCode(from + i));
  return (expansions ??= [...range(0x80, 0x2000), ...range(0xfb00, 0xfb18)]
    .map((character): [string, string[]] => [character, [...foldCase(character)]])
    .filter(([, folded]) => folded.length > 1));
}

/** A pattern for one character of a text, and the place in the folded search that follows it. */
type Step = [pattern: string, next: number];

function stepsAt(wanted: string[], at: number): Step[] {
  const single = wanted[at] === 'i' ? `[iıİ]${DOT_ABOVE}?` : wanted[at].replace(/[\\^$.*+?()[\]{}|]/, '\\$&');
  const steps: Step[] = [[single, at + 1]];
  for (const [character, folded] of expandingCharacters()) {
    // A search may begin or end inside such a character.
    for (let skipped = 0; skipped < (at === 0 ? folded.length : 1); skipped++) {
      const covered = folded.slice(skipped, skipped + wanted.length - at);
      if (covered.every((part, i) => part === wanted[at + i])) steps.push([character, at + covered.length]);
    }
  }
  return steps;
}

/** The spellings of a run such as `ssss` grow exponentially, so a longer one is cut. */
const LONGEST_RUN = 8;

/** Finds a literal text by the rules of `foldCase`. The expression is global, for `matchAll`. */
export function literalPattern(text: string): RegExp {
  const wanted = [...foldCase(text)];
  const steps = wanted.map((_, at) => stepsAt(wanted, at));
  const spellings = (from: number, to: number): string => {
    if (from === to) return '';
    const fitting = steps[from].filter(([, next]) => next <= to);
    return `(?:${fitting.map(([pattern, next]) => pattern + spellings(next, to)).join('|')})`;
  };
  let source = '';
  for (let from = 0, to = 1; from < wanted.length; from = to++) {
    for (let at = from; at < to && at < from + LONGEST_RUN; at++)
      to = Math.max(to, ...steps[at].map(([, next]) => next));
    source += spellings(from, to);
  }
  return new RegExp(source, 'giu');
}
