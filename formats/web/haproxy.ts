// HAProxy's HTTP, HTTPS, TCP and default logs and its other messages, with or without a syslog header.
import { levelOf } from '../../core/fields/levels';
import { DAY, zoneNamed } from '../../core/time/zone';
import { Entry } from '../entry';
import type { Environment, Format, Reader } from '../format';
import { parseSyslogHeader } from '../text/syslog-header';
import type { SyslogHeader } from '../text/syslog-header';
import { present, setClfTime, wholeOrText } from '../values';
import { setProxiedRequest } from './access-line';
import { splitPort } from './addresses';
import { decodeHashes } from './escapes';
import {
  CONNECTION,
  COUNTS,
  HTTP_RESULT,
  HTTP_TIMERS,
  ROUTE,
  SAME_CLOCK,
  TCP_RESULT,
  TCP_TIMERS,
} from './haproxy-syntax';
import { haproxyTemplate } from './haproxy-template';

const CONNECT = /^Connect from (\S+:\d+) to (\S+) \(([^\s/]+)\/(\w+)\)/;
const STANDARD_ERROR = /^\[(NOTICE|WARNING|ALERT|DIAG)\] +(?:\d+\/\d+ )?\((\d+)\) : /;
const NOTICE =
  /^(?:Proxy \S+ (?:started|stopped)|(?:Backup )?Server \S+\/\S+ |(?:backend|proxy) \S+ has no server|Health check for |(?:Stopping|Pausing) (?:frontend|backend|proxy) )/;
const BARE_TAG = /^(haproxy)\[(\d+)\]: /;

/** -1 stands for "never happened", and a `+` for "at least". */
function measured(text: string | undefined): number | null {
  const amount = text ? Number(text) : NaN;
  return amount >= 0 && Number.isSafeInteger(amount) ? Math.abs(amount) : null;
}

function keepNumbers(entry: Entry, names: readonly string[], numbers: readonly string[]): void {
  for (let at = 0; at < names.length; at++) entry.extra.set(names[at], measured(numbers[at]));
}

function setClient(entry: Entry, text: string): void {
  const [address, port] = splitPort(text);
  entry.client = present(address);
  entry.keep('client_port', port);
}

function readRequest(entry: Entry, text: string): string {
  if (text[0] !== '"') return text;
  // A line longer than the log's limit is cut off in its request.
  const close = text.indexOf('"', 1);
  if (close < 0) entry.repair('a request that is cut short');
  const request = text.slice(1, close < 0 ? undefined : close);
  setProxiedRequest(entry, decodeHashes(request));
  return close < 0 ? '' : text.slice(close + 2);
}

function readTraffic(entry: Entry, text: string): boolean {
  const route = ROUTE.exec(text);
  if (!route) return false;
  const timers = route[4].split('/');
  const result = timers.length === 5 ? HTTP_RESULT : timers.length === 3 ? TCP_RESULT : null;
  if (!result) return false;
  result.lastIndex = route[0].length;
  const part = result.exec(text);
  if (!part) return false;
  const http = result === HTTP_RESULT;
  const [state, counts, queues] = part.slice(http ? 5 : 2);
  entry.keep('frontend', route[1]);
  entry.keep('backend', route[2]);
  entry.keep('server', route[3]);
  keepNumbers(entry, http ? HTTP_TIMERS : TCP_TIMERS, timers);
  entry.duration = measured(timers[timers.length - 1]);
  entry.bytes = Number(part[http ? 2 : 1]);
  entry.keep('termination_state', state);
  keepNumbers(entry, COUNTS, `${counts}/${queues}`.split('/'));
  let rest = text.slice(result.lastIndex);
  if (http) {
    entry.status = measured(part[1]);
    if (part[3] !== '-') entry.keep('request_cookie', part[3]);
    if (part[4] !== '-') entry.keep('response_cookie', part[4]);
    if (part[8] !== undefined) entry.keep('captured_request_headers', present(decodeHashes(part[8])));
    if (part[9] !== undefined) entry.keep('captured_response_headers', present(decodeHashes(part[9])));
    rest = readRequest(entry, rest);
  }
  if (rest.trim()) entry.keep('rest_of_line', rest.trim());
  return true;
}

/** The time in brackets names no zone, but a syslog header that shows the same clock may. */
function borrowOffset(entry: Entry, header: SyslogHeader | null, { zone }: Environment): void {
  if (entry.time === null || entry.offset !== null || header?.time == null || header.offset === null) return;
  const time = entry.time + zone.offsetAt(entry.time) - header.offset;
  if (Math.abs(time + (entry.duration ?? 0) - header.time) < SAME_CLOCK) {
    entry.time = time;
    entry.offset = header.offset;
  }
}

/** False if the text is not evidently HAProxy's. */
function readMessage(
  entry: Entry,
  text: string,
  header: SyslogHeader | null,
  environment: Environment,
): boolean {
  const connection = CONNECTION.exec(text);
  if (connection && setClfTime(entry, connection[2], environment.zone)) {
    const rest = text.slice(connection[0].length);
    setClient(entry, connection[1]);
    const known = readTraffic(entry, rest);
    if (!known) entry.message = rest;
    borrowOffset(entry, header, environment);
    return known || /^[^\s/]+\/\S+: /.test(rest);
  }
  entry.message = text;
  entry.time = header?.time ?? null;
  entry.offset = header?.offset ?? null;
  const connect = CONNECT.exec(text);
  if (connect) {
    setClient(entry, connect[1]);
    ['destination', 'frontend', 'mode'].forEach((name, at) => entry.keep(name, connect[at + 2]));
  }
  const alert = STANDARD_ERROR.exec(text);
  if (alert) {
    entry.level = levelOf(alert[1]);
    entry.message = text.slice(alert[0].length);
    entry.keep('pid', wholeOrText(alert[2]));
  }
  return connect !== null || alert !== null || NOTICE.test(text);
}

function parse(text: string, environment: Environment): Entry | null {
  const header = CONNECTION.test(text) ? null : parseSyslogHeader(text, environment);
  const tag = header ? null : BARE_TAG.exec(text);
  const entry = new Entry();
  entry.level = header?.level ?? null;
  const known = readMessage(entry, header?.message ?? text.slice(tag?.[0].length), header, environment);
  if (!known && !(header?.program ?? tag?.[1])?.includes('haproxy')) return null;
  if (header?.host) entry.keep('hostname', header.host);
  const pid = header?.pid ?? tag?.[2];
  if (pid) entry.keep('pid', wholeOrText(pid));
  return entry;
}

/** The time of the first line that names its year. */
function learn(lines: readonly string[]): number | null {
  const entry = new Entry();
  const utc = zoneNamed('UTC');
  lines.some((line) => setClfTime(entry, /:\d+ \[([^\]]{20,34})\] /.exec(line)?.[1] ?? '', utc));
  return entry.time;
}

function reader(begun: number | null, environment: Environment): Reader {
  // A syslog header has no year. The requests around it tell it better than the date of a copied file.
  const modified = begun === null ? environment.modified : begun + 330 * DAY;
  const dated = { ...environment, modified };
  return { parse: (text) => parse(text.trimEnd(), dated), template: (line) => haproxyTemplate(line, dated) };
}

const CLIENT = '192.0.2.10:50111 [01/Mar/2026:10:00:00.250]';

export const haproxy: Format<number | null> = {
  name: 'haproxy',
  title: 'HAProxy',
  samples: [
    'Mar  1 09:59:00 lb1 haproxy[70]: Proxy web started.\n' +
      `Mar  1 10:00:00 lb1 haproxy[70]: ${CLIENT} web~ shop/app1 0/0/1/40/41 200 512 - - ---- 1/1/0/0/0 0/0 "GET /cart HTTP/1.1"\n`,
    `${CLIENT} db db/main 1/0/5007 212 -- 1/1/0/0/0 0/0\n`,
    'Mar  1 10:00:00 lb1 haproxy[70]: Connect from 192.0.2.10:50111 to 10.0.0.5:80 (web/HTTP)\n',
  ],
  needs: /haproxy|:\d+ \[\d\d\/|Connect from |\) : |[Pp]roxy |Server |backend |frontend |Health check /,
  learn,
  reader,
};
