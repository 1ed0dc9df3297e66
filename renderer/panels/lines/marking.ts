import type { Highlight } from '../../../core/api/stored-state';
import { literalPattern } from '../../../core/filter/letter-case';
import { RAW } from '../../../core/filter/tree';
import type { Filter, Test } from '../../../core/filter/tree';

/** Something to mark wherever it is seen; with a `field`, only in that field and in the raw text. */
export interface Marker {
  pattern: RegExp;
  colour: string;
  field?: string;
  /** The most characters that it is run over at a time. */
  reach: number;
}

export interface Match {
  from: number;
  to: number;
  colour: string;
}

export interface Piece {
  text: string;
  colour?: string;
}

export const textMarker = (text: string, colour: string): Marker => ({
  pattern: literalPattern(text),
  colour,
  reach: Infinity,
});

/** By the number of open-ended repeats, each of which multiplies the worst case by the text's length. */
const REACHES = [Infinity, 2000, 200];

/**
 * The engine can stop a regular expression that runs away, and the page cannot. So only plain ones are marked,
 * with no repeated group and no back-reference, and over as much text at a time as they are sure to finish.
 */
function reachOf(source: string): number {
  if (/\\[1-9k]/.test(source)) return 0;
  const shape = source.replace(/\\.|\[(?:\\.|[^\]\\])*\]/g, 'x');
  if (/\)[*+{]/.test(shape)) return 0;
  const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  const alternatives = shape.includes('(') ? [shape] : shape.split('|');
  return Math.min(
    ...alternatives.map((part) =>
      count(part, /[?|]/g) > 6 ? 0 : (REACHES[count(part, /[*+]|\{\d*,/g)] ?? 0),
    ),
  );
}

export const isSafeRegex = (source: string): boolean => reachOf(source) > 0;

function testMarkers(test: Test, colour: string): Marker[] {
  if (test.is === 'glob')
    return test.glob.split(/[*?]/).flatMap((part) => (part.length > 1 ? textMarker(part, colour) : []));
  if (test.is !== 'regex' || !isSafeRegex(test.source)) return [];
  return [
    { pattern: new RegExp(test.source, test.ignoreCase ? 'gi' : 'g'), colour, reach: reachOf(test.source) },
  ];
}

/** What the filter searches for. A value that it demands outright is in every row, and is left unmarked. */
function matchMarkers(filter: Filter | null, colour: string): Marker[] {
  if (!filter || filter.kind === 'not') return [];
  if ('parts' in filter) return filter.parts.flatMap((part) => matchMarkers(part, colour));
  if (filter.kind === 'contains') return filter.text ? [textMarker(filter.text, colour)] : [];
  const field = filter.field === RAW ? undefined : filter.field;
  return filter.tests.flatMap((test) => testMarkers(test, colour)).map((marker) => ({ ...marker, field }));
}

export const markersOf = (
  filter: Filter | null,
  highlights: Highlight[],
  sought: Filter | null = null,
): Marker[] => [
  ...matchMarkers(sought, 'find'),
  ...matchMarkers(filter, 'match'),
  ...highlights.flatMap(({ text, colour }) => (text ? textMarker(text, colour) : [])),
];

/** The markers whose matches must be in sight, the most wanted first. */
export const searchesAmong = (markers: Marker[]): Marker[][] =>
  ['find', 'match']
    .map((wanted) => markers.filter(({ colour }) => colour === wanted))
    .filter(({ length }) => length);

/** A slow expression is given up after so many stretches. */
const MAX_STRETCHES = 20;

/** Long text is taken in stretches that overlap by half, where the marker needs that. */
function* matchesOf({ pattern, colour, reach }: Marker, text: string): Generator<Match> {
  let end = 0;
  for (let start = 0, turn = 0; turn < MAX_STRETCHES; start += reach / 2, turn++) {
    const isLast = start + reach >= text.length;
    // With the characters before it, so that `^` and `\b` do not take the cut for an edge.
    const offset = Math.max(0, start - 1);
    const stretch = text.slice(offset, start + reach);
    pattern.lastIndex = Math.max(start, end) - offset;
    const matches = stretch.matchAll(pattern);
    pattern.lastIndex = 0;
    for (const { index, 0: match } of matches) {
      if (!isLast && index > reach / 2) break;
      end = offset + index + match.length;
      if (match) yield { from: offset + index, to: end, colour };
    }
    if (isLast) return;
  }
}

function matchesIn(text: string, markers: Marker[], field: string, most: number): Match[] {
  const found: Match[] = [];
  for (const marker of markers) {
    if (marker.field && marker.field !== field && field !== RAW) continue;
    let left = most;
    for (const match of matchesOf(marker, text)) if (found.push(match) && --left === 0) break;
  }
  return found.sort((a, b) => a.from - b.from);
}

export const firstMatch = (text: string, markers: Marker[], field: string = RAW): Match | undefined =>
  matchesIn(text, markers, field, 1)[0];

const MAX_MARKS = 40;

/** Cuts text into marked and plain pieces. Where marks overlap, the one that starts first is kept. */
export function markText(text: string, markers: Marker[], field: string = RAW): Piece[] {
  const pieces: Piece[] = [];
  let at = 0;
  for (const { from, to, colour } of matchesIn(text, markers, field, MAX_MARKS)) {
    if (from < at) continue;
    pieces.push({ text: text.slice(at, from) }, { text: text.slice(from, to), colour });
    at = to;
  }
  return [...pieces, { text: text.slice(at) }].filter((piece) => piece.text);
}
