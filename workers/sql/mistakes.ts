import { messageOf } from '../../core/api/errors';
import type { SqlMistake } from '../../core/api/sql';
import { sqlTokens } from '../../core/sql/sql-text';
import type { Statement } from '../../core/sql/sql-text';
import { formatBytes } from '../../core/text/quantity-text';

export interface DuckError {
  exception_type: string;
  exception_message: string;
  error_subtype?: string;
  name?: string;
  position?: string;
}

/** DuckDB writes its errors as JSON, sometimes after a few words. */
export function duckErrorOf(error: unknown): DuckError {
  const message = messageOf(error);
  try {
    return JSON.parse(message.slice(message.indexOf('{"')));
  } catch {
    return { exception_type: '', exception_message: message };
  }
}

export function explained(
  { exception_type: type, exception_message: message }: DuckError,
  memoryLimit: number,
): string {
  if (type === 'Out of Memory')
    return `The query needs more than the ${formatBytes(memoryLimit)} of memory that SQL may use. Narrow the filter, or drop tables that you no longer need.`;
  if (type === 'Permission' || /but it exists in the \w+ extension/.test(message))
    return `SQL in Sluice cannot read or write files, load extensions or use the network. ${message.split('\n')[0]}`;
  return message.trim().replace(/\n+/g, '\n');
}

/** Points at the token that DuckDB blames, or else at the whole statement. */
export function mistakeIn({ text, from }: Statement, error: DuckError, memoryLimit: number): SqlMistake {
  const message = explained(error, memoryLimit);
  if (error.position === undefined) return { message, from, to: from + text.length };
  const position = Number(error.position);
  // The parser counts characters, and all else counts bytes.
  const before =
    error.error_subtype === 'SYNTAX_ERROR'
      ? [...text].slice(0, position).join('')
      : Buffer.from(text).toString('utf8', 0, position);
  const tokens = sqlTokens(text);
  const token =
    tokens.find((each) => each.from + each.text.length > before.length) ?? tokens[tokens.length - 1];
  return { message, from: from + token.from, to: from + token.from + token.text.length };
}
