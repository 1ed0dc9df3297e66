// How often each note came, and its first examples.
import type { Note, NoteKey } from '../notes';

/** How many examples a file learns from. Always the first, so that shards of any size teach the same. */
export const EXAMPLES = 100;

const DATES = 400;

const LONGEST_EXAMPLE = 8000;

const MAX_KEYS = 200;

export interface Count {
  count: number;
  /** The first line that had it, counted from 0, and its text. */
  line: number;
  first: string;
  examples: string[];
}

export type Counts = Map<NoteKey, Count>;

export const examplesWanted = (key: NoteKey): number =>
  key === 'date' ? DATES : /^(?:unit|layout|format) /.test(key) ? EXAMPLES : 0;

function addExample(key: NoteKey, { examples }: Count, example: string): void {
  if (examples.length >= examplesWanted(key)) return;
  if (key !== 'date' || (examples.at(-1) !== example && !examples.includes(example)))
    examples.push(example.slice(0, LONGEST_EXAMPLE));
}

export function countOf(counts: Counts, key: NoteKey, line: number, text: string): Count | null {
  let found = counts.get(key);
  if (!found && counts.size < MAX_KEYS)
    counts.set(key, (found = { count: 0, line, first: text.slice(0, 500).split('\n', 1)[0], examples: [] }));
  return found ?? null;
}

export function countNote(counts: Counts, { key, example }: Note, line: number, text: string): void {
  const found = countOf(counts, key, line, text);
  if (!found) return;
  found.count++;
  if (found.examples.length < DATES) addExample(key, found, example ?? text);
}

/** Adds the counts of a shard to those of the shards before it. */
export function mergeCounts(all: Counts, more: Counts, linesBefore: number): void {
  for (const [key, { count, line, first, examples }] of more) {
    const found = countOf(all, key, linesBefore + line, first);
    if (!found) continue;
    found.count += count;
    for (const example of examples) addExample(key, found, example);
  }
}

export const copyCounts = (counts: Counts): Counts =>
  new Map([...counts].map(([key, count]) => [key, { ...count, examples: [...count.examples] }]));

export const nameIn = (key: NoteKey): string => key.slice(key.indexOf(' ') + 1);
