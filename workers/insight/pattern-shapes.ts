// Shapes that are the same but for some slots are a family. It becomes one shape if the different tokens in those
// slots weigh enough to show that they vary.
import { BLANK } from '../../core/fields/pattern';
import type { Tokens } from '../../core/fields/pattern-tokens';
import { isTelling, weightOf } from './pattern-words';

/** Some patterns with the same marks. Its `tokens` are those that it is compared by. */
export interface Shape extends Tokens<string> {
  isRequest: boolean;
  /** How many first tokens it shares with many unlike messages, as a logger's name would be. They say little. */
  header: number;
  /** The tokens that all its patterns have, and null where they differ. */
  shared: (string | null)[];
  /** The slots that were found to vary, in order. */
  varying: readonly number[];
  patterns: string[];
}

/** The one setting: the weight that shows a slot to vary, which is that of three plain words. */
export const EVIDENCE = 3;
/** How many times that is needed, by the number of fixed words that say what the message is. */
const BY_CONTEXT = [Infinity, 8, 2, 1];

/** A slot with more values holds ids, which are not worth remembering. */
const MOST_NAMES = 10_000;

export function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** A shape's arrays may be one and the same, so they are replaced and not changed. */
export function absorb(shape: Shape, others: Shape[]): void {
  shape.shared = shape.shared.map((token, slot) =>
    others.every(({ shared }) => shared[slot] === token) ? token : null,
  );
  for (const other of others) for (const pattern of other.patterns) shape.patterns.push(pattern);
}

export const isWord = (token: string): boolean =>
  token[0] !== ' ' && /\p{L}/u.test(token) && !token.includes(BLANK);

/** A path's first folder, like a method or a status, always says which route it is. */
export const isFixed = (shape: Shape, slot: number): boolean =>
  shape.isRequest ? shape.marks[slot - 1] !== '/' || shape.marks[slot - 2] !== '/' : isTelling(shape, slot);

function neededFor({ tokens, marks, isRequest, header }: Shape, slots: number[]): number {
  // A site has many routes side by side, but more values still.
  if (isRequest) return EVIDENCE * BY_CONTEXT[1];
  const context = tokens.filter(
    (token, slot) => slot >= header && isWord(token) && !slots.includes(slot),
  ).length;
  const needed = EVIDENCE * BY_CONTEXT[Math.min(context, slots[0] <= header ? 2 : 3)];
  if (slots.length === 1) return needed;
  // Words that vary side by side are more likely other sentences than values.
  const joins = (slot: number): boolean => marks[slot] === ' ' && slots.includes(slot + 1);
  if (slots.some((slot) => joins(slot) && joins(slot + 1))) return Infinity;
  return needed * (slots.some(joins) ? 16 : 2);
}

/** The weight of the different tokens in a slot, up to `most`. */
function evidenceIn(family: Shape[], slot: number, values: Set<string>, most: number): number {
  const seen = new Set<string>();
  let evidence = 0;
  for (let at = 0; at < family.length && evidence < most; at++) {
    const shape = family[at];
    if (!seen.has(shape.tokens[slot])) evidence += shape.isRequest ? 1 : weightOf(shape, slot, values);
    seen.add(shape.tokens[slot]);
  }
  return evidence;
}

/** The shapes that a family comes to. Tokens that it finds to be values are added to `learnt`. */
export function foldFamily(
  family: Shape[],
  slots: number[],
  values: Set<string>,
  learnt: Set<string>,
): Shape[] {
  const header = family.reduce((most, shape) => Math.max(most, shape.header), 0);
  const needed = family.length > 1 ? neededFor({ ...family[0], header }, slots) : Infinity;
  if (needed === Infinity) return family;
  const evidence = Math.min(...slots.map((slot) => evidenceIn(family, slot, values, 2 * needed)));
  const isShown = family.some(({ varying }) => slots.every((slot) => varying.includes(slot)));
  if (evidence < needed && !isShown) return family;
  // A word that looks like a verb is taken for a name only among many names.
  const joins = (shape: Shape): boolean =>
    evidence >= 2 * needed || shape.isRequest || slots.every((slot) => weightOf(shape, slot, values) > 0);
  const [apart, joined] = [family.filter((shape) => !joins(shape)), family.filter(joins)];
  if (joined.length < 2) return family;
  if (joined.length <= MOST_NAMES && !joined[0].isRequest)
    for (const { tokens } of joined) for (const slot of slots) learnt.add(tokens[slot]);
  const [first] = joined;
  absorb(first, joined.slice(1));
  first.header = header;
  first.varying = [...new Set([...slots, ...joined.flatMap(({ varying }) => varying)])].sort((a, b) => a - b);
  first.tokens = first.tokens.map((token, slot) => (slots.includes(slot) ? BLANK : token));
  return [first, ...apart];
}
