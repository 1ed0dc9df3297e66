// The `pattern` field: a message with its variable parts masked. It depends on nothing but the row itself.
// The kernel masks ordinary messages in the same way, in mask.ts and mask-word.ts: change them together.
import { escapeRegex } from '../text/escape-regex';
import { LONGEST_READ } from './pattern-limit';

export const PATTERN = 'pattern';
export const BLANK = '<*>';

/** False where some file has a column of this name. */
export const isPatternField = (field: string, logFields: readonly string[]): boolean =>
  field === PATTERN && !logFields.includes(field);

const LONGEST_TRACE = 16_000;
const TOP_FRAMES = 3;

const QUOTED = /(?<![\p{L}\d])(?:"[^"]*"|'[^']*')(?![\p{L}\d])/gu;
const WORD = /[^\s=,;()[\]{}<>|"']+/g;
/** Has a digit, or looks like an address, a path or a hash. */
const VARIABLE = /\d|.@.|:\/\/|^\/.|^[a-z]:\\|^[a-f]{8,}$|^[a-z][a-z-]*(?:\.[a-z-]+)+[.:]?$/;
const EXCEPTION_END = /(?:Exception|Error|Throwable|Fault)\b/;
const EXCEPTION = new RegExp(String.raw`(?:[\w$]+\.)*[\w$]*${EXCEPTION_END.source}`);
const FRAME = /^\s+at (?:async |new )?([^\s(]+)|^\s+File ".*", line \d+, in (\S+)|^#\d+ .*?: ([^\s(]+)\(/;

const EXCEPTION_CLASS = new RegExp(String.raw`\w${EXCEPTION_END.source}`);

/** True for `KeyError`, but not for the word "Error". */
export const namesException = (text: string): boolean => EXCEPTION_CLASS.test(text);

/** Whether a pattern is that of a stack trace. */
export const isTracePattern = (pattern: string): boolean =>
  / at \S+(?: < \S+)+$/.test(pattern) || (/^\S+ at \S+$/.test(pattern) && EXCEPTION_END.test(pattern));

function maskWord(word: string): string {
  if (!VARIABLE.test(word) || /^[\w$.]+(?:Exception|Error):?$/.test(word)) return word;
  const key = /^[A-Za-z_]{2,}:(?!\/\/)(?=.)/.exec(word)?.[0] ?? '';
  return key + BLANK + (/[.:]$/.test(word) ? word.at(-1) : '');
}

/** Quoted text is a value, unless it is a key as in JSON. */
const mask = (line: string): string =>
  line
    .slice(0, LONGEST_READ)
    .replace(QUOTED, (quoted, at) =>
      quoted[0] === '"' && line[at + quoted.length] === ':' && /^.\w+.$/.test(quoted) ? quoted : BLANK,
    )
    .replace(WORD, maskWord)
    .replace(/\s+/g, ' ')
    .replace(/<\*>(?:, ?<\*>)+/g, BLANK)
    .trim();

/** The exception and its innermost frames, without line numbers; null for text that is no stack trace. */
function tracePattern(message: string): string | null {
  const lines = message.slice(0, LONGEST_TRACE).split('\n');
  const frames = lines.flatMap((line) => FRAME.exec(line)?.slice(1).find(Boolean) ?? []);
  if (frames.length === 0) return null;
  const others = lines.filter((line) => !FRAME.test(line)).map((line) => line.slice(0, LONGEST_READ));
  const firstFrame = lines.findIndex((line) => FRAME.test(line));
  // Python writes the innermost frame last, and the exception after it.
  const isPython = /^\s+File "/.test(lines[firstFrame]);
  if (isPython) frames.reverse();
  const heads = (isPython ? others : others.slice(0, firstFrame)).reverse();
  const thrown = heads.map((line) => EXCEPTION.exec(line)?.[0]).find(Boolean) ?? mask(lines[0]);
  const names = frames.slice(0, TOP_FRAMES).map((frame) => frame.replace(/(?::\d+)+$|(?<=\$)\d+/g, ''));
  return `${thrown} at ${names.join(' < ')}`;
}

export function messagePattern(message: string): string {
  const end = message.indexOf('\n');
  return end < 0 ? mask(message) : (tracePattern(message) ?? mask(message.trimStart().split('\n', 1)[0]));
}

export const pathPattern = (path: string): string =>
  path
    .slice(0, LONGEST_READ)
    .split('/')
    .map((part) => (/\d/.test(part) && !/^v\d$/.test(part) ? BLANK : part))
    .join('/');

/** For an entry without a message. */
export function requestPattern(method: unknown, path: unknown, status: unknown): string | null {
  return [method, pathPattern(String(path ?? '')), status].filter(Boolean).join(' ') || null;
}

export const entryPattern = (entry: {
  message: string | null;
  method?: unknown;
  path?: unknown;
  status?: unknown;
}): string | null =>
  messagePattern(entry.message ?? '') || requestPattern(entry.method, entry.path, entry.status);

/** A regular expression for a template, in which a blank that stands alone is any one word. */
export function templateSource(template: string): string {
  const wordSource = (word: string): string => (word === BLANK ? '[^ ]+' : escapeRegex(word));
  return `^${template.split(' ').map(wordSource).join(' ')}$`;
}
