// All the templates that a worker has learnt, which last from shard to shard and from file to file.
import { LEVEL_WORDS, LEVELS } from '../../core/fields/levels';
import { METHODS } from '../../core/fields/statuses';
import type { Clock } from '../../core/time/pieces';
import { readingKeyOf } from '../../formats/choice';
import type { FormatChoice } from '../../formats/choice';
import { extraName } from '../../formats/entry';
import type { FileClock, MovingClock } from '../../formats/file-clock';
import { isPlainKey } from '../../formats/learn/plain-keys';
import { LABEL_WORDS, LOUD_WORDS } from '../../formats/learn/signs';
import type { Stamp, Test } from '../../formats/template';
import * as L from './assembly/layout';
import type { Shape, TemplateHost } from './template-host';
import { TemplateSet } from './template-set';

/** Most of it is never touched. */
const AREA_SIZE = 12 * 2 ** 20;
const MAX_SETS = 200;

/** What a task has to say about the kernel's rows. */
export interface Admission {
  /** Asked before a shape's first row, which lies between two addresses. */
  admit?(shape: Shape, line: number, from: number, to: number): boolean;
  /** Whether a date that does not tell its order has been noted, so that the kernel may read its like. */
  knowsDate?(date: string): boolean;
  /** Whether nothing is lost if the kernel reads a line without seeing that it has this column. */
  canDoWithout(column: string): boolean;
}

export class TemplateStore {
  admission: Admission | null = null;
  readonly tests: Test[] = [];
  readonly stamps: Stamp[] = [];
  readonly shapes: Shape[] = [];
  pairSets = 0;
  private readonly sets = new Map<string, TemplateSet>();
  private readonly area: number;
  private used = 0;
  private clock: Clock | null = null;
  /** What the hours that the kernel remembers were read by. */
  private clockState = '';

  constructor(private readonly kernel: TemplateHost) {
    this.area = kernel.reserve(AREA_SIZE);
    const add = (word: string, kinds: number): void => {
      if (/^\w{1,15}$/.test(word))
        kernel.call.addWord(this.area, this.area + kernel.memory.write(word, this.area), kinds);
    };
    for (const [word, level] of LEVEL_WORDS) add(word, LEVELS.indexOf(level) + 1);
    for (const word of METHODS) add(word, L.WORD_METHOD);
    add('HTTP', L.WORD_PROTOCOL);
    for (const word of LABEL_WORDS) add(word, L.WORD_LABEL);
    for (const word of LOUD_WORDS) add(word, L.WORD_LOUD);
    this.reseed();
  }

  /** Makes the kernel use the set for a file's rows under some directives. `output` is what is written for each. */
  open(
    { format, durationUnit }: FileClock & { format: FormatChoice },
    context: string,
    output = '',
  ): TemplateSet {
    const key = `${readingKeyOf(format)} ${durationUnit} ${context} ${output}`;
    let set = this.sets.get(key);
    if (!set) this.sets.set(key, (set = new TemplateSet(this.kernel)));
    set.use();
    return set;
  }

  /** Must come before a task opens its first set. Those that were opened before may be gone. */
  beginTask(admission: Admission | null): void {
    this.admission = admission;
    this.kernel.call.forgetKeys();
    if (this.used < AREA_SIZE * 0.75 && this.sets.size < MAX_SETS && this.pairSets < L.MAX_PAIR_SETS) return;
    this.sets.clear();
    this.used = this.pairSets = this.tests.length = this.stamps.length = this.shapes.length = 0;
    this.kernel.call.clearPairSets();
    this.reseed();
  }

  /** Must come before lines are read, and again whenever the clock has moved. */
  setClock({ environment, state }: MovingClock): void {
    this.clock = environment;
    if (state === this.clockState) return;
    this.clockState = state;
    this.kernel.call.forgetStamps();
    this.kernel.call.forgetZone();
  }

  hasRoom(size: number): boolean {
    return this.used + size < AREA_SIZE && this.pairSets < L.MAX_PAIR_SETS;
  }

  /** Room that is filled with zeros, and lasts as long as the sets. */
  allocate(size: number): number {
    const at = this.area + this.used;
    this.used += Math.ceil(size / 16) * 16;
    this.kernel.memory.fill(0, at, this.area + this.used);
    return at;
  }

  // The kernel calls the rest.

  passes(test: number, from: number, to: number): boolean {
    return this.tests[test].passes(this.kernel.memory.toString('utf8', from, to));
  }

  hourOf(stamp: number, first: number, last: number, length: number, span: number): number {
    const [early, late] = [first, last].map((at) =>
      this.stamps[stamp].read(this.kernel.memory.toString('utf8', at, at + length), this.clock as Clock),
    );
    if (!early || !late || late.time - early.time !== span) return NaN;
    if (early.numericDate === undefined) return early.time;
    // Each shard notes its own dates, so the next must ask again.
    this.clockState = '';
    return this.admission?.knowsDate?.(early.numericDate) === false ? Infinity : early.time;
  }

  ignores(from: number, to: number): number {
    const key = this.kernel.memory.toString('latin1', from, to);
    if (!isPlainKey(key)) return 0;
    return this.admission?.canDoWithout(extraName(key)) === false ? -1 : 1;
  }

  admit(shape: number, line: number, from: number, to: number): boolean {
    return this.admission?.admit?.(this.shapes[shape], line, from, to) ?? false;
  }

  private reseed(): void {
    this.kernel.call.seedMemo(Math.random() * 2 ** 31, Math.random() * 2 ** 31);
  }
}
