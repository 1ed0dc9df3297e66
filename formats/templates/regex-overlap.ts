// Whether some line that fits a row of cuts could also go another way through a regular expression.
//
// Both are walked together, a character at a time. What cannot be followed exactly is taken to allow anything, so
// the answer errs only towards "yes".
import type { AST } from '@eslint-community/regexpp';
import { areDisjoint } from './classes';
import { charsOf, classOfChar } from './regex-path';
import type { Item, Piece, Rest } from './regex-path';

const ANY = '[^]';
const MAX_STATES = 5000;
/** Counts beyond this are not told apart. */
const MAX_COUNT = 12;

/** One character of a class, which may be left out or repeated. */
interface Link {
  chars: string;
  isOptional: boolean;
  repeats: boolean;
}

function linksOf(pieces: readonly Piece[], line: string): Link[] {
  const once = (chars: string): Link => ({ chars, isOptional: false, repeats: false });
  const links = pieces.flatMap((piece): Link[] => {
    if (piece.type === 'text') return [once(classOfChar(line.charCodeAt(piece.at)) ?? ANY)];
    if (piece.type !== 'run' || piece.to === piece.from) return [];
    const count = Math.min(piece.min, MAX_COUNT);
    const more = piece.max > count ? [{ chars: piece.chars, isOptional: true, repeats: true }] : [];
    return [...Array.from({ length: count }, () => once(piece.chars)), ...more];
  });
  return pieces.some(({ type }) => type === 'line end')
    ? links
    : [...links, { chars: ANY, isOptional: true, repeats: true }];
}

/** Makes equal ways the same object, so that those already seen can be told. */
class Ways {
  private readonly known = new Map<Rest, Map<Item, Rest>>();
  private readonly agains = new Map<AST.Quantifier, Item[]>();

  of(items: readonly Item[], next: Rest): Rest {
    return items.reduceRight((rest: Rest, item) => {
      const after = this.known.get(rest) ?? new Map<Item, Rest>();
      this.known.set(rest, after.set(item, after.get(item) ?? { item, next: rest }));
      return after.get(item) ?? null;
    }, next);
  }

  /** The ways on from one that takes no character first; null if it does. */
  after({ item, next }: NonNullable<Rest>): Rest[] | null {
    if (item.type === 'Group' || item.type === 'CapturingGroup')
      return item.alternatives.map(({ elements }) => this.of(elements, next));
    if (item.type === 'Assertion' || item.type === 'Close') return [next];
    if (item.type !== 'Quantifier' && item.type !== 'Again') return null;
    const { of, count } = item.type === 'Again' ? item : { of: item, count: 0 };
    const agains = this.agains.get(of) ?? [];
    this.agains.set(of, agains);
    const then = Math.min(count + 1, of.max > MAX_COUNT ? Math.min(of.min, MAX_COUNT) : MAX_COUNT);
    const again = this.of(
      [of.element, (agains[then] ??= { type: 'Again', of, count: then, from: -1 })],
      next,
    );
    return [...(count < of.max ? [again] : []), ...(count >= Math.min(of.min, MAX_COUNT) ? [next] : [])];
  }
}

/** `pieces` are those of the line's own path, from where the other way parts from it. */
export function couldOverlap(way: Rest, pieces: readonly Piece[], line: string): boolean {
  const links = linksOf(pieces, line);
  const ways = new Ways();
  const seen = Array.from({ length: links.length + 1 }, () => new Set<Rest>());
  const waiting: [way: Rest, link: number][] = [[way, 0]];
  for (let states = 0, state; (state = waiting.pop()); states++) {
    const [rest, at] = state;
    if (!rest || states > MAX_STATES || rest.item.type === 'Backreference') return true;
    if (seen[at].has(rest)) continue;
    seen[at].add(rest);
    const { item, next } = rest;
    const link: Link | undefined = links[at];
    if (link?.isOptional) waiting.push([rest, at + 1]);
    if (link && item.type === 'Assertion' && item.kind === 'end') continue;
    const free = ways.after(rest);
    if (free) waiting.push(...free.map((each): [Rest, number] => [each, at]));
    else if (link && !areDisjoint(charsOf(item) ?? ANY, link.chars))
      waiting.push([next, link.repeats ? at : at + 1]);
  }
  return false;
}
