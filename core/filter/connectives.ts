// `or`, `not`, `&&` and brackets are also found in messages. What stands around each tells which it is.
import type { Token } from './tokens';
import { bareWord, textToken } from './words';

type Connective = 'and' | 'or' | 'not';

export const CONNECTIVE_SIGNS: ReadonlyMap<string, Connective> = new Map([
  ['&&', 'and'],
  ['||', 'or'],
  ['!', 'not'],
]);

const bareText = (token: Token | undefined): string | null =>
  token?.kind === 'text' && !token.word.quoted ? token.word.source : null;

function connectiveOf(token: Token | undefined): Connective | null {
  const word = bareText(token)?.toLowerCase() ?? '';
  return word === 'and' || word === 'or' || word === 'not' ? word : (CONNECTIVE_SIGNS.get(word) ?? null);
}

/** For each bracket that has one, the index of its fellow. Empty brackets enclose no condition, and have none. */
function fellowsOf(tokens: Token[]): Map<number, number> {
  const fellows = new Map<number, number>();
  const open: number[] = [];
  tokens.forEach(({ kind }, at) => {
    if (kind === '(') open.push(at);
    const opening = kind === ')' ? open.pop() : undefined;
    if (opening !== undefined && opening < at - 1) fellows.set(opening, at).set(at, opening);
  });
  return fellows;
}

/** Joins each bracket that has no fellow to the text that it touches, unless it belongs to a condition. */
export function withStrayBracketsAsText(text: string, tokens: Token[]): Token[] {
  const fellows = fellowsOf(tokens);
  const isCondition = ({ kind }: Token): boolean => kind === 'term' || kind === 'and' || kind === 'or';
  const lastCondition = tokens.map(isCondition).lastIndexOf(true);
  const isStray = ({ kind }: Token, at: number): boolean =>
    !fellows.has(at) &&
    (kind === '('
      ? at > lastCondition || tokens[at + 1].kind === ')'
      : kind === ')' &&
        (lastCondition < 0 || bareText(tokens[at - 1]) !== null || tokens[at - 1]?.kind === '('));
  const result: Token[] = [];
  let followsStray = false;
  tokens.forEach((token, at) => {
    const last = result.at(-1);
    const stray = isStray(token, at);
    const touches = last?.to === token.from && bareText(last) !== null;
    if (last && touches && (stray || (followsStray && bareText(token) !== null)))
      result[result.length - 1] = textToken(bareWord(text, last.from, token.to));
    else result.push(stray ? textToken(bareWord(text, token.from, token.to)) : token);
    followsStray = stray;
  });
  return result;
}

/** Makes operators of the signs that have operands, and of the words that stand beside a field's condition. */
export function withConnectives(given: Token[]): Token[] {
  const tokens = [...given];
  const fellows = fellowsOf(tokens);
  const promote = (at: number, kind: Connective): void => {
    tokens[at] = { kind, from: tokens[at].from, to: tokens[at].to };
  };
  const kindAt = (at: number): string => tokens[at]?.kind ?? 'none';
  const startsOperand = (at: number): boolean => ['text', 'term', '(', 'not'].includes(kindAt(at));
  const endsOperand = (at: number): boolean => ['text', 'term', ')'].includes(kindAt(at));
  const pastNots = (at: number): number => {
    while (kindAt(at) === 'not' || connectiveOf(tokens[at]) === 'not') at++;
    return at;
  };
  /** A term, or brackets around one. */
  const isCondition = (at: number): boolean => {
    const other = fellows.get(at) ?? at;
    return tokens.slice(Math.min(at, other), Math.max(at, other) + 1).some(({ kind }) => kind === 'term');
  };
  const isPhrase = (at: number): boolean => kindAt(at) === 'text' && bareText(tokens[at]) === null;
  /** As the second `or` in `status:500 or timeout or refused`. */
  const isInChain = (at: number): boolean =>
    [at - 2, at + 2].some((near) => ['and', 'or'].includes(kindAt(near)) && tokens[near] !== given[near]);

  const places = tokens.map((_, at) => at);
  for (const at of [...places, ...[...places].reverse()]) {
    const kind = connectiveOf(tokens[at]);
    if (!kind || kind === 'not' || !endsOperand(at - 1) || !startsOperand(at + 1)) continue;
    const next = pastNots(at + 1);
    const isMeant =
      CONNECTIVE_SIGNS.has(bareText(tokens[at]) ?? '') ||
      isCondition(at - 1) ||
      isCondition(next) ||
      (isPhrase(at - 1) && isPhrase(next)) ||
      isInChain(at);
    if (isMeant) promote(at, kind);
  }
  for (const at of places) {
    if (connectiveOf(tokens[at]) !== 'not' || !startsOperand(at + 1)) continue;
    // `status:404 not found` asks for the words, and `level:error and not timeout` does not.
    const followsAnd = kindAt(at - 1) === 'and' && tokens[at - 1] !== given[at - 1];
    if (followsAnd || isCondition(pastNots(at))) promote(at, 'not');
  }
  return tokens;
}
