// Makes a template of a line. The reader says where its values stand, and all else is fixed text.
import type { Purpose, Slot, Step, Template, Test } from '../template';
import { areDisjoint } from './classes';

export type Steps = Pick<Template, 'steps' | 'end'>;

interface Cut {
  from: number;
  to: number;
  /** A value, or else a whole template. */
  slot: Slot | Steps;
}

export const run = (chars: string, more: Partial<Slot> = {}): Slot => ({ scan: 'run', chars, ...more });

export const exactly = (text: string): Test => ({ name: `is ${text}`, passes: (other) => other === text });

const isSlot = (slot: Cut['slot']): slot is Slot => 'scan' in slot;
/** Where several cuts begin at one place: marks, then those that take nothing, then the one that takes text. */
const rankOf = ({ from, to, slot }: Cut): number => (to > from ? 2 : isSlot(slot) && slot.mark ? 0 : 1);

export class Cutter {
  private cuts: Cut[] = [];

  constructor(readonly line: string) {}

  value(from: number, to: number, slot: Slot): void {
    this.cuts.push({ from, to, slot });
  }

  /** Another template reads this part of the line. */
  splice(from: number, to: number, template: Steps): void {
    this.cuts.push({ from, to, slot: template });
  }

  /** The character `offset` past a place is none of `chars`. */
  guard(at: number, chars: string, offset = 0): void {
    this.value(at, at, { scan: 'not', chars, min: offset });
  }

  /** Gives a purpose to a part of the line that is already cut, whether into one value, several or none. */
  give(from: number, to: number, purpose: Purpose): void {
    const same = this.cuts.find((cut) => cut.from === from && cut.to === to && to > from)?.slot;
    const isFree = (slot: Slot): boolean =>
      Object.keys(purpose).every((key) => !(key in slot)) && !(slot.role ?? slot.field);
    if (same && isSlot(same) && isFree(same)) {
      Object.assign(same, purpose, { isImplied: undefined, loose: undefined });
      return;
    }
    const mark = purpose.field ?? purpose.role ?? purpose.test?.name ?? 'signs';
    this.value(from, from, { scan: 'none', mark, isImplied: purpose.isImplied });
    this.value(to, to, { scan: 'none', since: mark, ...purpose });
  }

  /** Takes back a run that would take all of `chars`, so that its text can be cut finer. False if there is none. */
  uncut(from: number, to: number, chars: string): boolean {
    const at = this.cuts.findIndex((cut) => cut.from === from && cut.to === to);
    const slot = this.cuts[at]?.slot as Slot | undefined;
    const isWider =
      slot?.chars &&
      !slot.upTo &&
      !slot.max &&
      !slot.test &&
      !slot.field &&
      areDisjoint(chars, `(?!${slot.chars})[^]`);
    return Boolean(isWider && this.cuts.splice(at, 1));
  }

  /** Makes one value of a part of the line, however that was cut. */
  replace(from: number, to: number, slot: Slot): void {
    this.cuts = this.cuts.filter((cut) => cut.to <= from || cut.from >= to);
    this.value(from, to, slot);
  }

  /** Gives a function that cuts each of some texts in turn, from a place on. Without a slot, one stays fixed. */
  cursor(from: number): (text: string, slot?: Slot | null) => [from: number, to: number] {
    let at = from;
    return (text, slot) => {
      at = this.line.indexOf(text, at) + text.length;
      if (slot) this.value(at - text.length, at, slot);
      return [at - text.length, at];
    };
  }

  /** Makes a value of each match of a global pattern. */
  each(pattern: RegExp, from: number, to: number, slotOf: (text: string) => Slot): void {
    for (const { 0: text, index = 0 } of this.line.slice(from, to).matchAll(pattern))
      this.value(from + index, from + index + text.length, slotOf(text));
  }

  isCut(at: number): boolean {
    return this.cuts.some(({ from, to }) => from <= at && at < to);
  }

  /** Null if cuts overlap. */
  finish(): Steps | null {
    const cuts = this.cuts.sort((a, b) => a.from - b.from || rankOf(a) - rankOf(b));
    const steps: Step[] = [];
    let [at, text] = [0, ''];
    for (const [index, { from, to, slot }] of cuts.entries()) {
      if (from < at) return null;
      text += this.line.slice(at, from);
      at = to;
      if (isSlot(slot) && slot.scan === 'not' && this.isNeedless(index)) continue;
      for (const step of isSlot(slot) ? [{ ...slot, before: '' }] : slot.steps) {
        steps.push({ ...step, before: text + step.before });
        text = '';
      }
      if (!isSlot(slot)) text += slot.end;
    }
    return { steps, end: text + this.line.slice(at) };
  }

  /** Whether what follows a guard already rules out its characters. */
  private isNeedless(index: number): boolean {
    const { from, slot } = this.cuts[index];
    const { chars = '', min: offset = 0 } = slot as Slot;
    const next = this.cuts
      .slice(index)
      .find((cut) => rankOf(cut) === 2 || (isSlot(cut.slot) && !/^no/.test(cut.slot.scan)));
    if (!next || next.from > from + offset) return from + offset <= this.line.length;
    if (!isSlot(next.slot) || next.from < from + offset) return false;
    return next.slot.scan === 'run' && next.slot.min !== 0 && areDisjoint(next.slot.chars ?? '', chars);
  }
}

/** The same template with some of its steps changed, those inside others too. */
export function withSteps<T extends Steps>(template: T, change: (step: Step) => Step): T {
  const changeAll = (step: Step): Step =>
    change({
      ...step,
      ...(step.inner && { inner: withSteps(step.inner, change) }),
      ...(step.pairs && { pairs: step.pairs.map((pair) => withSteps(pair, change)) }),
    });
  return { ...template, steps: template.steps.map(changeAll) };
}

/** Every step, those inside others too. */
export const allSteps = ({ steps }: Steps): Step[] =>
  steps.flatMap((step) => [
    step,
    ...(step.inner ? allSteps(step.inner) : []),
    ...(step.pairs ?? []).flatMap(allSteps),
  ]);
