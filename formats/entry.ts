import { STANDARD_FIELDS } from '../core/fields/fields';
import type { Value } from '../core/fields/fields';
import type { Level } from '../core/fields/levels';
import type { Note, NoteKey } from './notes';

/** What a reader makes of one entry's text. Whatever the log does not give stays null. */
export class Entry {
  /** Whole milliseconds since 1970. */
  time: number | null = null;
  /** How far the timestamp's zone was ahead of UTC, in milliseconds, where it named one. */
  offset: number | null = null;
  level: Level | null = null;
  client: string | null = null;
  user: string | null = null;
  host: string | null = null;
  method: string | null = null;
  path: string | null = null;
  query: string | null = null;
  protocol: string | null = null;
  /** A whole number from 0 to 9999. */
  status: number | null = null;
  bytes: number | null = null;
  /** Milliseconds, never negative. */
  duration: number | null = null;
  referrer: string | null = null;
  agent: string | null = null;
  message: string | null = null;
  /** Set only by a format's own rule for what is an error; otherwise status and level decide. */
  error: boolean | null = null;
  repaired = false;
  /** The log's other columns, in its own order. */
  readonly extra = new Map<string, Value>();

  /** What the file should learn from this entry, or the user be told of it. See notes.ts. */
  notes: Note[] | null = null;
  /** The fields and columns that were inferred, or found inside the message. They are listed after the others. */
  found: string[] | null = null;

  note(key: NoteKey, example?: string): void {
    (this.notes ??= []).push({ key, example });
  }

  /** `reason` follows a count, as in "82 × a quote that is not escaped". It must hold no text of the log. */
  repair(reason: string): void {
    this.repaired = true;
    this.note(`repair ${reason}`);
  }

  keep(column: string, value: Value): void {
    this.extra.set(extraName(column), value);
  }
}

/** A column that shares a standard field's name but not its meaning, such as a source `line`, gets a `_`. */
export const extraName = (column: string): string =>
  STANDARD_FIELDS.has(column) || column === 'raw' ? `_${column}` : column;
