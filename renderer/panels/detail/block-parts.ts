// Cuts a long text into parts, and decides which of them are laid out at first.
import { firstMatch, searchesAmong } from '../lines/marking';
import type { Marker } from '../lines/marking';
import { prettyJson } from './pretty-json';
import type { JsonPiece } from './pretty-json';
import { kindsOfLines } from '../../../core/text/stack-trace';
import type { TraceLine } from '../../../core/text/stack-trace';

/** A line, or a piece of a very long one. */
export interface Part {
  text: string;
  kind: TraceLine | 'json';
  pieces?: JsonPiece[];
}

/** The parts from `from` up to `to`, which are not shown. */
export interface Fold {
  from: number;
  to: number;
  isLibrary: boolean;
}

const MAX_JSON_LENGTH = 200_000;
const MAX_PART = 4000;
/** So much is laid out at a time, which keeps a megabyte of text from stalling the window. */
const BUDGET = { parts: 300, characters: 30_000 };
const AROUND_MATCH = 2;
const MAX_SHOWN_MATCHES = 20;

/** A cut never runs through the line's first match. */
function cutLine(part: Part, searches: Marker[]): Part[] {
  const { text, kind } = part;
  if (text.length <= MAX_PART) return [part];
  const match = firstMatch(text, searches);
  const parts: Part[] = [];
  for (let from = 0; from < text.length;) {
    let to = from + MAX_PART;
    if (match && match.from > from && match.from < to && match.to > to) to = match.from;
    parts.push({ text: text.slice(from, to), kind });
    from = to;
  }
  return parts;
}

export function partsOf(text: string, plain: boolean, markers: Marker[]): Part[] {
  const searches = searchesAmong(markers).flat();
  const json = plain || text.length > MAX_JSON_LENGTH ? null : prettyJson(text);
  // Laying it out would take apart a match such as `"id":7`.
  const keepsMatch = (): boolean =>
    !firstMatch(text, searches) || Boolean(json?.flat().some((piece) => firstMatch(piece.text, searches)));
  if (json && keepsMatch())
    return json.flatMap((pieces) =>
      cutLine({ text: pieces.map(({ text }) => text).join(''), kind: 'json', pieces }, searches),
    );
  const lines = text.split(/\r?\n/);
  const kinds = plain ? [] : kindsOfLines(lines);
  return lines.flatMap((line, at) => cutLine({ text: line, kind: kinds[at] ?? 'text' }, searches));
}

/** Library frames fold where two or more stand together, but not the one that threw. */
function isFoldable(parts: Part[], at: number): boolean {
  const isDeep = (place: number): boolean =>
    parts[place]?.kind === 'library' && ['frame', 'library'].includes(parts[place - 1]?.kind);
  return isDeep(at) && (isDeep(at - 1) || isDeep(at + 1));
}

/** The index of each part that shows, and a fold for each run of the others. `opened` are folds that were clicked. */
export function foldParts(
  parts: Part[],
  markers: Marker[],
  field: string | undefined,
  opened: Fold[],
): (number | Fold)[] {
  const shown = new Set<number>();
  for (const { from, to, isLibrary } of [{ from: 0, to: parts.length, isLibrary: false }, ...opened]) {
    let [count, characters] = [0, 0];
    for (
      let at = from;
      at < Math.min(to, parts.length) && count < BUDGET.parts && characters < BUDGET.characters;
      at++
    ) {
      if (!isLibrary && isFoldable(parts, at)) continue;
      shown.add(at);
      count++;
      characters += parts[at].text.length;
    }
  }
  const searches = searchesAmong(markers).flat();
  let left = MAX_SHOWN_MATCHES;
  parts.forEach(({ text, kind }, at) => {
    if (shown.has(at) || (kind !== 'root' && (left === 0 || !firstMatch(text, searches, field)))) return;
    if (kind !== 'root') left--;
    const reach = kind === 'library' || text.length >= MAX_PART ? 0 : AROUND_MATCH;
    for (let near = at - reach; near <= at + reach; near++) shown.add(near);
  });

  const items: (number | Fold)[] = [];
  parts.forEach(({ kind }, at) => {
    const last = items.at(-1);
    if (shown.has(at)) items.push(at);
    else if (typeof last === 'object')
      Object.assign(last, { to: at + 1, isLibrary: last.isLibrary && kind === 'library' });
    else items.push({ from: at, to: at + 1, isLibrary: kind === 'library' });
  });
  return items;
}
