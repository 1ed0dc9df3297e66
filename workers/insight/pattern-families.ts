// Finds the families among shapes with the same marks, in time linear in their tokens. Hashes only narrow the search:
// the tokens themselves decide, so nothing depends on the order of the shapes.
import { addTo, EVIDENCE, foldFamily, isFixed, isWord } from './pattern-shapes';
import type { Shape } from './pattern-shapes';

/** Each takes a pass over the shapes. */
const MOST_SLOT_SETS = 16;

function hashOf(token: string, slot: number): number {
  let hash = Math.imul(slot + 1, 0x9e3779b1);
  for (let at = 0; at < token.length; at++)
    hash = Math.imul(hash ^ (hash >>> 15) ^ token.charCodeAt(at), 0x2c1b3c6d);
  return hash;
}

/** A hash for each slot of each shape, shape after shape. */
function hashesOf(shapes: Shape[]): Int32Array {
  const width = shapes[0].tokens.length;
  const hashes = new Int32Array(shapes.length * width);
  shapes.forEach(({ tokens }, at) => {
    for (let slot = 0; slot < width; slot++) hashes[at * width + slot] = hashOf(tokens[slot], slot);
  });
  return hashes;
}

/** For each hash, how many of them are the same. */
function countsOf(hashes: Int32Array): Uint32Array {
  const bits = Math.ceil(Math.log2(hashes.length * 1.5 + 1));
  // Each cell has the place, plus one, of the first hash that came to it.
  const cells = new Uint32Array(2 ** bits);
  const [firsts, counts] = [new Uint32Array(hashes.length), new Uint32Array(hashes.length)];
  for (let at = 0; at < hashes.length; at++) {
    let cell = hashes[at] >>> (32 - bits);
    while (cells[cell] > 0 && hashes[cells[cell] - 1] !== hashes[at]) cell = (cell + 1) % cells.length;
    cells[cell] ||= at + 1;
    counts[(firsts[at] = cells[cell] - 1)]++;
  }
  for (let at = 0; at < hashes.length; at++) counts[at] = counts[firsts[at]];
  return counts;
}

const keyWithout = ({ tokens }: Shape, slots: number[]): string =>
  tokens.map((token, slot) => (slots.includes(slot) ? '\t' : token)).join('\n');

/** Parts some shapes whose other slots hash alike into those whose other slots are alike. */
function familiesOf(alike: Shape[], slots: number[]): Shape[][] {
  const { tokens } = alike[0];
  const isKin = (shape: Shape): boolean =>
    tokens.every((token, slot) => token === shape.tokens[slot] || slots.includes(slot));
  if (alike.every(isKin)) return [alike];
  const families = new Map<string, Shape[]>();
  for (const shape of alike) addTo(families, keyWithout(shape, slots), shape);
  return [...families.values()];
}

/** Folds the families of shapes that agree outside `slots`. `sums` are the hashes of their other slots. */
function foldWithout(
  shapes: Shape[],
  sums: Int32Array,
  slots: number[],
  values: Set<string>,
  learnt: Set<string>,
): Shape[] {
  const counts = countsOf(sums);
  if (!counts.some((count) => count > 1)) return shapes;
  const repeated = new Map<number, Shape[]>();
  const folded: Shape[] = [];
  shapes.forEach((shape, at) => {
    if (counts[at] > 1 && !slots.some((slot) => isFixed(shape, slot))) addTo(repeated, sums[at], shape);
    else folded.push(shape);
  });
  for (const alike of repeated.values())
    for (const family of familiesOf(alike, slots))
      for (const shape of foldFamily(family, slots, values, learnt)) folded.push(shape);
  return folded;
}

/** Where several slots vary at once, no two shapes are nearly the same. Their rare tokens show which slots to try. */
export function foldRareTokens(shapes: Shape[], learnt: Set<string>): Shape[] {
  if (shapes.length < 2 * EVIDENCE) return shapes;
  const width = shapes[0].tokens.length;
  const hashes = hashesOf(shapes);
  const counts = countsOf(hashes);
  const bySlots = new Map<string, { slots: number[]; members: Shape[]; sums: number[] }>();
  const ofWords = new Uint32Array(width);
  shapes.forEach((shape, at) => {
    const countAt = (slot: number): number => counts[at * width + slot];
    let words = 0;
    for (let slot = 0; slot < width; slot++)
      ofWords[slot] = isWord(shape.tokens[slot]) && ++words ? countAt(slot) : 0;
    // At least a third of a message's words are taken to be fixed.
    const usual = ofWords.sort()[width - 1 - Math.floor(words / 3)];
    const slots: number[] = [];
    let sum = 0;
    for (let slot = 0; slot < width; slot++)
      if (countAt(slot) * EVIDENCE <= usual) slots.push(slot);
      else sum = (sum + hashes[at * width + slot]) | 0;
    const key = slots.join();
    const same = bySlots.get(key) ?? { slots, members: [], sums: [] };
    if (same.members.push(shape) === 1) bySlots.set(key, same);
    same.sums.push(sum);
  });
  return [...bySlots.values()].flatMap(({ slots, members, sums }) =>
    slots.length === 0 ? members : foldWithout(members, Int32Array.from(sums), slots, new Set(), learnt),
  );
}

/** Tries each slot alone, from the last. */
export function foldEachSlot(shapes: Shape[], values: Set<string>, learnt: Set<string>): Shape[] {
  const width = shapes[0].tokens.length;
  let [hashes, totals]: Int32Array[] = [];
  for (let slot = width - 1; slot >= 0 && shapes.length > 1; slot--) {
    if (totals?.length !== shapes.length) {
      hashes = hashesOf(shapes);
      totals = new Int32Array(shapes.length);
      for (let at = 0; at < hashes.length; at++) totals[Math.floor(at / width)] += hashes[at];
    }
    const sums = totals.map((total, at) => total - hashes[at * width + slot]);
    const folded = foldWithout(shapes, sums, [slot], values, learnt);
    if (folded.length < shapes.length) shapes = folded;
  }
  return shapes;
}

/** A rare pair of values is in no family of its own, but fits a shape whose slots are known to vary. */
export function foldStragglers(shapes: Shape[], values: Set<string>): Shape[] {
  const width = shapes[0].tokens.length;
  const known = new Set(
    shapes.filter(({ varying }) => varying.length > 1).map(({ varying }) => varying.join()),
  );
  for (const key of [...known].sort().slice(0, MOST_SLOT_SETS)) {
    const slots = key.split(',').map(Number);
    const sums = new Int32Array(shapes.length);
    hashesOf(shapes).forEach((hash, at) => {
      if (!slots.includes(at % width)) sums[Math.floor(at / width)] += hash;
    });
    shapes = foldWithout(shapes, sums, slots, values, new Set());
  }
  return shapes;
}
