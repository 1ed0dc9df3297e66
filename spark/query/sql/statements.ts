import { SQL_TABLES } from '../../../core/api/sql';
import type { SqlMistake } from '../../../core/api/sql';
import { OPTIONAL_DERIVED } from '../../../core/fields/fields';
import { sqlTokens } from '../../../core/sql/sql-text';
import type { SqlToken, Statement } from '../../../core/sql/sql-text';
import type { StatementError } from '../../client/errors';
import { RESERVED_PREFIX } from '../cached-view';

export type Purpose =
  | { kind: 'query' | 'report' }
  | { kind: 'create' | 'drop'; view: string }
  | { kind: 'refused'; reason: string };

const ALLOWED =
  'On a Spark cluster, Sluice runs queries, CREATE TEMP VIEW, DROP VIEW, EXPLAIN, SHOW and DESCRIBE, and nothing that changes data or settings. To keep a result, save it as a table.';

const tokensOf = (text: string): SqlToken[] => sqlTokens(text, 'spark');

/** The keywords, which a quoted name is not. */
const keywordsOf = (tokens: SqlToken[]): string[] =>
  tokens.map(({ text, word }) => (text[0] === '`' ? '`' : (word ?? text[0])));

function viewPurpose(
  kind: 'create' | 'drop',
  [name, next]: SqlToken[],
  ownViews: ReadonlyMap<string, unknown>,
): Purpose {
  const view = name?.word;
  if (!view || next?.text === '.' || (view === 'identifier' && next?.text === '('))
    return { kind: 'refused', reason: 'Give the view a plain name, such as slow_requests.' };
  if ((SQL_TABLES as readonly string[]).includes(view) || view.startsWith(RESERVED_PREFIX))
    return { kind: 'refused', reason: `The name ${view} is kept for Sluice's own views.` };
  if (kind === 'drop' && !ownViews.has(view))
    return {
      kind: 'refused',
      reason: `Only a view that was made here can be dropped, and ${view} is not one.`,
    };
  return { kind, view };
}

/** What a statement is for. A `query` is only ever run in brackets, where Spark's grammar admits no command. */
export function purposeOf(text: string, ownViews: ReadonlyMap<string, unknown>): Purpose {
  const tokens = tokensOf(text);
  const keywords = keywordsOf(tokens);
  const opening = `${keywords.slice(0, 8).join(' ')} `;
  if (/^(?:explain|show|desc|describe) /.test(opening)) return { kind: 'report' };
  if (/^(?:select|with|from|values|table|\() /.test(opening)) {
    const writes = keywords.some((word, at) =>
      /^(?:insert into|insert overwrite|merge into)$/.test(`${word} ${keywords[at + 1]}`),
    );
    return writes ? { kind: 'refused', reason: ALLOWED } : { kind: 'query' };
  }
  const [start] =
    /^(?:create (?:or replace )?temp(?:orary)? view|drop view(?: if exists)?)(?= )/.exec(opening) ?? [];
  if (!start) return { kind: 'refused', reason: ALLOWED };
  return viewPurpose(
    start.startsWith('drop') ? 'drop' : 'create',
    tokens.slice(start.split(' ').length),
    ownViews,
  );
}

/** A bracket that would pair with those that the query is put in. */
export function strayBracket(text: string): SqlToken | undefined {
  const open: SqlToken[] = [];
  for (const token of tokensOf(text)) {
    if (token.text === '(') open.push(token);
    if (token.text === ')' && !open.pop()) return token;
  }
  return open.pop();
}

/** Whether a statement might read `browser`, `os` or `bot`: by name, or among all columns. */
export function mayReadDerived(text: string): boolean {
  const tokens = tokensOf(text);
  const keywords = keywordsOf(tokens);
  const count = (word: string): number => keywords.filter((each) => each === word).length;
  const isCount = (at: number): boolean => keywords[at - 2] === 'count' && keywords[at + 1] === ')';
  return (
    count('from') > count('select') ||
    keywords.some(
      (word, at) => /^(?:table|identifier|natural|\|)$/.test(word) || (word === '*' && !isCount(at)),
    ) ||
    tokens.some(({ word = '' }) => OPTIONAL_DERIVED.includes(word))
  );
}

/** The token that Spark blames, in a statement that began on its own line after `linesAbove` others. */
export function blamedToken(
  text: string,
  { position }: StatementError,
  linesAbove: number,
): SqlToken | undefined {
  const line = (position?.line ?? 0) - linesAbove - 1;
  if (!position || line < 0) return undefined;
  const lines = text.split('\n');
  const start = [...(lines[line] ?? '')].slice(0, position.column - 1).join('');
  const offset = [...lines.slice(0, line), start].join('\n').length;
  const tokens = tokensOf(text);
  return tokens.find((token) => token.from + token.text.length > offset) ?? tokens.at(-1);
}

export function mistakeAt({ text, from }: Statement, message: string, token?: SqlToken): SqlMistake {
  return token
    ? { message, from: from + token.from, to: from + token.from + token.text.length }
    : { message, from, to: from + text.length };
}
