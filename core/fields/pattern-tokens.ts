// A pattern cut at its spaces and punctuation, which is how folding sees it. `user=ann` is two tokens, and there is
// an empty one in `()`, so a value that is sometimes missing still has its slot.
import { escapeRegex } from '../text/escape-regex';

/** `marks[i]` stands after `tokens[i]`. A null token varies. */
export interface Tokens<Token = string | null> {
  tokens: Token[];
  marks: string[];
}

const MARK = /[,;:.]? |[=,;:()[\]{}|"]|\.$/g;
const PATH_MARK = /[ /]/g;

/** A message has its paths and numbers masked, so only a request's pattern begins or ends like this. */
export const isRequestPattern = (pattern: string): boolean => /^(?:[A-Z]+ )?\/\S|(?:^| )\d+$/.test(pattern);

export function cutPattern(pattern: string, isRequest: boolean): Tokens<string> {
  const mark = isRequest ? PATH_MARK : MARK;
  const cut: Tokens<string> = { tokens: [], marks: [] };
  let from = 0;
  for (mark.lastIndex = 0; mark.test(pattern); from = mark.lastIndex) {
    const end = mark.lastIndex;
    const isPair =
      !isRequest && end - 2 >= from && pattern[end - 1] === ' ' && ',;:.'.includes(pattern[end - 2]);
    const start = end - (isPair ? 2 : 1);
    cut.tokens.push(pattern.slice(from, start));
    cut.marks.push(pattern.slice(start, end));
  }
  cut.tokens.push(pattern.slice(from));
  cut.marks.push('');
  return cut;
}

export const joinTokens = ({ tokens, marks }: Tokens, blank: string): string =>
  tokens.map((token, slot) => (token ?? blank) + marks[slot]).join('');

/** A regular expression for the patterns that have these marks and fixed tokens. */
export function tokensSource({ tokens, marks }: Tokens, isRequest: boolean): string {
  const any = isRequest ? '[^ /]*' : String.raw`[^ =,;:()[\]{}|"]*`;
  const parts = tokens.map(
    (token, slot) => (token === null ? any : escapeRegex(token)) + escapeRegex(marks[slot]),
  );
  return `^${parts.join('')}$`;
}
