import type { EntryClass } from '../../core/api/queries';

/**
 * Each class's colour alone, and in a log that has statuses too. The worst come first, at the foot of the bars, where
 * they share a baseline and a log scale shows them.
 */
const COLOURS: Record<EntryClass, [alone: string, besideStatuses?: string]> = {
  '5xx': ['red'],
  fatal: ['purple'],
  error: ['red', 'pink'],
  '4xx': ['amber'],
  warn: ['amber', 'brown'],
  '3xx': ['teal'],
  '2xx': ['calm'],
  info: ['calm', 'green'],
  '1xx': ['blue'],
  debug: ['teal', 'olive'],
  trace: ['slate'],
  other: ['grey'],
};

export const STACKED_CLASSES = Object.keys(COLOURS) as EntryClass[];

export function classColour(name: EntryClass, hasStatuses: boolean): string {
  const [alone, besideStatuses = alone] = COLOURS[name];
  return hasStatuses ? besideStatuses : alone;
}
