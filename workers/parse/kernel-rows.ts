// The rows of a shard that the kernel reads: what they add to its columns and notes.
import * as L from '../kernel/assembly/layout';
import type { Kernel } from '../kernel/kernel';
import type { Shape } from '../kernel/template-host';
import type { Admission } from '../kernel/template-store';
import type { RowWriter } from './row-writer';
import type { ShardNotes } from './shard-notes';

export class KernelRows implements Admission {
  private readonly admitted: Shape[] = [];

  constructor(
    private readonly kernel: Kernel,
    private readonly writer: RowWriter,
    private readonly notes: ShardNotes,
    /** The clean line at an address. */
    private readonly lineAt: (address: number) => string,
  ) {}

  admit(shape: Shape, line: number, from: number): boolean {
    const { writer, notes } = this;
    if (notes.needsExamples(shape.notes, (shape.givenBits & L.HAS_DURATION) !== 0)) return false;
    // Columns are listed in the order they came, which only the plain reader sees.
    if (shape.isShuffled && !shape.columns.every((name) => writer.hasColumn(name))) return false;
    for (const name of shape.columns) writer.noteColumn(name, shape.found.includes(name));
    for (const key of shape.notes) notes.begin(key, line, () => this.lineAt(from));
    this.admitted.push(shape);
    return true;
  }

  canDoWithout(column: string): boolean {
    return this.writer.hasColumn(column);
  }

  knowsDate(date: string): boolean {
    return this.notes.knowsDate(date);
  }

  /** Adds up the rows that were not taken back, and gives their number. */
  finish(): number {
    const { kernel, writer, notes } = this;
    if (this.admitted.length === 0) return 0;
    const yearless = kernel.call.countShapes(writer.count);
    notes.addYearless(new Uint32Array(kernel.memory.buffer, writer.origins, yearless));
    let rows = 0;
    for (const shape of this.admitted) {
      const count = kernel.memory.readUInt32LE(shape.address + L.SHAPE_COUNT);
      if (count === 0) continue;
      rows += count;
      writer.addShape(shape, count, kernel.memory.readInt32LE(shape.address + L.SHAPE_SEEN));
      for (const key of shape.notes) notes.count(key, count);
    }
    return rows;
  }
}
