// Follows a regular expression through a line, and tells which way it went.
//
// Of the ways to match, an expression takes the first in its order of preference. So another line matches as this
// one does if it fits the same way, and no way that is preferred. Guards rule those out, each by one character.
import { RegExpParser } from '@eslint-community/regexpp';
import type { AST } from '@eslint-community/regexpp';
import { classOf } from './classes';

/** What is left to match: a list, so that ways can share it. */
export type Rest = { item: Item; next: Rest } | null;
export type Item =
  | AST.Element
  | { type: 'Again'; of: AST.Quantifier; count: number; from: number }
  | { type: 'Close'; group: AST.CapturingGroup; from: number };

export type Piece =
  | { type: 'text'; at: number }
  | { type: 'run'; from: number; to: number; chars: string; min: number; max: number; isGreedy: boolean }
  | { type: 'group'; name: string | null; from: number; to: number }
  /** A way that is preferred here, and failed. */
  | { type: 'refused'; at: number; way: Rest }
  | { type: 'choice' | 'line end' };

export interface Path {
  pieces: Piece[];
  end: number;
}

const MAX_MOVES = 20_000;
const MAX_DEPTH = 1500;

const trees = new Map<string, AST.Pattern>();

function treeOf({ source }: RegExp): AST.Pattern {
  const tree = trees.get(source) ?? new RegExpParser().parsePattern(source);
  trees.set(source, tree);
  return tree;
}

export const listOf = (items: readonly Item[], next: Rest): Rest =>
  items.reduceRight((rest: Rest, item) => ({ item, next: rest }), next);

export const classOfChar = (code: number): string | null =>
  code < 128 ? `[\\x${code.toString(16).padStart(2, '0')}]` : null;

/** The class of an element that is one character; null for any other, or one that names characters past ASCII. */
export function charsOf(element: Item): string | null {
  if (element.type === 'Character') return classOfChar(element.value);
  const isClass = element.type === 'CharacterClass' || element.type === 'CharacterSet';
  return isClass && !/[^ -~]|\\u|\\x[89a-f]/i.test(element.raw) ? element.raw : null;
}

export function takes(chars: string, char: string | undefined): boolean {
  if (char === undefined) return false;
  return char < '\x80' ? classOf(chars).ascii[char.charCodeAt(0)] : new RegExp(chars, 's').test(char);
}

class Unsupported extends Error {}

class Follower {
  readonly pieces: Piece[] = [];
  private moves = 0;

  constructor(private readonly line: string) {}

  /** Where the match ends, or -1. */
  match(rest: Rest, at: number, ...pieces: Piece[]): number {
    if (++this.moves > MAX_MOVES || this.pieces.length > MAX_DEPTH) throw new Unsupported();
    const { length } = this.pieces;
    this.pieces.push(...pieces);
    const end = rest ? this.move(rest.item, rest.next, at) : at;
    if (end < 0) this.pieces.length = length;
    return end;
  }

  choose(ways: Rest[], at: number): number {
    for (const [index, way] of ways.entries()) {
      const refused = ways.slice(0, index).map((way): Piece => ({ type: 'refused', at, way }));
      const end = this.match(way, at, ...refused, ...(ways.length > 1 ? [{ type: 'choice' } as const] : []));
      if (end >= 0) return end;
    }
    return -1;
  }

  private move(item: Item, next: Rest, at: number): number {
    switch (item.type) {
      case 'Character':
        return this.line.charCodeAt(at) === item.value ? this.match(next, at + 1, { type: 'text', at }) : -1;
      case 'Group':
      case 'CapturingGroup': {
        const after = item.type === 'Group' ? next : listOf([{ type: 'Close', group: item, from: at }], next);
        return this.choose(
          item.alternatives.map(({ elements }) => listOf(elements, after)),
          at,
        );
      }
      case 'Close':
        return this.match(next, at, { type: 'group', name: item.group.name, from: item.from, to: at });
      case 'Quantifier':
        if (item.element.type.startsWith('Character')) return this.run(item.element, item, next, at);
        return this.repeat({ type: 'Again', of: item, count: 0, from: -1 }, next, at);
      case 'Again':
        return this.repeat(item, next, at);
      case 'Assertion':
        return this.assert(item, next, at);
      default:
        return this.run(item, { min: 1, max: 1, greedy: true }, next, at);
    }
  }

  private run(
    element: Item,
    { min, max, greedy }: Pick<AST.Quantifier, 'min' | 'max' | 'greedy'>,
    next: Rest,
    from: number,
  ): number {
    const chars = charsOf(element);
    if (!chars) throw new Unsupported();
    let most = 0;
    while (most < max && takes(chars, this.line[from + most])) most++;
    for (let count = greedy ? most : min; count >= min && count <= most; count += greedy ? -1 : 1) {
      const piece: Piece = {
        type: 'run',
        from,
        to: from + count,
        chars,
        min,
        max,
        isGreedy: greedy || min === max,
      };
      const end = this.match(next, from + count, piece);
      if (end >= 0) return end;
    }
    return -1;
  }

  private repeat({ of, count, from }: Item & { type: 'Again' }, next: Rest, at: number): number {
    if (at === from) throw new Unsupported();
    const again = listOf([of.element, { type: 'Again', of, count: count + 1, from: at }], next);
    if (count < of.min) return this.match(again, at);
    return this.choose(count === of.max ? [next] : of.greedy ? [again, next] : [next, again], at);
  }

  private assert(item: AST.Assertion, next: Rest, at: number): number {
    if (item.kind === 'start') return at === 0 ? this.match(next, at) : -1;
    if (item.kind === 'end') return at === this.line.length ? this.match(next, at, { type: 'line end' }) : -1;
    if (item.kind !== 'lookahead' || !item.negate) throw new Unsupported();
    const ways = item.alternatives.map(({ elements }) => listOf(elements, null));
    if (new Follower(this.line).choose(ways, at) >= 0) return -1;
    return this.match(next, at, ...ways.map((way): Piece => ({ type: 'refused', at, way })));
  }
}

export const waysOf = (pattern: RegExp): Rest[] =>
  treeOf(pattern).alternatives.map(({ elements }) => listOf(elements, null));

/** Null if the expression does not match at that place, or needs more than can be followed, such as `\b`. */
export function pathOf(pattern: RegExp, line: string, at: number): Path | null {
  const follower = new Follower(line);
  try {
    const end = follower.choose(waysOf(pattern), at);
    return end < 0 ? null : { pieces: follower.pieces, end };
  } catch (error) {
    if (error instanceof Unsupported) return null;
    throw error;
  }
}
