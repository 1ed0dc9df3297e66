// Learns which slots vary. Shapes that are the same but for some slots are a family, and the family becomes one shape
// if the different tokens in those slots weigh enough. Each step depends on sets alone, never on their order.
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
  patterns: string[];
}

/** The one setting: the weight that shows a slot to vary, which is that of three plain words. */
const EVIDENCE = 3;
/** How many times that is needed, by the number of fixed words that say what the message is. */
const BY_CONTEXT = [Infinity, 8, 2, 1];

export function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

export function absorb(shape: Shape, other: Pick<Shape, 'shared' | 'patterns'>): void {
  for (let slot = 0; slot < shape.shared.length; slot++)
    if (shape.shared[slot] !== other.shared[slot]) shape.shared[slot] = null;
  for (const pattern of other.patterns) shape.patterns.push(pattern);
}

const isWord = (token: string): boolean =>
  token !== '' && !token.includes(BLANK) && /^[^ ]*\p{L}/u.test(token);

/** A path's first folder, like a method or a status, always says which route it is. */
const isFixed = (shape: Shape, slot: number): boolean =>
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

/** The shapes that a family comes to. Tokens that it finds to be values are added to `learnt`. */
function foldFamily(family: Shape[], slots: number[], values: Set<string>, learnt: Set<string>): Shape[] {
  if (family.length === 1) return family;
  const weights = slots.map((slot) => {
    const byToken = new Map<string, number>();
    for (const shape of family) {
      const token = shape.tokens[slot];
      if (!byToken.has(token)) byToken.set(token, shape.isRequest ? 1 : weightOf(shape, slot, values));
    }
    return byToken;
  });
  const evidence = Math.min(...weights.map((each) => [...each.values()].reduce((sum, next) => sum + next)));
  const header = family.reduce((most, shape) => Math.max(most, shape.header), 0);
  const needed = neededFor({ ...family[0], header }, slots);
  if (evidence < needed) return family;
  // A word that looks like a verb is taken for a name only among many names.
  const joins = (shape: Shape): boolean =>
    evidence >= 2 * needed || slots.every((slot, at) => weights[at].get(shape.tokens[slot]));
  const [apart, [first, ...others]] = [family.filter((shape) => !joins(shape)), family.filter(joins)];
  if (others.length === 0) return family;
  for (const shape of others) absorb(first, shape);
  for (const each of weights) for (const token of each.keys()) learnt.add(token);
  first.header = header;
  first.tokens = first.tokens.map((token, slot) => (slots.includes(slot) ? BLANK : token));
  return [first, ...apart];
}

const keyWithout = ({ tokens }: Shape, slots: number[]): string =>
  tokens.map((token, slot) => (slots.includes(slot) ? '\t' : token)).join('\n');

/** For each slot, how many of the shapes have each token there. */
function countsOf(shapes: Shape[]): Map<string, number>[] {
  return shapes[0].tokens.map((_, slot) => {
    const counts = new Map<string, number>();
    for (const { tokens } of shapes) counts.set(tokens[slot], (counts.get(tokens[slot]) ?? 0) + 1);
    return counts;
  });
}

/** Where several slots vary at once, no two shapes are nearly the same. Their rare tokens show which slots to try. */
export function foldRareTokens(shapes: Shape[], learnt: Set<string>): Shape[] {
  if (shapes.length < 2 * EVIDENCE) return shapes;
  const counts = countsOf(shapes);
  const families = new Map<string, { slots: number[]; family: Shape[] }>();
  const rest: Shape[] = [];
  for (const shape of shapes) {
    const own = shape.tokens.map((token, slot) => counts[slot].get(token) as number);
    const ofWords = own.filter((_, slot) => isWord(shape.tokens[slot])).sort((a, b) => b - a);
    const usual = ofWords[Math.floor(ofWords.length / 3)];
    const slots: number[] = [];
    for (let slot = 0; slot < own.length; slot++)
      if (own[slot] * EVIDENCE <= usual && !isFixed(shape, slot)) slots.push(slot);
    if (slots.length === 0) rest.push(shape);
    else {
      const key = keyWithout(shape, slots);
      if (!families.has(key)) families.set(key, { slots, family: [] });
      families.get(key)?.family.push(shape);
    }
  }
  const none = new Set<string>();
  return rest.concat(
    [...families.values()].flatMap(({ slots, family }) => foldFamily(family, slots, none, learnt)),
  );
}

function hashOf(token: string, slot: number): number {
  let hash = slot + 1;
  for (let at = 0; at < token.length; at++)
    hash = Math.imul(hash ^ (hash >>> 15) ^ token.charCodeAt(at), 0x2c1b3c6d);
  return hash;
}

/** Tries each slot alone, from the last. Sums of hashes find the few shapes that have a family, without making keys. */
export function foldEachSlot(shapes: Shape[], values: Set<string>, learnt: Set<string>): Shape[] {
  const sumsOf = (): Int32Array =>
    Int32Array.from(shapes, ({ tokens }) =>
      tokens.reduce((sum, token, slot) => sum + hashOf(token, slot), 0),
    );
  let sums = sumsOf();
  for (let slot = shapes[0].tokens.length - 1; slot >= 0 && shapes.length > 1; slot--) {
    const hashes = sums.map((sum, at) => sum - hashOf(shapes[at].tokens[slot], slot));
    const repeated = new Set(
      hashes
        .slice()
        .sort()
        .filter((hash, at, all) => hash === all[at + 1]),
    );
    if (repeated.size === 0) continue;
    const families = new Map<string, Shape[]>();
    const rest: Shape[] = [];
    shapes.forEach((shape, at) => {
      if (repeated.has(hashes[at]) && !isFixed(shape, slot))
        addTo(families, keyWithout(shape, [slot]), shape);
      else rest.push(shape);
    });
    const next = rest.concat(
      [...families.values()].flatMap((family) => foldFamily(family, [slot], values, learnt)),
    );
    if (next.length === shapes.length) continue;
    shapes = next;
    sums = sumsOf();
  }
  return shapes;
}
