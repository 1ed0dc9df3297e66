// How single values are read, in every format. The kernel has its own version of each for their ordinary spellings.
import type { Instant } from '../core/time/pieces';
import { clfTime, isoTime } from '../core/time/spellings';
import type { Zone } from '../core/time/zone';
import type { Entry } from './entry';

export const present = (text: string | undefined): string | null => (!text || text === '-' ? null : text);

/** A number where that loses nothing: digits with no leading zero, 15 at most. */
export function wholeOrText(text: string): string | number | null {
  return /^(?:0|[1-9]\d{0,14})$/.test(text) ? Number(text) : present(text);
}

/** The first address of a list, without port or brackets. */
export function clientOf(text: string): string | null {
  const comma = text.indexOf(',');
  const first = (comma < 0 ? text : text.slice(0, comma)).trim();
  if (first[0] === '[' && first.includes(']')) return present(first.slice(1, first.indexOf(']')));
  const colon = first.indexOf(':');
  return present(colon > 0 && /^\d+$/.test(first.slice(colon + 1)) ? first.slice(0, colon) : first);
}

/** Sets `path` and `query`. An absolute URL gives its path. */
export function setTarget(entry: Entry, target: string): void {
  const origin = target[0] === '/' ? null : /^[a-z][a-z\d+.-]*:\/\/[^/?]*/i.exec(target);
  const local = origin ? target.slice(origin[0].length) : target;
  const mark = local.indexOf('?');
  entry.path = present(mark < 0 ? local : local.slice(0, mark)) ?? (origin ? '/' : null);
  if (mark >= 0) entry.query = present(local.slice(mark + 1));
}

/** Sets method, path, query and protocol from a request line. False, with nothing set, if it is none. */
export function setRequest(entry: Entry, request: string): boolean {
  const method = /^[A-Za-z][A-Za-z_-]* +(?=\S)/.exec(request)?.[0];
  if (!method) return false;
  const rest = request.slice(method.length).trimEnd();
  const lastWord = rest.lastIndexOf(' ') + 1;
  const hasProtocol = lastWord > 0 && /^(?:HTTP|RTSP|SIP)\//i.test(rest.slice(lastWord));
  // Without a protocol, only a path tells a request from two words of noise.
  if (!hasProtocol && !/^(?:[/*]|https?:)/.test(rest)) return false;
  entry.method = method.trimEnd();
  if (hasProtocol) entry.protocol = rest.slice(lastWord);
  setTarget(entry, hasProtocol ? rest.slice(0, lastWord).trimEnd() : rest);
  return true;
}

/** Sets the time from a wall time and the offset it named, if any. False if the wall time is NaN. */
export function setWallTime(entry: Entry, wall: number, offset: number | null, zone: Zone): boolean {
  if (Number.isNaN(wall)) return false;
  entry.time = offset === null ? zone.toInstant(wall) : wall - offset;
  entry.offset = offset;
  return true;
}

export function setStamp(entry: Entry, stamp: Instant | null): boolean {
  if (!stamp) return false;
  entry.time = stamp.time;
  entry.offset = stamp.offset;
  if (stamp.lacks) entry.note(stamp.lacks);
  if (stamp.numericDate) entry.note('date', stamp.numericDate);
  return true;
}

/** Each of these is false, and sets nothing, if the text is no such time. */
export const setIsoTime = (entry: Entry, text: string, zone: Zone): boolean =>
  setStamp(entry, isoTime(text, zone));
export const setClfTime = (entry: Entry, text: string, zone: Zone): boolean =>
  setStamp(entry, clfTime(text, zone));
