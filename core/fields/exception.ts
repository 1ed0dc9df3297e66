// The exception that a message or a stack trace reports, named as a person would: `SQLException: pool exhausted`.
import { quote } from '../filter/write';
import { kindsOfLines } from '../text/stack-trace';
import { BLANK, messagePattern } from './pattern';

const LONGEST_TRACE = 32_000;
const LONGEST_LINE = 1000;
const LONGEST_NAME = 120;

const MENTION = /Exception|Error|panic: /;
/** A class of exceptions and its text. A bare `Error` is one only at the start of a line in a trace. */
const THROWN = /\b([A-Z][\w$]{0,80}(?:Exception|Error))\b(?![.(=]\w)(: .*)?/;
const THROWN_IN_TRACE = /^(Exception|Error|panic)(: .*)/;

/** The class alone, and with its text, in which what varies is masked. In a chain, the root cause. */
export function exceptionIn(text: string): { type: string; name: string } | null {
  if (!MENTION.test(text)) return null;
  const lines = text.slice(0, LONGEST_TRACE).split('\n');
  const kinds = lines.length > 1 ? kindsOfLines(lines) : ['text'];
  const hasFrames = kinds.includes('frame') || kinds.includes('library');
  for (const kind of ['root', 'cause', 'text']) {
    for (const line of lines.filter((_, at) => kinds[at] === kind)) {
      const head = line.slice(0, LONGEST_LINE);
      const [, type, rest = ''] = THROWN.exec(head) ?? (hasFrames ? THROWN_IN_TRACE.exec(head) : null) ?? [];
      if (!type) continue;
      // A search must find the name's words as they stand, so it ends where masking would respace them.
      const name = messagePattern(type + rest.split(/\s\s|\t/, 1)[0]);
      return {
        type,
        name: name.length > LONGEST_NAME ? name.slice(0, name.lastIndexOf(' ', LONGEST_NAME)) : name,
      };
    }
  }
  return null;
}

/** The stretches of a masked text that stand in the log as they are. */
export const fixedParts = (name: string): string[] =>
  name
    .split(BLANK)
    .map((part) => part.trim())
    .filter((part) => /\p{L}{2}/u.test(part));

/** The filter for the entries with an exception of this name. */
export function exceptionTerm(name: string): string {
  const parts = fixedParts(name).map(quote);
  return parts.length > 1 ? `(${parts.join(' ')})` : parts[0];
}
