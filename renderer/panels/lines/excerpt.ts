// A row that matches must show why. Where the match lies out of sight, the text around it is brought forward.
import type { Row } from '../../../core/api/queries';
import { RAW } from '../../../core/filter/tree';
import { firstMatch, searchesAmong } from './marking';
import type { Marker, Match } from './marking';

/** A piece of text on screen, and how many characters of it fit. */
export interface Sight {
  field: string;
  text: string;
  room: number;
}

export interface HiddenMatch extends Match {
  field: string;
  text: string;
}

/** East Asian letters take about two places. */
const widthOf = (text: string): number => text.length + (text.match(/[\u2e80-\uffef]/g)?.length ?? 0);

function isInSight({ field, text, room }: Sight, markers: Marker[]): boolean {
  const match = firstMatch(text, markers, field);
  if (!match) return false;
  // The start of a long match is enough.
  const needed = text.slice(0, Math.min(match.to, match.from + 20));
  return widthOf(text) <= room || widthOf(needed) < room - 1;
}

/** Null where a match is in sight, and undefined where the row has none. */
export function hiddenMatch(
  row: Row,
  sights: Sight[],
  markers: Marker[],
  fields: string[],
): HiddenMatch | null | undefined {
  for (const search of searchesAmong(markers)) {
    if (sights.some((sight) => isInSight(sight, search))) return null;
    for (const field of [...fields, RAW]) {
      const text = field === RAW ? row.raw : row.fields[field];
      const match = typeof text === 'string' && firstMatch(text, search, field);
      if (match) return { ...match, field, text };
    }
  }
  return undefined;
}

/** The match with what stands around it on its line, placed so that it shows in `room` characters. */
export function excerptOf({ text, from, to }: HiddenMatch, room: number): string {
  const lineStart = from === 0 ? 0 : text.lastIndexOf('\n', from - 1) + 1;
  let start = Math.max(lineStart, from - Math.max(0, Math.floor((room - (to - from)) * 0.6) - 1));
  while (start < from && widthOf(text.slice(start, to)) >= room) start++;
  // It starts with a whole word, if that leaves one before the match.
  const space = start > lineStart ? text.slice(start - 1, from - 1).search(/\s/) : -1;
  if (space >= 0) start += space;
  const lineEnd = text.indexOf('\n', to);
  const shown = text.slice(start, Math.min(lineEnd < 0 ? Infinity : lineEnd, to + room));
  return (start > lineStart ? '…' : '') + shown.trim();
}
