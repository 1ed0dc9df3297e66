// The pieces of a filter's text, and the error that points into it.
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

/** A condition on a field. */
export interface Term extends Span {
  kind: 'term';
  name: Word;
  operator: Operator;
  values: Word[];
  /** As in `not in` and `!~`. */
  isNegated?: boolean;
  /** Text that passes too: `user: bob` may be a condition, or a piece of a message. */
  orText?: string;
}

export type Token =
  Term | (Span & ({ kind: '(' | ')' | 'and' | 'or' | 'not' } | { kind: 'text'; word: Word }));

/** Inside quotes, `\"`, `\\` and `\u{1b}` are escapes. Any other backslash is itself, as in a Windows path. */
export function literalOf(word: Word): string {
  if (!word.quoted) return word.source;
  return word.source.replace(/\\(?:(["\\])|u\{([\da-f]{1,4})\})/gi, (_, plain?: string, code?: string) =>
    plain ? plain : String.fromCharCode(parseInt(code ?? '', 16)),
  );
}
