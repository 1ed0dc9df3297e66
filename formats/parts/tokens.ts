// Cuts free text into the pieces that a person would point at.
import type { Span } from '../../core/api/parts';
import { DATE_ORDERS } from '../../core/time/date-order';
import { ANY_UNIT } from '../../core/time/durations';
import type { Clock } from '../../core/time/pieces';
import { clockAt, stampAt } from '../../core/time/spellings';

/** A number with its unit, or else a run up to white space or a delimiter. A URL keeps its `=` and `,`. */
const TOKEN = new RegExp(
  String.raw`\d+(?:\.\d+)? (?:${ANY_UNIT})(?![\w=:])|(?:/|https?://)[^\s"'[\](){}<>|;]*|[^\s"'[\](){}<>|;,=]+`,
  'g',
);

function endOfTime(text: string, at: number, clock: Clock): number | undefined {
  for (const order of DATE_ORDERS) {
    const stamp = stampAt(text, at, clock, order);
    if (stamp) return stamp.end;
  }
  return clockAt(text, at, clock)?.end;
}

/** The tokens within a span. Keys and lone punctuation are none, but the `-` of a missing value is. */
export function tokensIn(whole: string, span: Span, clock: Clock): Span[] {
  const text = whole.slice(0, span.to);
  const tokens: Span[] = [];
  TOKEN.lastIndex = span.from;
  for (let match; (match = TOKEN.exec(text));) {
    const from = match.index;
    const closing = /(?:^|[ =])"$/.test(text.slice(Math.max(span.from, from - 2), from))
      ? text.indexOf('"', from)
      : -1;
    const word = match[0].replace(/(?<=[^:])[:,]$/, '');
    const to = closing > 0 ? closing : (endOfTime(text, from, clock) ?? from + word.length);
    TOKEN.lastIndex = to;
    if (whole[to] !== '=' && (word === '-' || /[\p{L}\d/]/u.test(word))) tokens.push({ from, to });
  }
  return tokens;
}
