import type { Entry } from '../entry';
import { countNote } from './counts';
import type { Counts } from './counts';
import { looksLike } from './signs';

/** Counts a row's notes, and what it holds that may have been misread. A null entry is an unparsed row. */
export function countNotes(counts: Counts, entry: Entry | null, text: string, line: number): void {
  if (!entry) {
    const kind = looksLike(text);
    if (kind) countNote(counts, { key: `doubt look like ${kind}, but could not be read` }, line, text);
    return;
  }
  const notes = entry.notes ?? [];
  notes.forEach((note, at) => {
    if (notes.findIndex(({ key }) => key === note.key) === at) countNote(counts, note, line, text);
  });
  if (entry.repaired && !notes.some(({ key }) => key.startsWith('repair ')))
    countNote(counts, { key: 'repair a value that does not fit its format' }, line, text);
}
