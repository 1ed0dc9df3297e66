// Just enough of SQL's syntax to tell statements, names and quoted text apart. The database does the parsing.
import type { SqlDialect } from '../api/sql';

export interface SqlToken {
  text: string;
  from: number;
  /** Set for a keyword or name: in lower case, without its quotes. */
  word?: string;
}

export interface Statement {
  text: string;
  from: number;
}

const LETTER = String.raw`A-Za-z_\u0080-\uffff`;
const QUOTING: Record<SqlDialect, string[]> = {
  duckdb: [
    String.raw`[eE]'(?:[^'\\]|\\[^]|'')*'?`,
    `'(?:[^']|'')*'?`,
    String.raw`(?<tag>\$(?:[${LETTER}]\w*)?\$)[^]*?(?:\k<tag>|$)`,
    `"(?<quoted>(?:[^"]|"")*)"?`,
  ],
  spark: [
    `[rR]'[^']*'?|[rR]"[^"]*"?`,
    String.raw`'(?:[^'\\]|\\[^])*'?|"(?:[^"\\]|\\[^])*"?`,
    '`(?<quoted>(?:[^`]|``)*)`?',
  ],
};

const tokenPattern = (dialect: SqlDialect): RegExp =>
  new RegExp(
    [
      String.raw`(?<blank>\s+|--.*)`,
      ...QUOTING[dialect],
      String.raw`(?<bare>[${LETTER}][${LETTER}\d$]*)`,
      '[^]',
    ].join('|'),
    'y',
  );

/** Block comments nest. */
function endOfComment(text: string, from: number): number {
  let depth = 0;
  for (const { 0: mark, index = 0 } of text.slice(from).matchAll(/\/\*|\*\//g)) {
    depth += mark === '/*' ? 1 : -1;
    if (depth === 0) return from + index + 2;
  }
  return text.length;
}

/** Without blanks and comments. */
export function sqlTokens(text: string, dialect: SqlDialect = 'duckdb'): SqlToken[] {
  const pattern = tokenPattern(dialect);
  const tokens: SqlToken[] = [];
  for (let from = 0; from < text.length;) {
    if (text.startsWith('/*', from)) {
      from = endOfComment(text, from);
      continue;
    }
    pattern.lastIndex = from;
    const { 0: token, groups: { blank, quoted, bare } = {} } = pattern.exec(text) as RegExpExecArray;
    if (!blank)
      tokens.push({
        text: token,
        from,
        word: (bare ?? quoted?.replaceAll(token[0].repeat(2), token[0]))?.toLowerCase(),
      });
    from += token.length;
  }
  return tokens;
}

export function statementsIn(text: string, dialect?: SqlDialect): Statement[] {
  const spans: { from: number; to: number }[] = [];
  let isOpen = false;
  for (const token of sqlTokens(text, dialect)) {
    if (token.text !== ';' && !isOpen) spans.push({ from: token.from, to: 0 });
    isOpen = token.text !== ';';
    if (isOpen) spans[spans.length - 1].to = token.from + token.text.length;
  }
  return spans.map(({ from, to }) => ({ from, text: text.slice(from, to) }));
}
