// A pattern cut at its spaces and punctuation, which is how folding sees it. `user=ann` is two tokens, and there is
// an empty one in `()`, so a value that is sometimes missing still has its slot.
import { escapeRegex } from '../text/escape-regex';

/** `marks[i]` stands after `tokens[i]`. A null token varies. */
export interface Tokens<Token = string | null> {
  tokens: Token[];
  marks: string[];
}

const MARK = /([,;:.]? |[=,;:()[\]{}|"]|\.$)/;
const PATH_MARK = /([ /])/;

/** A message has its paths and numbers masked, so only a request's pattern begins or ends like this. */
export const isRequestPattern = (pattern: string): boolean => /^(?:[A-Z]+ )?\/\S|(?:^| )\d+$/.test(pattern);

export function cutPattern(pattern: string, isRequest: boolean): Tokens<string> {
  const parts = pattern.split(isRequest ? PATH_MARK : MARK);
  const [tokens, marks]: string[][] = [[], []];
  for (let at = 0; at < parts.length; at += 2) {
    tokens.push(parts[at]);
    marks.push(parts[at + 1] ?? '');
  }
  return { tokens, marks };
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
