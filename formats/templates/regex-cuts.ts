// Cuts a line as a regular expression does, so that every line that fits the cuts has the same groups.
import { classOf } from './classes';
import { run } from './cutter';
import type { Cutter, Steps } from './cutter';
import { couldOverlap } from './regex-overlap';
import { charsOf, listOf, pathOf, takes, waysOf } from './regex-path';
import type { Path, Piece, Rest } from './regex-path';

export interface Group {
  name: string | null;
  from: number;
  to: number;
}

type Guard = [chars: string, offset: number];

const FURTHEST = 40;
const MAX_GUARDS = 12;
const LINE_END = String.raw`[\r\n]`;

/** Guards that a line passes only if it cannot go this way from `at`. Null if this line does not show why. */
function guardsAgainst(
  way: Rest,
  line: string,
  at: number,
  offset: number,
  moves: { left: number },
): Guard[] | null {
  if (!way || offset > FURTHEST || --moves.left < 0) return null;
  const { item, next } = way;
  const all = (ways: Rest[], from = offset): Guard[] | null => {
    const guards = ways.map((each) => guardsAgainst(each, line, at, from, moves));
    return guards.includes(null) ? null : (guards as Guard[][]).flat();
  };
  if (item.type === 'Group' || item.type === 'CapturingGroup')
    return all(item.alternatives.map(({ elements }) => listOf(elements, next)));
  if (item.type === 'Quantifier' || item.type === 'Again') {
    const { of, count } = item.type === 'Again' ? item : { of: item, count: 0 };
    const again = listOf([of.element, { type: 'Again', of, count: count + 1, from: -1 }], next);
    return all(count < of.min ? [again] : count < of.max ? [again, next] : [next]);
  }
  if (item.type === 'Assertion' && item.kind === 'end' && at + offset < line.length)
    return [[LINE_END, offset]];
  if (item.type === 'Assertion' || item.type === 'Close') return all([next]);
  const chars = charsOf(item);
  if (!chars) return null;
  // The kernel counts bytes, and sees the line's end as one more.
  if (!takes(chars, line[at + offset]))
    return [[takes(chars, '\n') ? `(?!${LINE_END})${chars}` : chars, offset]];
  if (line[at + offset] >= '\x80') return null;
  const guards = all([next], offset + 1);
  return guards && classOf(chars).takesWide ? [[String.raw`[^\0-\x7f]`, offset], ...guards] : guards;
}

function refuse(cut: Cutter, way: Rest, at: number, after: readonly Piece[]): boolean {
  if (!couldOverlap(way, after, cut.line)) return true;
  const guards = guardsAgainst(way, cut.line, at, 0, { left: 400 });
  const byOffset = new Map<number, Set<string>>();
  for (const [chars, offset] of guards ?? [])
    byOffset.set(offset, (byOffset.get(offset) ?? new Set()).add(chars));
  if (!guards || byOffset.size > MAX_GUARDS) return false;
  for (const [offset, classes] of byOffset) cut.guard(at, [...classes].join('|'), offset);
  return true;
}

/** Makes sure that the expression matches no line that fits the pieces of another. False if that cannot be told. */
export function refusePattern(cut: Cutter, pattern: RegExp, pieces: readonly Piece[] = []): boolean {
  const isTied = (way: Rest): boolean => way?.item.type === 'Assertion' && way.item.kind === 'start';
  return waysOf(pattern).every((way) => isTied(way) && refuse(cut, way, 0, pieces));
}

function cutRun(
  cut: Cutter,
  { from, to, chars, min, max, isGreedy }: Piece & { type: 'run' },
  after: Piece[],
): boolean {
  const { line } = cut;
  const sure = after.filter(({ type }) => type !== 'group');
  const length = sure.findIndex(({ type }) => type !== 'text');
  const text = line.slice(to, to + (length < 0 ? sure.length : length));
  const couldGoOn = to - from < max && takes(chars, line[to]);
  const isLongest = isGreedy ? !couldGoOn : sure[0]?.type === 'line end';
  if (!isLongest && text === '') return false;
  const upTo: [place: 'first' | 'last', text: string] | undefined = isLongest
    ? undefined
    : [isGreedy ? 'last' : 'first', text];
  // Values that take nothing have no order among themselves.
  if (to > from) cut.value(from, to, run(chars, { min, max: max === Infinity ? undefined : max, upTo }));
  else if (isGreedy && couldGoOn) return false;
  else if (isGreedy && max > 0) cut.guard(from, takes(chars, '\n') ? `(?!${LINE_END})${chars}` : chars);
  return true;
}

/** Cuts what the expression matches at `at`, and gives its groups in the order they close. Null if it cannot. */
export function cutByPattern(cut: Cutter, pattern: RegExp, at: number): (Path & { groups: Group[] }) | null {
  const path = pathOf(pattern, cut.line, at);
  if (!path) return null;
  const { pieces, end } = path;
  const isCut = pieces.every((piece, index) =>
    piece.type === 'refused'
      ? refuse(cut, piece.way, piece.at, pieces.slice(index + 1))
      : piece.type !== 'run' || cutRun(cut, piece, pieces.slice(index + 1)),
  );
  return isCut ? { groups: pieces.filter((piece) => piece.type === 'group'), pieces, end } : null;
}

/** What the expression leaves over is cut last, or a group that ends the example would take it in other lines. */
export function finishPath(cut: Cutter, { pieces, end }: Path): Steps | null {
  if (!pieces.some(({ type }) => type === 'line end')) cut.value(end, cut.line.length, { scan: 'rest' });
  return cut.finish();
}
