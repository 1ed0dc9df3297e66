import { SluiceError } from '../api/errors';

/** A stretch of the filter's text; `to` is exclusive. */
export interface Span {
  from: number;
  to: number;
}

export class FilterError extends SluiceError {
  constructor(
    readonly reason: string,
    readonly span: Span,
  ) {
    super('usage', `Bad filter at position ${span.from + 1}: ${reason}`);
  }
}

/** `source` is the text as typed, without its quotes: what a backslash means depends on the operator. */
export interface Word extends Span {
  source: string;
  quoted: boolean;
}

export type Operator = ':' | '=' | '!=' | '~' | '<' | '<=' | '>' | '>=';

export type Token = Span &
  (
    | { kind: '(' | ')' | 'and' | 'or' | 'not' }
    | { kind: 'text'; word: Word }
    | { kind: 'term'; name: Word; operator: Operator; values: Word[] }
  );

const KEYWORDS = new Map<string, 'and' | 'or' | 'not'>([
  ['AND', 'and'],
  ['OR', 'or'],
  ['NOT', 'not'],
]);
const OPERATOR = /<=|>=|!=|[:=~<>]/y;
// A URL or an IPv6 address is text to search for, although it begins like a name and a colon.
const NAME = /[\p{L}_@$][\p{L}\p{N}_.@$-]*(?:\([\w-]+\))?(?=[:=~<>]|!=)(?!:\/\/|::)/uy;

function matchAt(pattern: RegExp, text: string, at: number): string | null {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0] ?? null;
}

function readWord(text: string, from: number, stopAtComma: boolean): Word {
  if (text[from] === '"') {
    let at = from + 1;
    while (at < text.length && text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
    if (at >= text.length) throw new FilterError('This quote is never closed.', { from, to: text.length });
    return { from, to: at + 1, source: text.slice(from + 1, at), quoted: true };
  }
  // Brackets that open inside a word belong to it, as in save().
  let to = from;
  for (let depth = 0; to < text.length && !/\s/.test(text[to]); to++) {
    if (text[to] === '(') depth++;
    else if (text[to] === ')' && depth-- === 0) break;
    else if (text[to] === ',' && stopAtComma) break;
  }
  return { from, to, source: text.slice(from, to), quoted: false };
}

function readTerm(text: string, name: Word, operator: Operator): Token {
  const isList = operator === ':' || operator.endsWith('=');
  const values: Word[] = [];
  let at = name.to + operator.length - 1;
  do {
    const value = readWord(text, at + 1, isList);
    if (value.to === value.from) {
      const typed = text.slice(name.from, value.to);
      const reason = `A value must follow ${typed} with no space. To search for this text, put it in quotes.`;
      throw new FilterError(reason, { from: name.from, to: value.to });
    }
    values.push(value);
    at = value.to;
  } while (isList && text[at] === ',');
  return { kind: 'term', name, operator, values, from: name.from, to: at };
}

function readToken(text: string, from: number): Token {
  const first = text[from];
  if (first === '(' || first === ')') return { kind: first, from, to: from + 1 };
  if (first === '-' && /[^\s)]/.test(text[from + 1] ?? '')) return { kind: 'not', from, to: from + 1 };
  const keyword = KEYWORDS.get(matchAt(/[A-Z]+(?=[\s(]|$)/y, text, from) ?? '');
  if (keyword) return { kind: keyword, from, to: from + keyword.length };
  const name = matchAt(NAME, text, from);
  const word = name
    ? { from, to: from + name.length, source: name, quoted: false }
    : readWord(text, from, false);
  const operator = matchAt(OPERATOR, text, word.to) as Operator | null;
  return operator ? readTerm(text, word, operator) : { kind: 'text', word, from, to: word.to };
}

export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; at < text.length;) {
    if (/\s/.test(text[at])) at++;
    else {
      tokens.push(readToken(text, at));
      at = tokens[tokens.length - 1].to;
    }
  }
  return tokens;
}

/** Inside quotes, `\"`, `\\` and `\u{1b}` are escapes. Any other backslash is itself, as in a Windows path. */
export function literalOf(word: Word): string {
  if (!word.quoted) return word.source;
  return word.source.replace(/\\(?:(["\\])|u\{([\da-f]{1,4})\})/gi, (_, plain?: string, code?: string) =>
    plain ? plain : String.fromCharCode(parseInt(code ?? '', 16)),
  );
}
