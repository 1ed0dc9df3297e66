import type { FilterContext } from './context';
import { termFilter } from './terms';
import { tokenize } from './tokenize';
import { FilterError, literalOf } from './tokens';
import type { Span, Token } from './tokens';
import type { Filter } from './tree';

export const MAX_FILTER_DEPTH = 100;

/** One of the conditions that stand side by side, with the place where it was typed. */
export interface Clause extends Span {
  filter: Filter;
  tokens: Token[];
}

/** NOT binds tightest, then AND (or standing side by side), then OR. */
class Parser {
  private at = 0;
  private depth = 0;

  constructor(
    private readonly tokens: Token[],
    private readonly context: FilterContext,
  ) {}

  whole(): Clause[] {
    const clauses = this.alternatives();
    const stray = this.tokens[this.at];
    if (stray) throw new FilterError('This bracket closes nothing.', stray);
    return clauses;
  }

  private take(kind: Token['kind']): boolean {
    const found = this.tokens[this.at]?.kind === kind;
    if (found) this.at++;
    return found;
  }

  private clauseSince(start: number, filter: Filter): Clause {
    const tokens = this.tokens.slice(start, this.at);
    return { filter, tokens, from: tokens[0].from, to: tokens[tokens.length - 1].to };
  }

  private alternatives(): Clause[] {
    const start = this.at;
    const branches = [this.sideBySide()];
    while (this.take('or')) branches.push(this.sideBySide());
    if (branches.length === 1) return branches[0];
    const filter: Filter = { kind: 'or', parts: branches.map(joined) };
    return [this.clauseSince(start, filter)];
  }

  private sideBySide(): Clause[] {
    const clauses: Clause[] = [];
    do {
      const start = this.at;
      clauses.push(this.clauseSince(start, this.single()));
    } while (this.take('and') || !['or', ')', undefined].includes(this.tokens[this.at]?.kind));
    return clauses;
  }

  private single(): Filter {
    const token = this.tokens[this.at++];
    if (!token) throw new FilterError('A condition must follow this.', this.tokens[this.at - 2]);
    if (token.kind === 'text') return { kind: 'contains', text: literalOf(token.word) };
    if (token.kind === 'term') return termFilter(token, this.context);
    if (token.kind !== 'not' && token.kind !== '(')
      throw new FilterError('A condition must come before this.', token);
    if (++this.depth > MAX_FILTER_DEPTH) {
      throw new FilterError(`A filter can be nested ${MAX_FILTER_DEPTH} deep at most.`, token);
    }
    const filter: Filter =
      token.kind === 'not' ? { kind: 'not', part: this.single() } : joined(this.alternatives());
    if (token.kind === '(' && !this.take(')')) throw new FilterError('This bracket is never closed.', token);
    this.depth--;
    return filter;
  }
}

function joined(clauses: Clause[]): Filter {
  return clauses.length === 1
    ? clauses[0].filter
    : { kind: 'and', parts: clauses.map(({ filter }) => filter) };
}

/** The conditions that must all hold; `a OR b` is one. Throws a `FilterError`. */
export function parseClauses(text: string, context: FilterContext): Clause[] {
  const tokens = tokenize(text, context);
  return tokens.length > 0 ? new Parser(tokens, context).whole() : [];
}

/** Null for an empty filter. Throws a `FilterError`. */
export function parseFilter(text: string, context: FilterContext): Filter | null {
  const clauses = parseClauses(text, context);
  return clauses.length > 0 ? joined(clauses) : null;
}
