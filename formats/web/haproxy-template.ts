// The template of HAProxy's line for a request or a connection.
import { clfTime } from '../../core/time/spellings';
import { zoneNamed } from '../../core/time/zone';
import type { Environment } from '../format';
import type { Slot, Template } from '../template';
import { Cutter, run } from '../templates/cutter';
import { stampSlot } from '../templates/stamps';
import { cutClientAndPort, cutProxiedRequest } from '../templates/targets';
import { cutSyslogHeader } from '../text/syslog-cuts';
import { parseSyslogHeader } from '../text/syslog-header';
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

type Cursor = ReturnType<Cutter['cursor']>;

const DIGITS = String.raw`\d`;
const UTC = zoneNamed('UTC');

const word = (field: string, chars = String.raw`\S`): Slot => run(chars, { field, required: true });

function cutNumbers(next: Cursor, texts: readonly string[], names: readonly string[], chars: string): void {
  texts.forEach((text, at) =>
    next(text, text === '-1' ? null : run(chars, { field: names[at], decode: 'number' })),
  );
}

/** The time in brackets names no zone, as a rule, and then the kernel gets its wall time. */
function timeSlot(text: string, environment: Environment): Slot | null {
  const slot = stampSlot(
    'haproxy',
    text,
    (other) => (CONNECTION.test(`a:1 [${other}] `) ? clfTime(other, UTC) : null),
    environment,
  );
  return slot?.stamp?.zone === 'unnamed' ? { ...slot, stamp: { ...slot.stamp, zone: 'open' } } : slot;
}

function cutTraffic(cut: Cutter, from: number): boolean {
  const text = cut.line.slice(from);
  const route = ROUTE.exec(text);
  const timers = route?.[4].split('/') ?? [];
  const result = timers.length === 5 ? HTTP_RESULT : timers.length === 3 ? TCP_RESULT : null;
  if (!route || !result) return false;
  result.lastIndex = route[0].length;
  const part = result.exec(text);
  if (!part) return false;
  const isHttp = result === HTTP_RESULT;
  const [state, counts, queues] = part.slice(isHttp ? 5 : 2);
  const end = from + result.lastIndex;

  const next = cut.cursor(from);
  next(route[1], word('frontend'));
  next(route[2], word('backend', String.raw`[^\s/]`));
  next(route[3], word('server'));
  cutNumbers(next, timers.slice(0, -1), isHttp ? HTTP_TIMERS : TCP_TIMERS, DIGITS);
  const total = timers[timers.length - 1].replace(/^\+/, '');
  next(total, total === '-1' ? null : run(DIGITS, { role: 'duration' }));
  if (isHttp) next(part[1], part[1] === '-1' ? null : run(DIGITS, { role: 'status' }));
  next(part[isHttp ? 2 : 1], run(DIGITS, { role: 'bytes' }));
  if (isHttp)
    ['request_cookie', 'response_cookie'].forEach((name, at) =>
      next(part[3 + at], part[3 + at] === '-' ? null : word(name)),
    );
  next(state, { ...word('termination_state', '[!-~]'), min: state.length, max: state.length });
  cutNumbers(next, `${counts}/${queues}`.split('/'), COUNTS, String.raw`[+\d]`);
  if (!isHttp) return end === cut.line.length;
  ['captured_request_headers', 'captured_response_headers'].forEach((field, at) => {
    if (part[8 + at] === undefined) return;
    next('{');
    next(part[8 + at], run('[^}#]', { field, min: 0 }));
  });
  return /^"[^"]*"$/.test(cut.line.slice(end)) && cutProxiedRequest(cut, end + 1, cut.line.length - 1);
}

export function haproxyTemplate(line: string, environment: Environment): Template | null {
  const header = CONNECTION.test(line) ? null : parseSyslogHeader(line, environment);
  const from = line.length - (header?.message ?? line).length;
  const connection = CONNECTION.exec(line.slice(from));
  const time = connection && timeSlot(connection[2], environment);
  if (!connection || !time) return null;
  const cut = new Cutter(line);
  const lends = header?.offset != null;
  if (
    header &&
    !cutSyslogHeader(
      cut,
      header,
      { host: 'hostname', pid: 'pid', outer: true, lendsOffset: lends },
      environment,
    )
  )
    return null;
  const next = cut.cursor(from);
  if (!cutClientAndPort(cut, ...next(connection[1]))) return null;
  next(connection[2], time);
  const steps = cutTraffic(cut, from + connection[0].length) && cut.finish();
  if (!steps) return null;
  return { ...steps, outer: lends ? { gives: 'offset', within: SAME_CLOCK } : undefined };
}
