import { declaredField } from '../../core/fields/fields';
import { MAX_ROW_BYTES } from '../../store/shard';
import * as L from '../kernel/assembly/layout';
import { OUTPUT_KINDS, outputsSize, writeOutputs } from '../kernel/outputs';
import type { OutputPlan } from '../kernel/outputs';
import type { TemplateSet } from '../kernel/template-set';
import { readRow } from './row-values';
import type { ReadRow } from './row-values';
import { contextIndexOf, contextOf } from './shard-text';
import type { ShardText } from './shard-text';

/** What is made of each row. `i` is a row's index among those given. */
export interface RowSink {
  /** Has the kernel take the rows at these addresses, and returns the address of the first it refused. */
  kernel(from: number, to: number, i: number): number;
  /** Takes a row that the kernel refused, and returns what the kernel should have written for it. */
  plain(read: ReadRow, i: number): string;
}

/** The kernel writes what stands in a line, and of the fields that are worked out only those that it knows. */
export function kernelWrites({ data, shard }: ShardText, name: string): boolean {
  const field = data.fieldIn(shard.file, name);
  const source = field === null ? 'log' : declaredField(field)?.source;
  return source === 'log' || source === 'row' || OUTPUT_KINDS.has(name);
}

const WORDS = L.ROW_SIZE / 4;

/** Reads some rows of a shard again, through the kernel where it can and the plain reader where it cannot. */
export class Rereading {
  /** Room for the kernel's output. */
  readonly output: number;
  readonly outputLimit: number;
  private templates!: TemplateSet;
  private readonly table: number;
  private readonly trial: number;
  private readonly trialSize: number;

  /** A null plan leaves all to the plain reader. */
  constructor(
    private readonly source: ShardText,
    private readonly rows: Uint32Array,
    private plan: OutputPlan | null,
  ) {
    const { kernel } = source.data;
    const { clock, moveTo } = source.reading;
    const { start, size } = source.shard;
    moveTo(start);
    if (clock.steadyUntil < start + size) this.plan = null;
    kernel.reset(clock.environment.zone);
    kernel.call.trustUtf8(source.shard.text !== 'mixed');
    kernel.call.setForm(plan?.form ?? 0);
    kernel.templates.beginTask({
      canDoWithout: (column) => !plan?.fields.some(({ field }) => field === column),
    });
    kernel.templates.setClock(clock);
    const planSize = plan ? outputsSize(plan) : 0;
    this.trialSize = planSize * 2 + 65_536;
    this.trial = kernel.allocate(this.trialSize);
    this.table = kernel.allocate(rows.length * L.ROW_SIZE);
    const outputSize = this.load() * 2 + 65_536;
    this.output = kernel.allocate(outputSize);
    this.outputLimit = this.output + outputSize;
  }

  /** The kernel's note on each row is at `i * 4 + 3`. Good until the kernel's memory next grows. */
  entries(): Uint32Array {
    return new Uint32Array(this.source.data.kernel.memory.buffer, this.table, this.rows.length * WORDS);
  }

  run(sink: RowSink): void {
    const { source, rows, table } = this;
    const { kernel } = source.data;
    const entries = this.entries();
    for (let i = 0, end = 0; i < rows.length; i++) {
      if (i === end) {
        this.openTemplates(rows[i]);
        end = this.endOfContext(i);
      }
      if (this.templates.size > 0) {
        const stop = (sink.kernel(table + i * L.ROW_SIZE, table + end * L.ROW_SIZE, i) - table) / L.ROW_SIZE;
        this.templates.earn(stop - i);
        i = stop;
      }
      if (i === end) i--;
      else {
        const read = readRow(
          source,
          rows[i],
          source.text(rows[i], kernel.view(entries[i * WORDS], source.lengthOf(rows[i]))),
        );
        this.teach(read, sink.plain(read, i), i, entries);
      }
    }
  }

  /** Puts the rows' text in the kernel's memory, fills their table, and returns the text's size. */
  private load(): number {
    const { source, rows } = this;
    const { kernel } = source.data;
    const { columns, firstLine } = source.shard;
    const stretch = source.stretchOf(rows);
    const size = stretch
      ? stretch.to - stretch.from
      : rows.reduce((sum, row) => sum + source.lengthOf(row), 0);
    const text = kernel.allocateText(size);
    if (stretch) source.read(stretch.from, kernel.view(text, size));
    const entries = this.entries();
    for (let i = 0, at = text; i < rows.length; i++) {
      const row = rows[i];
      const length = columns.length[row];
      const line = firstLine + columns.line[row] + 1;
      if (stretch) at = text + columns.offset[row] - stretch.from;
      else source.read(columns.offset[row], kernel.view(at, source.lengthOf(row)));
      const isOrdinary = !(columns.flags[row] & (L.FLAG_REPAIRED | L.FLAG_UNPARSED)) && line < 2 ** 32;
      entries[i * WORDS] = at;
      entries[i * WORDS + 1] = isOrdinary ? length : 0;
      entries[i * WORDS + 2] = line;
      at += Math.min(length, MAX_ROW_BYTES);
    }
    return size;
  }

  private openTemplates(row: number): void {
    const { data, file, shard } = this.source;
    this.templates = data.kernel.templates.open(file, contextOf(shard, row), JSON.stringify(this.plan));
  }

  /** The index of the first row, after the one at `i`, that other directives govern. */
  private endOfContext(i: number): number {
    const { rows } = this;
    const { shard } = this.source;
    const next = shard.contexts[contextIndexOf(shard, rows[i]) + 1];
    if (!next) return rows.length;
    while (i < rows.length && rows[i] < next.row) i++;
    return i;
  }

  /** A new template writes nothing unless it gives, for the row it was learnt from, what the plain reader gave. */
  private teach({ text, entry }: ReadRow, expected: string, i: number, entries: Uint32Array): void {
    const { templates, plan, source, trial } = this;
    const { kernel, useKernel } = source.data;
    if (!plan || !entry || entry.repaired || !useKernel || text.includes('\n')) return;
    const row = this.table + i * L.ROW_SIZE;
    templates.learn(
      source.reading.reader,
      text,
      () => entry,
      entries[i * WORDS],
      (shape, addresses) => {
        if (!writeOutputs(kernel, plan, shape, addresses)) return false;
        const end = kernel.call.writeMatched(row, trial, trial + this.trialSize);
        return end > 0 && kernel.memory.toString('utf8', trial, end) === expected;
      },
    );
  }
}
