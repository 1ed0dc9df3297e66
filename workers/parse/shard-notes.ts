import type { FormatChoice } from '../../formats/choice';
import type { Entry } from '../../formats/entry';
import { countNote, countOf, examplesWanted } from '../../formats/learn/counts';
import type { NoteKey } from '../../formats/notes';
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
  private kernelYearless = new Uint32Array(0);

  constructor(private readonly format: FormatChoice) {}

  /** A null entry is an unparsed row. */
  add(entry: Entry | null, text: string, row: number, line: number): void {
    if (entry && !entry.notes && !entry.repaired && !this.lacksDuration) return;
    if (entry?.duration != null && this.lacksDuration) countNote(this.counts, { key: 'unit ' }, line, text);
    countNotes(this.counts, entry, text, line);
    if (entry?.notes?.some(({ key }) => key === 'yearless')) this.yearless.push(row);
  }

  /** The kernel gives no examples, so it must leave rows with these notes until the file has enough. */
  needsExamples(keys: readonly NoteKey[], hasDuration: boolean): boolean {
    const { settled } = this.format.facts;
    const lacks = (key: NoteKey): boolean =>
      key !== 'date' &&
      !settled.includes(key) &&
      (this.counts.get(key)?.examples.length ?? 0) < examplesWanted(key);
    return (hasDuration && this.lacksDuration) || keys.some(lacks);
  }

  knowsDate(date: string): boolean {
    const examples = this.counts.get('date')?.examples ?? [];
    return examples.length >= examplesWanted('date') || examples.includes(date);
  }

  /** The kernel has come to a row with this note. */
  begin(key: NoteKey, line: number, text: () => string): void {
    if (!this.counts.has(key)) countOf(this.counts, key, line, text());
  }

  count(key: NoteKey, rows: number): void {
    const known = this.counts.get(key);
    if (known) known.count += rows;
  }

  addYearless(rows: Uint32Array): void {
    this.kernelYearless = rows.slice();
  }

  finish(durations: Float64Array): Noted {
    const { counts, format } = this;
    for (const [key, { count }] of counts) if (count === 0) counts.delete(key);
    // The unit that the format guessed concerns every duration that has no note of its own.
    const guessed = counts.get('unit ');
    if (guessed) {
      const noted = [...counts].reduce(
        (sum, [key, { count }]) => sum + (key.startsWith('unit ') ? count : 0),
        0,
      );
      guessed.count -= noted;
      for (let row = 0; row < durations.length; row++) if (durations[row] >= 0) guessed.count++;
    }
    return { version: format.facts.version, counts, yearless: merged(this.kernelYearless, this.yearless) };
  }

  /** The format guessed the unit of its durations, and the first of them is yet to be noted. */
  private get lacksDuration(): boolean {
    return this.format.unitWarning !== undefined && !this.counts.has('unit ');
  }
}

function merged(many: Uint32Array, few: readonly number[]): Uint32Array {
  if (few.length === 0) return many;
  const all = new Uint32Array(many.length + few.length);
  for (let at = 0, i = 0, j = 0; at < all.length; at++)
    all[at] = j === few.length || (i < many.length && many[i] < few[j]) ? many[i++] : few[j++];
  return all;
}
