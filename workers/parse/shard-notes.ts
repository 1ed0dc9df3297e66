import type { FormatChoice } from '../../formats/choice';
import type { Entry } from '../../formats/entry';
import { nameIn } from '../../formats/learn/counts';
import type { Counts } from '../../formats/learn/counts';
import { countNotes } from '../../formats/learn/row-notes';

/** What a shard's rows noted. */
export interface Noted {
  /** The version of the facts that they were read by. */
  version: number;
  counts: Counts;
  /** The rows whose time has no year. */
  yearless: Uint32Array;
}

export class ShardNotes {
  private readonly counts: Counts = new Map();
  private readonly yearless: number[] = [];

  constructor(private readonly format: FormatChoice) {}

  /** A null entry is an unparsed row. */
  add(entry: Entry | null, text: string, row: number, line: number): void {
    if (this.format.unitWarning && entry?.duration != null && !this.counts.has('unit ')) entry.note('unit ');
    if (entry && !entry.notes && !entry.repaired) return;
    countNotes(this.counts, entry, text, line);
    if (entry?.notes?.some(({ key }) => key === 'yearless')) this.yearless.push(row);
  }

  finish(durations: Float64Array): Noted {
    const { counts, format } = this;
    // The kernel notes nothing, so the durations that it read in a guessed unit are counted here.
    const units = [...counts].filter(([key]) => key.startsWith('unit '));
    const [, guessed] =
      units.find(([key]) => key === 'unit ' || format.facts.units[nameIn(key)]?.isFinal) ?? [];
    if (guessed) {
      guessed.count -= units.reduce((sum, [, { count }]) => sum + count, 0);
      for (let row = 0; row < durations.length; row++) if (durations[row] >= 0) guessed.count++;
    }
    return { version: format.facts.version, counts, yearless: Uint32Array.from(this.yearless) };
  }
}
