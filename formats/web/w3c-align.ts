// Repairs a W3C row whose values do not line up with its columns. Every way to line them up has a cost: a
// column may lack its value, take several words, or hold what it cannot, and a word may belong nowhere.
// A column gets a value only if all the cheapest ways give it the same one.
import { canHold, isMissing, passes } from './w3c-columns';
import type { Column } from './w3c-columns';

/** A value that is absent, or one word too many. */
const EDIT = 10;
/** A value that is possible but unexpected. It decides between alignments with equally many edits. */
const UNUSUAL = 3;
/** Costs as much as the absent value and the extra word that would explain it as a shift. */
const INVALID = 2 * EDIT;
/** How much an alignment may cost beyond what the count of words forces. */
const MAX_DOUBT = INVALID + 4 * UNUSUAL;
const MAX_EXTRA_WORDS = 64;

export function valueCost(column: Column, value: string): number {
  if (isMissing(value)) return 0;
  if (!canHold(column, value)) return INVALID;
  const { usual } = column.kind;
  return usual && !passes(usual, value) ? UNUSUAL : 0;
}

/** The cheapest ways on from some column and word. A move is the count of words that the column takes. */
interface Choice {
  cost: number;
  moves: number[];
  visited: boolean;
}
const SKIP_WORD = -1;

export const ENDS_IN_CLOCK = /^[^:]*\d\d:\d\d:\d\d(?:\.\d+)?$/;

/** One line cut short and the next written straight after it have a clock too many. */
function holdsTwoRows(columns: readonly Column[], words: readonly string[]): boolean {
  const clocks = words.filter((word) => ENDS_IN_CLOCK.test(word)).length;
  return clocks > 1 && clocks > columns.filter(({ name }) => /^time(?:-local|-utc)?$/i.test(name)).length;
}

/** Each column's value, null where it is absent or in doubt; or null if the row cannot be aligned. */
export function align(
  columns: readonly Column[],
  words: readonly string[],
  /** Gets, for each column, where its value may come from: a word, or -1 for none and NaN for several. */
  sources: Set<number>[] = [],
): (string | null)[] | null {
  const surplus = words.length - columns.length;
  if (surplus > MAX_EXTRA_WORDS || words.length * 2 < columns.length || columns.length > 256) return null;
  if (holdsTwoRows(columns, words)) return null;
  // No alignment within MAX_DOUBT strays further from the diagonal than this.
  const lowest = Math.min(surplus, 0) - 1;
  const highest = Math.max(surplus, 0) + 1;
  const choices = new Array<Choice | undefined>((columns.length + 1) * (highest - lowest + 1));
  const slot = (at: number, word: number): number => at * (highest - lowest + 1) + word - at - lowest;

  function cheapest(at: number, word: number): number {
    if (word - at < lowest || word - at > highest) return Infinity;
    if (at === columns.length && word === words.length) return 0;
    return (choices[slot(at, word)] ??= choose(at, word)).cost;
  }

  function choose(at: number, word: number): Choice {
    const choice: Choice = { cost: Infinity, moves: [], visited: false };
    if (word < words.length) {
      const stray = EDIT + UNUSUAL - (isMissing(words[word]) ? 1 : 0);
      consider(choice, SKIP_WORD, stray + cheapest(at, word + 1));
    }
    if (at === columns.length) return choice;
    consider(choice, 0, EDIT + cheapest(at + 1, word));
    if (word === words.length) {
      // One cut explains several absent values at the end a little better than as many separate losses.
      if (at < columns.length - 1) choice.cost -= UNUSUAL;
      return choice;
    }
    let cost = valueCost(columns[at], words[word]);
    consider(choice, 1, cost + cheapest(at + 1, word + 1));
    const { usualAfterSpace } = columns[at].kind;
    if (!usualAfterSpace || isMissing(words[word])) return choice;
    for (let next = word + 1; next < words.length && next - at <= highest; next++) {
      cost += EDIT + (isMissing(words[next]) || !passes(usualAfterSpace, words[next]) ? UNUSUAL : 0);
      consider(choice, next + 1 - word, cost + cheapest(at + 1, next + 1));
    }
    return choice;
  }

  const values = new Array<string | null>(columns.length);
  function collect(at: number, word: number): void {
    const choice = choices[slot(at, word)];
    if (!choice || choice.visited) return;
    choice.visited = true;
    for (const move of choice.moves) {
      if (move === SKIP_WORD) {
        collect(at, word + 1);
        continue;
      }
      // The last word of a row that stops early may itself be cut short, unless it is a whole status.
      const cut = word + move === words.length && at < columns.length - 1 && columns[at].field !== 'status';
      const value =
        move === 0 || cut ? null : move === 1 ? words[word] : words.slice(word, word + move).join(' ');
      values[at] = values[at] === undefined || values[at] === value ? value : null;
      (sources[at] ??= new Set()).add(value === null ? -1 : move === 1 ? word : NaN);
      collect(at + 1, word + move);
    }
  }

  if (cheapest(0, 0) > Math.abs(surplus) * EDIT + MAX_DOUBT) return null;
  collect(0, 0);
  return values;
}

function consider(choice: Choice, move: number, cost: number): void {
  if (cost < choice.cost) {
    choice.cost = cost;
    choice.moves = [move];
  } else if (cost === choice.cost && cost < Infinity) choice.moves.push(move);
}
