import type { Highlight } from '../../../core/api/stored-state';
import { RAW } from '../../../core/filter/tree';
import type { Filter, Test } from '../../../core/filter/tree';

/** Something to mark wherever it is seen; with a `field`, only in that field and in the raw text. */
export interface Marker {
  pattern: RegExp;
  colour: string;
  field?: string;
}

export interface Piece {
  text: string;
  colour?: string;
}

const literal = (text: string): RegExp => new RegExp(text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), 'gi');

/**
 * The engine can stop a regular expression that runs away, and the page cannot. So only plain ones are
 * marked: with no repeated group, no back-reference, and a single open-ended repeat in each alternative.
 */
export function isSafeRegex(source: string): boolean {
  if (/\\[1-9k]/.test(source)) return false;
  const shape = source.replace(/\\.|\[(?:\\.|[^\]\\])*\]/g, 'x');
  const alternatives = shape.includes('(') ? [shape] : shape.split('|');
  const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  return (
    !/\)[*+{]/.test(shape) &&
    alternatives.every((part) => count(part, /[*+]|\{\d*,/g) <= 1 && count(part, /[?|]/g) <= 6)
  );
}

function patternsOf(test: Test): RegExp[] {
  if (test.is === 'glob')
    return test.glob
      .split(/[*?]/)
      .filter((part) => part.length > 1)
      .map(literal);
  return test.is === 'regex' && isSafeRegex(test.source)
    ? [new RegExp(test.source, test.ignoreCase ? 'gi' : 'g')]
    : [];
}

/** What the filter searches for. A value that it demands outright is in every row, and is left unmarked. */
function matchMarkers(filter: Filter | null): Marker[] {
  if (!filter || filter.kind === 'not') return [];
  if ('parts' in filter) return filter.parts.flatMap(matchMarkers);
  if (filter.kind === 'contains')
    return filter.text ? [{ pattern: literal(filter.text), colour: 'match' }] : [];
  const field = filter.field === RAW ? undefined : filter.field;
  return filter.tests.flatMap(patternsOf).map((pattern) => ({ pattern, colour: 'match', field }));
}

export const markersOf = (filter: Filter | null, highlights: Highlight[]): Marker[] => [
  ...matchMarkers(filter),
  ...highlights.filter(({ text }) => text).map(({ text, colour }) => ({ pattern: literal(text), colour })),
];

const MAX_MARKED = 2000;
const MAX_MARKS = 40;

/** Cuts text into marked and plain pieces. Where marks overlap, the one that starts first is kept. */
export function markText(text: string, markers: Marker[], field: string = RAW): Piece[] {
  const head = text.slice(0, MAX_MARKED);
  const found = markers
    .filter((marker) => !marker.field || marker.field === field || field === RAW)
    .flatMap(({ pattern, colour }) =>
      [...head.matchAll(pattern)].map(({ index, 0: match }) => ({
        from: index,
        to: index + match.length,
        colour,
      })),
    )
    .filter(({ from, to }) => to > from)
    .sort((a, b) => a.from - b.from);
  const pieces: Piece[] = [];
  let at = 0;
  for (const { from, to, colour } of found.slice(0, MAX_MARKS)) {
    if (from < at) continue;
    pieces.push({ text: text.slice(at, from) }, { text: text.slice(from, to), colour });
    at = to;
  }
  return [...pieces, { text: text.slice(at) }].filter((piece) => piece.text);
}
