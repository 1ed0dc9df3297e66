// The templates for one way of reading, learnt from the lines that the kernel refused.
import { LEVELS } from '../../core/fields/levels';
import type { Entry } from '../../formats/entry';
import type { Reader } from '../../formats/format';
import type { FurtherTemplate, Template } from '../../formats/template';
import * as L from './assembly/layout';
import { Flattener } from './flat-steps';
import type { FlatStep } from './flat-steps';
import { shapeOf, writeEntryShape, writeFurtherShape } from './shapes';
import { StepTree } from './step-tree';
import type { Addresses } from './step-tree';
import type { Shape, TemplateHost } from './template-host';

/** Checks a template once more, just after its example has fitted it. */
export type Approval = (shape: Shape, addresses: Addresses) => boolean;

// Lines that are refused for their values teach nothing, so tries that fail must be earned with rows.
const FUTILE_COST = 64;
const MOST_DEBT = 32 * FUTILE_COST;
/** Beyond this many, so must templates: a log whose lines are all unlike gains nothing from them. */
const FREE_TEMPLATES = 300;
/** The cost of one more rises by a row for every so many. */
const TEMPLATES_A_ROW = 25;
const LONGEST_EXAMPLE = 32_000;
const MOST_STEPS = 1000;

/** A fault in making a template costs speed, not the file. */
function safely<T>(make: () => T): T | undefined {
  try {
    return make();
  } catch {
    return undefined;
  }
}

export class TemplateSet {
  /** How many templates it has. */
  size = 0;
  private readonly tree: StepTree;
  private flattener: Flattener | null = null;
  private readonly groups = new Map<string | undefined, number>([[undefined, 0]]);
  /** By the address of the template's last step. */
  private readonly shapes = new Map<number, Shape>();
  private debt = 0;

  constructor(private readonly kernel: TemplateHost) {
    this.tree = new StepTree(kernel);
  }

  use(): void {
    this.kernel.call.setRoot(this.tree.firstStep);
  }

  /** Tells of rows that the kernel has read. */
  earn(rows: number): void {
    this.debt = Math.max(this.debt - rows, -MOST_DEBT);
  }

  /** Offers a line that lies at `at` in the kernel's memory, and that the reader parses as `entryOf` gives. */
  learn(reader: Reader, line: string, entryOf: () => Entry | null, at: number, approve?: Approval): void {
    this.attempt(line, () => {
      const entry = reader.template && entryOf();
      const template = entry && safely(() => reader.template?.(line));
      if (!entry || !template || entry.repaired !== Boolean(template.isRepaired)) return false;
      const steps = this.flatten(template, approve !== undefined);
      const describe = (shape: Shape): void =>
        writeEntryShape(this.kernel.memory, shape, template, steps, { line, entry }, this.groupOf(template));
      const isRight: Approval = (shape, addresses) =>
        this.agreesWith(entry) && (approve?.(shape, addresses) ?? true);
      return this.add(steps, template.isStray ? 'stray' : '', at, describe, isRight);
    });
  }

  /** Offers a line that joined the entry above it. */
  learnFurther(reader: Reader, line: string, at: number): void {
    if (!reader.furtherTemplate || this.tries(at, true)) return;
    this.attempt(line, () => {
      const template = safely(() => reader.furtherTemplate?.(line));
      if (!template) return false;
      const group = this.groupOf(template);
      const describe = (shape: Shape): void => writeFurtherShape(this.kernel.memory, shape, template, group);
      return this.add(this.flatten(template, false), `further ${group}`, at, describe, () => true);
    });
  }

  /** Whether a line fits the template of an entry, or with `isFurther` that of a further line of any entry. */
  private tries(at: number, isFurther: boolean): boolean {
    const { call } = this.kernel;
    call.setTrial(isFurther);
    call.clearScratch();
    const fits = call.matchLine(at) > 0;
    call.setTrial(false);
    return fits;
  }

  private attempt(line: string, learn: () => boolean): void {
    if (--this.debt > MOST_DEBT || line.length > LONGEST_EXAMPLE) return;
    if (!learn()) this.debt += FUTILE_COST;
    else if (this.size > FREE_TEMPLATES) this.debt += this.size / TEMPLATES_A_ROW;
  }

  private flatten(template: Template | FurtherTemplate, isForExport: boolean): FlatStep[] {
    return (this.flattener ??= new Flattener(isForExport)).flatten(template);
  }

  private groupOf({ group }: Template | FurtherTemplate): number {
    if (!this.groups.has(group)) this.groups.set(group, this.groups.size);
    return this.groups.get(group) ?? 0;
  }

  /** A template that has not fitted its example stays in the tree, untrusted, until one that it fits comes. */
  private add(
    steps: FlatStep[],
    tag: string,
    at: number,
    describe: (shape: Shape) => void,
    isRight: Approval,
  ): boolean {
    const { call, memory, templates } = this.kernel;
    if (steps.length > MOST_STEPS || !templates.hasRoom(2 ** 20)) return false;
    const addresses: Addresses = new Map();
    const { address: last } = this.tree.add(steps, tag, addresses);
    this.use();
    let shape = this.shapes.get(last);
    if (!shape) {
      shape = shapeOf(templates.allocate(L.SHAPE_SIZE));
      this.shapes.set(last, shape);
      memory.writeUInt32LE(templates.shapes.push(shape) - 1, shape.address + L.SHAPE_ID);
      memory.writeUInt32LE(shape.address, last + L.STEP_DATA);
    }
    if (memory[shape.address + L.SHAPE_TRUSTED]) return false;
    describe(shape);
    memory[shape.address + L.SHAPE_TRUSTED] = 1;
    const fits =
      this.tries(at, tag.startsWith('further')) &&
      call.matched.value === shape.address &&
      isRight(shape, addresses);
    memory[shape.address + L.SHAPE_TRUSTED] = +fits;
    this.size += +fits;
    return fits;
  }

  /** Whether the kernel read the line just matched as the reader did. */
  private agreesWith(entry: Entry): boolean {
    const { call, memory } = this.kernel;
    const text = (from: { value: number }, to: { value: number }): string =>
      memory.toString('utf8', from.value, to.value);
    const same = (bit: number, expected: unknown, found: () => unknown): boolean =>
      expected === (call.has.value & bit ? found() : null);
    return (
      same(L.HAS_TIME, entry.time, call.instant) &&
      same(L.HAS_LEVEL, entry.level, () => LEVELS[call.level.value - 1]) &&
      same(L.HAS_STATUS, entry.status, () => call.status.value) &&
      same(L.HAS_BYTES, entry.bytes, () => call.bytes.value) &&
      same(L.HAS_DURATION, entry.duration, () => call.duration.value) &&
      same(L.HAS_PATH, entry.path, () => text(call.pathFrom, call.pathTo)) &&
      same(L.HAS_CLIENT, entry.client, () => text(call.clientFrom, call.clientTo)) &&
      same(L.HAS_METHOD, entry.method, () => text(call.methodFrom, call.methodTo))
    );
  }
}
