// The error logs of Apache and nginx. Whatever a script wrote to standard error continues the entry above it.
import { levelOf } from '../../core/fields/levels';
import { instantOf } from '../../core/time/pieces';
import { isoTime } from '../../core/time/spellings';
import type { Zone } from '../../core/time/zone';
import { Entry } from '../entry';
import type { Format } from '../format';
import { clientOf, present, setRequest, setStamp, wholeOrText } from '../values';
import { holdsAnotherLine } from './access-line';
import { splitPort } from './addresses';
import {
  APACHE_CLIENT,
  APACHE_EARLY,
  APACHE_START,
  NGINX_CONTEXT,
  NGINX_DETAIL,
  NGINX_START,
} from './error-log-syntax';
import { apacheErrorTemplate, nginxErrorTemplate } from './error-log-templates';

/** nginx does not escape quotes here, so a detail runs up to the next one. */
function readNginxDetails(entry: Entry, text: string): void {
  const details = [...text.matchAll(NGINX_DETAIL)];
  for (const [at, { 0: opening, 1: name, index = 0 }] of details.entries()) {
    const rest = text.slice(index + opening.length, details[at + 1]?.index);
    const value = rest.includes('"') ? rest.slice(0, rest.lastIndexOf('"')) : rest;
    if (name === 'host' || name === 'referrer') entry[name] = present(value);
    else if (name !== 'request' || !setRequest(entry, value)) entry.keep(name, value);
  }
}

export function parseNginxError(text: string, zone: Zone): Entry | null {
  const part = NGINX_START.exec(text);
  if (!part) return null;
  const entry = new Entry();
  entry.level = levelOf(part[7] ?? part[11]);
  if (part[1]) {
    const [, Y, m, d, H, M, S] = part;
    if (!setStamp(entry, instantOf({ Y, m, d, H, M, S }, { zone, modified: 0 }))) return null;
    entry.keep('pid', wholeOrText(part[8]));
    entry.keep('tid', wholeOrText(part[9]));
    if (part[10]) entry.keep('connection', wholeOrText(part[10]));
  }
  entry.message = text.slice(part[0].length).trimEnd();
  const context = NGINX_CONTEXT.exec(entry.message);
  if (!context) return entry;
  const rest = entry.message.slice(context.index + context[0].length);
  const lineEnd = rest.includes('\n') ? rest.indexOf('\n') : rest.length;
  entry.client = clientOf(context[1]);
  entry.keep('server', present(context[2]));
  readNginxDetails(entry, rest.slice(0, lineEnd));
  // The stream module's details have another form, and stay in the message.
  if (!rest.includes(', bytes from/to '))
    entry.message = entry.message.slice(0, context.index) + rest.slice(lineEnd);
  return entry;
}

export function parseApacheError(text: string, zone: Zone): Entry | null {
  const part = APACHE_START.exec(text);
  if (!part && !APACHE_EARLY.test(text)) return null;
  const entry = new Entry();
  entry.message = text.slice(part?.[0].length).trimEnd();
  if (part) {
    const [, b, d, H, M, S, f, Y, iso, module, level, pid, tid] = part;
    const stamp = iso ? isoTime(iso, zone) : instantOf({ Y, b, d, H, M, S, f }, { zone, modified: 0 });
    if (!setStamp(entry, stamp)) return null;
    entry.level = levelOf(level);
    // Applications also write [time] [level], but not in this spelling of the time or with a pid.
    if (!entry.level || (iso && !pid)) return null;
    if (module !== undefined) entry.keep('module', present(module));
    if (pid) entry.keep('pid', wholeOrText(pid));
    if (tid) entry.keep('tid', wholeOrText(tid));
    entry.message = takeRequestDetails(entry, entry.message, module !== undefined);
  }
  const code = /\bAH\d{5}(?=: )/.exec(entry.message);
  if (code) entry.keep('code', code[0]);
  return entry;
}

/** Returns the message without its client and referrer. Apache 2.4 writes a port after every address. */
function takeRequestDetails(entry: Entry, text: string, hasPort: boolean): string {
  const client = APACHE_CLIENT.exec(text);
  if (!client) return text;
  entry.client = hasPort && !/^::\d+$/.test(client[1]) ? splitPort(client[1])[0] : clientOf(client[1]);
  const message = text.slice(0, client.index) + text.slice(client.index + client[0].length);
  const referrer = /, referer:? (\S+)$/m.exec(message);
  if (!referrer) return message;
  entry.referrer = present(referrer[1]);
  return message.slice(0, referrer.index) + message.slice(referrer.index + referrer[0].length);
}

export const nginxError: Format<null> = {
  name: 'nginx-error',
  title: 'nginx error log',
  samples: [
    '2026/03/01 10:00:00 [notice] 1#1: start worker processes\n' +
      '2026/03/01 10:00:01 [error] 7#7: *5 FastCGI sent in stderr: "PHP message: no cart\n' +
      '#0 {main}" while reading upstream, client: 192.0.2.10, server: shop, request: "GET /cart HTTP/1.1"\n',
  ],
  needs: /\] \d+#\d|nginx: \[/,
  learn: () => null,
  reader: (_, environment) => ({
    parse: (text) => parseNginxError(text, environment.zone),
    template: (line) => nginxErrorTemplate(line, environment),
    continues: (line) => !NGINX_START.test(line) && !holdsAnotherLine(line),
  }),
};

export const apacheError: Format<null> = {
  name: 'apache-error',
  title: 'Apache error log',
  samples: [
    '[Sun Mar 01 10:00:00.123456 2026] [core:error] [pid 70:tid 71] [client 192.0.2.10:50111] AH00126: Invalid URI\n',
    '[Sun Mar 01 10:00:00 2026] [error] [client 192.0.2.10] File does not exist: /srv/shop/favicon.ico\n',
  ],
  needs: /\] \[|AH\d{5}: /,
  learn: () => null,
  reader: (_, environment) => ({
    parse: (text) => parseApacheError(text, environment.zone),
    template: (line) => apacheErrorTemplate(line, environment),
    continues: (line) => !APACHE_START.test(line) && !APACHE_EARLY.test(line) && !holdsAnotherLine(line),
  }),
};
