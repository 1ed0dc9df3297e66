// What all the lines of a template have in common, which they take from its example.
import { LEVELS } from '../../core/fields/levels';
import { extraName } from '../../formats/entry';
import type { Entry } from '../../formats/entry';
import { isPlainKey, keysIn } from '../../formats/learn/plain-keys';
import type { FurtherTemplate, Template } from '../../formats/template';
import { bitOf, HAS_BITS } from '../../store/field-bits';
import * as L from './assembly/layout';
import type { FlatStep } from './flat-steps';
import { bitsOf } from './step-writer';
import type { Shape } from './template-host';

export const shapeOf = (address: number): Shape => ({
  address,
  columns: [],
  found: [],
  foundBits: 0,
  notes: [],
  givenBits: 0,
  fixedBits: 0,
  isRepaired: false,
  isShuffled: false,
});

const OUTER_RULES = { time: L.OUTER_TIME, 'sure time': L.OUTER_SURE_TIME, offset: L.OUTER_OFFSET };
/** These have a value of their own in each row, which only a step can give. */
const INDEXED =
  L.HAS_TIME | L.HAS_DURATION | L.HAS_BYTES | L.HAS_PATH | L.HAS_CLIENT | L.HAS_METHOD | L.HAS_STATUS;

export function writeEntryShape(
  memory: Buffer,
  shape: Shape,
  { outer, isStray, hasUsualMethod }: Template,
  steps: FlatStep[],
  { line, entry }: { line: string; entry: Entry },
  group: number,
): void {
  const slots = steps.flatMap((step) => step.pairs?.flat() ?? step).map(({ slot }) => slot);
  let present = 0;
  for (const [field, bit] of HAS_BITS) if (entry[field as keyof Entry] !== null) present |= bit;
  shape.givenBits = slots.reduce((bits, slot) => bits | bitsOf(slot), 0);
  shape.fixedBits = present & ~shape.givenBits & ~INDEXED;
  shape.foundBits = slots.reduce((bits, slot) => bits | (slot.isFound ? bitsOf(slot) : 0), 0);
  // The pairs in such a text are the example's own.
  const isOpen = slots.some(({ without }) => without?.includes('more than columns'));
  const keys = isOpen ? keysIn(`${line} ${entry.message}`).filter(isPlainKey).map(extraName) : [];
  const isOwn = (name: string): boolean =>
    keys.includes(name) &&
    (entry.found?.includes(name) ?? false) &&
    !slots.some(({ field, column }) => field === name || column === name);
  shape.found =
    entry.found?.filter((name) => !(bitOf(name) & shape.foundBits) && !(isOwn(name) && !bitOf(name))) ?? [];
  shape.columns = [...entry.extra.keys()].filter((name) => !isOwn(name));
  shape.notes = [...new Set(entry.notes?.map(({ key }) => key))];
  shape.isRepaired = entry.repaired;
  shape.isShuffled = steps.some(({ pairs }) => pairs);

  const { address } = shape;
  memory.writeInt32LE(shape.fixedBits, address + L.SHAPE_HAS);
  memory[address + L.SHAPE_LEVEL] =
    entry.level && shape.fixedBits & L.HAS_LEVEL ? LEVELS.indexOf(entry.level) + 1 : 0;
  memory[address + L.SHAPE_FLAGS] = (entry.repaired ? L.FLAG_REPAIRED : 0) | (entry.error ? L.FLAG_ERROR : 0);
  memory[address + L.SHAPE_OWN_ERROR] = +(entry.error !== null);
  memory[address + L.SHAPE_KIND] = isStray ? L.KIND_STRAY : L.KIND_ENTRY;
  memory[address + L.SHAPE_USUAL_METHOD] = hasUsualMethod ? 1 : 0;
  memory[address + L.SHAPE_IS_YEARLESS] = +shape.notes.includes('yearless');
  memory[address + L.SHAPE_OUTER] = outer ? OUTER_RULES[outer.gives] : L.OUTER_NONE;
  memory.writeUInt32LE(outer?.within ?? 0, address + L.SHAPE_WITHIN);
  memory.writeUInt32LE(group, address + L.SHAPE_GROUP);
}

export function writeFurtherShape(
  memory: Buffer,
  { address }: Shape,
  { afterWarning, within }: FurtherTemplate,
  group: number,
): void {
  memory.writeInt32LE(bitOf('message'), address + L.SHAPE_HAS);
  memory[address + L.SHAPE_KIND] = L.KIND_FURTHER;
  memory[address + L.SHAPE_AFTER_WARNING] = afterWarning ? 1 : 0;
  memory[address + L.SHAPE_OUTER] = within === undefined ? L.OUTER_NONE : L.OUTER_NEAR;
  memory.writeUInt32LE(within ?? 0, address + L.SHAPE_WITHIN);
  memory.writeUInt32LE(group, address + L.SHAPE_GROUP);
}
