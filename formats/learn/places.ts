// Where a token stands, in a way that holds from line to line although the text between varies.
import type { Token, TokenType } from './tokens';

/** The nth token of a type, counted from the line's start, from its end, or on from the target. */
export interface Place {
  type: TokenType | 'any';
  from: 'start' | 'end' | 'target';
  index: number;
}

export type Tokens = readonly Token[];

export const targetOf = (tokens: Tokens): Token | undefined =>
  tokens.find(({ type }, at) => type === 'target' && tokens[at - 1]?.type === 'method') ??
  tokens.find(({ type, text }) => type === 'target' && text[0] === '/') ??
  tokens.find(({ type }) => type === 'target');

function tokensFrom(tokens: Tokens, type: Place['type'], from: Place['from']): Token[] {
  const start = from === 'target' ? (targetOf(tokens)?.to ?? Infinity) : 0;
  const found = tokens.filter((token) => (type === 'any' || token.type === type) && token.from >= start);
  return from === 'end' ? found.reverse() : found;
}

export const tokenAt = (tokens: Tokens, { type, from, index }: Place): Token | undefined =>
  tokensFrom(tokens, type, from)[index];

const DEEPEST = 8;

export interface Candidate {
  place: Place;
  /** Row by row, where a fitting token stands there. */
  tokens: (Token | undefined)[];
  found: Token[];
  /** How many different values it has. */
  distinct: number;
}

/** The places at which `share` of the rows have a token that fits. */
export function candidatesIn(
  rows: readonly Tokens[],
  type: Place['type'],
  share: number,
  fits: (token: Token, row: Tokens) => boolean = () => true,
): Candidate[] {
  return (['target', 'start', 'end'] as const).flatMap((from) => {
    const lists = rows.map((row) => tokensFrom(row, type, from));
    return Array.from({ length: DEEPEST }, (_, index) => {
      const tokens = lists.map((list, at) =>
        list[index] && fits(list[index], rows[at]) ? list[index] : undefined,
      );
      const found = tokens.filter((token) => token !== undefined);
      return {
        place: { type, from, index },
        tokens,
        found,
        distinct: new Set(found.map(({ text }) => text)).size,
      };
    }).filter(({ found }) => found.length > 0 && found.length >= share * rows.length);
  });
}

/** The first of those with the highest score. */
export function best<T>(items: readonly T[], score: (item: T) => number): T | undefined {
  const scores = items.map(score);
  return items[scores.indexOf(Math.max(...scores))];
}

export const NEARLY_ALL = 0.9;

export const tokenAfter = (row: Tokens, token: Token): Token | undefined => row[row.indexOf(token) + 1];

export const tokenBefore = (row: Tokens, token: Token): Token | undefined => row[row.indexOf(token) - 1];

export const differ = (one: Candidate, other: Candidate): boolean =>
  one.tokens.some((token, at) => token && other.tokens[at] && token.text !== other.tokens[at].text);
