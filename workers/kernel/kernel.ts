import { LEVELS } from '../../core/fields/levels';
import { zoneNamed } from '../../core/time/zone';
import type { Zone } from '../../core/time/zone';
import { PADDING } from './assembly/layout';
import { TemplateStore } from './template-store';
import type { KernelExports } from './kernel-exports';

const PAGE = 65_536;

/** One instance of the kernel, and the layout of its memory: a stack that each task begins afresh. */
export class Kernel {
  readonly call: KernelExports;
  /** All of the memory. `allocate` may replace it, and then earlier views of it are empty. */
  memory: Buffer;
  readonly templates: TemplateStore;
  private zone = zoneNamed('UTC');
  private base: number;
  private top = 0;

  constructor(readonly module: WebAssembly.Module) {
    const imports = {
      times: { toInstant: (wall: number): number => this.zone.toInstant(wall) },
      memo: {
        passes: (test: number, from: number, to: number) => this.templates.passes(test, from, to),
        ignores: (from: number, to: number) => this.templates.ignores(from, to),
      },
      stamps: { hourOf: (...asked: Parameters<TemplateStore['hourOf']>) => this.templates.hourOf(...asked) },
      'index-lines': {
        admit: (...asked: Parameters<TemplateStore['admit']>) => this.templates.admit(...asked),
      },
    };
    this.call = new WebAssembly.Instance(module, imports).exports as unknown as KernelExports;
    this.memory = Buffer.from(this.call.memory.buffer);
    this.base = this.call.heapBase();
    this.templates = new TemplateStore(this);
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
    this.call.setRoot(0);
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

  /** How much memory its tasks have needed, besides what is set aside for good. */
  get taskBytes(): number {
    return this.memory.length - this.base;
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
