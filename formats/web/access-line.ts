import type { Entry } from '../entry';
import { present, setRequest } from '../values';
import { isDomain } from './addresses';
import { indexOfUnescaped, unescapeText } from './escapes';
import { BROKEN_QUOTE } from './words';

/** An access line cut at its landmarks: `front [time] middle "request" status bytes tail`. */
export interface AccessLine {
  front: string;
  time: string;
  middle: string;
  request: string;
  /** Undefined in Apache's ssl_request log, which has none. */
  status: string | undefined;
  bytes: string;
  /** Where the tail begins. */
  tailAt: number;
  /** Why the line is not sound, if it is not. */
  flaw: string | null;
}

const TIME = /(?:^| )\[(\d\d?\/[A-Za-z]{3}\/\d{4}:[^\]]{8,26}|\d{4}-\d\d-\d\d[T ][^\]]{8,26})\] /;
/** Tried first, as a user name can be made to look like a time. */
const TIME_BEFORE_REQUEST = new RegExp(`${TIME.source}(?=")`);
/** Traefik writes 0 where there was no answer. */
const RESULT = /" (\d{3}|0|-)(?: (\d{1,15}|-)(?= |$)|(?= "|$))/y;
const SIZE_ALONE = /" ()(\d{1,15}|-)$/y;

export function cutAccessLine(line: string): AccessLine | null {
  const time = TIME_BEFORE_REQUEST.exec(line) ?? TIME.exec(line);
  if (!time) return null;
  const afterTime = time.index + time[0].length;
  const open = line.indexOf('"', afterTime);
  if (open < 0) return null;
  const result = time.index === 0 && !/" \d{3} /.test(line) ? SIZE_ALONE : RESULT;
  const first = indexOfUnescaped(line, '"', open + 1);
  // Old servers escape nothing, so the request ends at the first quote that has a status behind it.
  for (
    let close = first < 0 ? line.indexOf('"', open + 1) : first;
    close >= 0;
    close = line.indexOf('"', close + 1)
  ) {
    result.lastIndex = close;
    const part = result.exec(line);
    if (!part) continue;
    // A quoted value, such as the host, may stand before the request.
    const inner = close === first || !line.startsWith('" "', first) ? open : first + 2;
    return {
      front: line.slice(0, time.index),
      time: time[1],
      middle: line.slice(afterTime, inner).trimEnd(),
      request: line.slice(inner + 1, close),
      status: part[1] || undefined,
      bytes: part[2] ?? '-',
      tailAt: result.lastIndex,
      flaw:
        close !== first && inner === open
          ? BROKEN_QUOTE
          : part[2] === undefined
            ? 'no size after the status'
            : null,
    };
  }
  return null;
}

const ROUTER_TAIL = / (?:x_forwarded_for|vcap_request_id):"| gorouter_time:/;
const ENVOY_TAIL = /^ (?:\S+ \S+ "[^"]*" )?\d+ \d+ \d+ /;

/** Cloud Foundry writes the request's size after the status, and Envoy its flags. Neither has an ident. */
export function isNearMiss(line: string, { front, bytes, tailAt }: AccessLine): boolean {
  if (/ - \S/.test(front)) return false;
  const tail = line.slice(tailAt);
  if (bytes === '-' && ENVOY_TAIL.test(tail)) return true;
  return /^ \d+ "/.test(tail) && (ROUTER_TAIL.test(tail) || isDomain(front.replace(/ -$/, '')));
}

/** Whether a second line begins in this text, as when a writer was cut off before its line end. */
export const holdsAnotherLine = (text: string): boolean =>
  /\[\d\d\/[A-Za-z]{3}\/\d{4}:[^\]]{8,26}\] "/.test(text);

/** What is no request line, such as the start of a TLS handshake, is kept as it was logged. */
export function setLoggedRequest(entry: Entry, logged: string, request = unescapeText(logged)): void {
  if (!setRequest(entry, request) && present(logged)) entry.keep('request', logged);
}

/** A proxy logs the whole URL, which also names the host. */
export function setProxiedRequest(entry: Entry, request: string): void {
  setLoggedRequest(entry, request, request);
  entry.host = /^\S+ [a-z]+:\/\/(\[[^\s\]]+\]|[^\s/:?]+)/.exec(request)?.[1] ?? null;
}
