import { LEVEL_WORDS, LEVELS } from '../../core/fields/levels';
import { zoneNamed } from '../../core/time/zone';
import type { Zone } from '../../core/time/zone';
import { PADDING } from './assembly/layout';
import type { QueryExports } from './query-exports';

type Variable = { readonly value: number };

/** What assembly/index.ts exports. Every position is an address in `memory`. */
export interface KernelExports extends QueryExports {
  memory: WebAssembly.Memory;
  heapBase(): number;
  survey(at: number, end: number): number;
  trustUtf8(trusted: boolean): void;
  forgetZone(): void;
  levelWords: Variable;

  clearTemplates(): void;
  addTemplate(template: number): void;
  matchTemplate(template: number, at: number): number;
  instant(): number;
  has: Variable;
  status: Variable;
  level: Variable;
  bytes: Variable;
  duration: Variable;
  pathFrom: Variable;
  pathTo: Variable;
  clientFrom: Variable;
  clientTo: Variable;
  methodFrom: Variable;
  methodTo: Variable;

  beginIndex(
    text: number,
    columns: number,
    rows: number,
    paths: number,
    clients: number,
    methods: number,
  ): void;
  indexLines(at: number, limit: number, row: number, line: number): number;
  forgetLastRow(): void;
  rowCount: Variable;
  seen: Variable;
  seenLast: Variable;

  setForm(form: number): void;
  writeMatched(template: number, row: number, out: number, limit: number): number;
  writeRows(row: number, end: number, out: number, limit: number): number;
  internRows(row: number, end: number, out: number, limit: number, dictionary: number): number;
  outputEnd: Variable;
  words: Variable;

  dictionarySize(values: number, bytes: number): number;
  beginDictionary(dictionary: number, values: number, bytes: number): void;
  countOf(dictionary: number): number;
  recordsEnd(dictionary: number): number;
  hashBytes(at: number, length: number): number;
}

const PAGE = 65_536;

/** One instance of the kernel, and the layout of its memory: a stack that each task begins afresh. */
export class Kernel {
  readonly call: KernelExports;
  /** All of the memory. `allocate` may replace it, and then earlier views of it are empty. */
  memory: Buffer;
  private zone = zoneNamed('UTC');
  private base: number;
  private top = 0;

  constructor(readonly module: WebAssembly.Module) {
    const times = { toInstant: (wall: number): number => this.zone.toInstant(wall) };
    this.call = new WebAssembly.Instance(module, { times }).exports as unknown as KernelExports;
    this.memory = Buffer.from(this.call.memory.buffer);
    this.base = this.call.heapBase();
    let at = this.call.levelWords.value;
    for (const [word, level] of LEVEL_WORDS) {
      if (!/^\w{1,7}$/.test(word)) continue;
      this.memory.write(word, at);
      this.memory[at + 7] = LEVELS.indexOf(level) + 1;
      at += 8;
    }
    [...LEVELS, 'false', 'true'].forEach((word, i) => {
      const start = this.call.words.value + i * 8;
      this.memory[start + 7] = this.memory.write(word, start);
    });
  }

  /** Frees all that was allocated, and sets room aside for good. */
  reserve(size: number): number {
    this.top = this.base;
    const at = this.allocate(size);
    this.base = this.top;
    return at;
  }

  /** Frees all that was allocated. */
  reset(zone: Zone = this.zone): void {
    this.top = this.base;
    this.zone = zone;
    this.call.forgetZone();
    this.call.clearTemplates();
  }

  allocate(size: number): number {
    const at = Math.ceil(this.top / 16) * 16;
    this.top = at + size + PADDING;
    if (this.top > this.memory.length) {
      this.call.memory.grow(Math.ceil((this.top - this.memory.length) / PAGE));
      this.memory = Buffer.from(this.call.memory.buffer);
    }
    return at;
  }

  view(at: number, length: number): Buffer {
    return this.memory.subarray(at, at + length);
  }

  /** Room for text, followed by the line feed that ends every scan. */
  allocateText(length: number): number {
    const at = this.allocate(length);
    this.memory.fill(0, at + length, at + length + PADDING)[at + length] = 10;
    return at;
  }
}
