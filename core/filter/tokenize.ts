// Cuts a filter into conditions, text and operators. People paste anything, so what is nothing else is text.
import { withConnectives, withStrayBracketsAsText } from './connectives';
import type { FilterContext } from './context';
import { termAt } from './read-term';
import type { Token } from './tokens';
import { afterSpaces, bareWord, bareWordAt, matchAt, quotedWordAt, textToken } from './words';

const KEYWORD = /(?:AND|OR|NOT)(?=[\s(]|$)/y;
const JOINER = /&&(?!&)|\|\|(?!\|)/y;
/** Not the start of an arrow, a rule, an option such as `--force`, or a sign such as `!=`. */
const NEGATION = /-(?![\s)]|$|-\p{L}|[-<>=]+(?:\s|$))|!(?![\s)!=~]|$)/uy;

function tokenAt(text: string, from: number, last: Token | undefined, context: FilterContext): Token {
  const first = text[from];
  if (first === '(' || first === ')') return { kind: first, from, to: from + 1 };
  const followsLabel = last?.kind === 'text' && !last.word.quoted && /[:=]$/.test(last.word.source);
  // As in `exit code: -1`.
  const isNumber = followsLabel && matchAt(/-\d/y, text, from);
  if (matchAt(NEGATION, text, from) && !isNumber) return { kind: 'not', from, to: from + 1 };
  const keyword = matchAt(KEYWORD, text, from)?.toLowerCase() as 'and' | 'or' | 'not' | undefined;
  if (keyword) return { kind: keyword, from, to: from + keyword.length };
  // A small `not(` is cut here, and may then turn out to be an operator.
  const connective =
    (last && matchAt(JOINER, text, from)) || matchAt(/(?:and|or|not)(?=\(\w+[:=~<> ])/iy, text, from);
  if (connective) return textToken(bareWord(text, from, from + connective.length));
  const term = termAt(text, from, context);
  if (term) return term;
  const quoted = quotedWordAt(text, from);
  if (!quoted) return textToken(bareWordAt(text, from));
  // As in a pasted `"key":"value"`, which is sought with its quotes.
  const isKey = matchAt(/[:=]/y, text, quoted.to);
  return textToken(isKey ? bareWord(text, from, bareWordAt(text, quoted.to).to) : quoted);
}

/** Throws a `FilterError`. */
export function tokenize(text: string, context: FilterContext): Token[] {
  const tokens: Token[] = [];
  for (let at = afterSpaces(text, 0); at < text.length;) {
    const token = tokenAt(text, at, tokens.at(-1), context);
    tokens.push(token);
    at = afterSpaces(text, token.to);
  }
  return withConnectives(withStrayBracketsAsText(text, tokens));
}
