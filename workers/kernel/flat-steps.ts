// From a template as a reader describes it to the plain list of steps that the kernel takes.
import type { Slot, Step } from '../../formats/template';

import { allSteps } from '../../formats/templates/cutter';
import type { Steps } from '../../formats/templates/cutter';

export interface FlatStep {
  before: string;
  kind: 'value' | 'open' | 'close' | 'pairs' | 'pair end' | 'end';
  slot: Slot;
  /** The first character of the next fixed text. */
  stop?: string;
  since?: FlatStep;
  pairs?: FlatStep[][];
}

const NOTHING: Slot = { scan: 'none' };
/** A few orders of the same pairs are faster to read one by one. */
const MAX_ORDERS = 3;

/** Makes each template no more general than the lines so far have needed. */
export class Flattener {
  /** By the rest of a template: its loose words, or null for each that has varied. */
  private readonly words = new Map<string, (string | null)[]>();
  private readonly orders = new Map<string, Set<string>>();
  private isShuffled = false;
  private fixed = new Set<Step>();

  /** `isForExport` keeps the steps that only tell where a text lies. */
  constructor(private readonly isForExport: boolean) {}

  flatten(template: Steps): FlatStep[] {
    const loose = allSteps(template).filter(({ loose }) => loose !== undefined);
    const key =
      loose.length > 0 ? JSON.stringify(template, (name, value) => (name === 'loose' ? 1 : value)) : '';
    const earlier = this.words.get(key);
    const words = loose.map(({ loose = '' }, at) => (!earlier || earlier[at] === loose ? loose : null));
    if (key) this.words.set(key, words);
    this.fixed = new Set(loose.filter((_, at) => words[at] !== null));
    return this.listOf(template, 'end');
  }

  private listOf({ steps, end }: Steps, last: FlatStep['kind']): FlatStep[] {
    const list: FlatStep[] = [];
    const marks: FlatStep[] = [];
    let text = '';
    const push = (step: Omit<FlatStep, 'before'>): FlatStep => {
      list.push({ ...step, before: text });
      text = '';
      return list[list.length - 1];
    };
    const add = (step: Step): void => {
      text += step.before;
      if (this.fixed.has(step)) text += step.loose;
      else if (step.isImplied && !this.isForExport) return;
      else if (step.pairs && this.takesAnyOrder(step.pairs))
        push({ kind: 'pairs', slot: step, pairs: step.pairs.map((pair) => this.listOf(pair, 'pair end')) });
      else if (step.pairs)
        step.pairs.forEach((pair, at) => {
          if (at > 0) text += step.separator;
          pair.steps.forEach(add);
          text += pair.end;
        });
      else addValue(step);
    };
    const addValue = (step: Step): void => {
      const at = step.since === undefined ? -1 : marks.map(({ slot }) => slot.mark).lastIndexOf(step.since);
      const value = push({ kind: 'value', slot: step, since: at < 0 ? undefined : marks.splice(at, 1)[0] });
      if (step.mark !== undefined) marks.push(value);
      if (!step.inner) return;
      const open = push({ kind: 'open', slot: NOTHING, since: value });
      step.inner.steps.forEach(add);
      text += step.inner.end;
      push({ kind: 'close', slot: NOTHING, since: open });
    };
    steps.forEach(add);
    text += end;
    push({ kind: last, slot: NOTHING });
    list.forEach((step, at) => {
      if (step.slot.scan === 'bare') step.stop = list[at + 1].before[0];
    });
    return list;
  }

  private takesAnyOrder(pairs: Steps[]): boolean {
    if (this.isShuffled) return true;
    const keys = pairs.map(({ steps, end }) => steps[0]?.before ?? end);
    const set = [...keys].sort().join();
    const orders = this.orders.get(set) ?? new Set();
    this.orders.set(set, orders.add(keys.join()));
    return (this.isShuffled = orders.size > MAX_ORDERS);
  }
}
