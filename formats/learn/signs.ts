// Quick tests of whether text is worth a closer look.
import { METHODS } from '../../core/fields/statuses';
import type { Entry } from '../entry';

/**
 * Text without any of these holds no pair, object, request, time, duration or status. The kernel hands back
 * what has one (`mayHoldMore` in assembly/signs.ts), so a change here must be made there too.
 */
export const MAY_HOLD_MORE =
  /[={]|(?:GET|POST|PUT|DELETE|HEAD|PATCH|OPTIONS|CONNECT|PROPFIND)\b|\d:\d\d?:|\d ?(?:m[si\d]|s(?![a-df-z])|[nu][sa]|[µμ])|\d\d\d [A-Z]/;

/** The same, for text that may name a level, or hold a time in digits alone. */
export const MAY_HOLD_LEVEL = /[:[]|[A-Z]{3}|(?<![\w/-])\d{8}/;

export const HAS_METHOD = new RegExp(`(?<![\\w/])(?:${METHODS.join('|')})(?![\\w/])`);

/** Indented, or a line of a stack trace that is not. */
export const TRACE =
  /^(?:\s|#\d+ |Caused by|Traceback |Stack ?trace|\[stacktrace|goroutine |[\w.$\\]{0,200}(?:Exception|Error)\b)/;

/** What runtimes write as a program dies. */
const CRASH =
  /^(?:panic: |fatal error: |Exception in thread |Unhandled [Ee]xception|Uncaught |thread '.{1,80}' (?:\(\d+\) )?panicked|terminate called |Segmentation fault|(?:PHP )?Fatal (?:Python )?error:|FATAL ERROR: |# A fatal error has been detected|\S{1,200}\.rb:\d+:in .*\(\S+Error\)$)/;
/** These also follow an entry that reports them. */
const THROWN =
  /^(?:Traceback \(most recent call last\)|(?:[A-Z][A-Za-z]{0,60})?Error(?: \[\w+\])?: |(?:ERROR|FATAL|error|fatal): )/;

export const crashOf = (line: string): 'crash' | 'thrown' | null =>
  CRASH.test(line) ? 'crash' : THROWN.test(line) ? 'thrown' : null;

const LOOKS_TIMED = /^\S[^']{0,60}?(?<![\d:])\d\d?:\d\d:\d\d(?![\d:]*[a-f:])/;
const LOOKS_FAILED =
  /(?<![\w/.=-])(?:ERROR|FATAL|SEVERE|CRITICAL)(?![\w/]| ?=|[.-]\w)|^ *Level ?: *(?:Error|Critical)\b/;
const LOOKS_REQUESTED = new RegExp(`${HAS_METHOD.source}\\W{1,4}(?:/|https?:)`);

/** What a line that was not read seems to be, as the end of "they look like". */
export function looksLike(line: string): 'requests' | 'errors' | 'entries with a time' | null {
  const start = line.slice(0, 2000);
  if (LOOKS_REQUESTED.test(start)) return 'requests';
  return LOOKS_FAILED.test(start) ? 'errors' : LOOKS_TIMED.test(start) ? 'entries with a time' : null;
}

/** Notes what an entry of free text seems to have, but was not given. */
export function noteUnread(entry: Entry, line: string): void {
  const start = line.slice(0, 2000);
  if (entry.time === null && LOOKS_TIMED.test(start)) entry.note('doubt have a time that could not be read');
  if (entry.level === null && entry.status === null && LOOKS_FAILED.test(start))
    entry.note('doubt look like errors, but their level was not found');
}

/** What grep writes in front of a line: `logs/app.log:17:`. */
export const GREP_PREFIX =
  /^(?:[A-Z]:)?(?=[^\s:"=]{0,200}[A-Za-z])[^\s:"=[(|,;]{0,200}[./\\][\w.-]{1,100}(?::\d{1,9}:|(?<=(?:log|txt|out|json)(?:[.-][\d-]{1,12})?(?:\.gz)?):)/;
