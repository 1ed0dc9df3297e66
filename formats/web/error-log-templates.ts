// The templates of Apache's and nginx's error logs.
import { stampAt } from '../../core/time/spellings';
import type { Clock } from '../../core/time/pieces';
import type { Environment } from '../format';
import type { Slot, Template, Test } from '../template';
import { Cutter, run } from '../templates/cutter';
import { stampSlot } from '../templates/stamps';
import { APACHE_CLIENT, APACHE_START, NGINX_CONTEXT, NGINX_DETAIL, NGINX_START } from './error-log-syntax';

const count = (field: string): Slot => run(String.raw`\d`, { field, decode: 'digits' });
const LEVEL = run('[a-z]', { role: 'level', min: 4, max: 6 });
const ADDRESS = run(String.raw`[\d.]`, { role: 'client', max: 15 });
const GROUP = 'error log';

/** `lineOf` makes the beginning of a line that has this time. */
function timeSlot(
  text: string,
  start: RegExp,
  lineOf: (text: string) => string,
  environment: Environment,
): Slot | null {
  const read = (other: string, clock: Clock): ReturnType<typeof stampAt> =>
    start.test(lineOf(other)) ? stampAt(other, 0, clock) : null;
  return stampSlot('error log', text, read, environment);
}

export function nginxErrorTemplate(line: string, environment: Environment): Template | null {
  const part = NGINX_START.exec(line);
  const time =
    part?.[1] && timeSlot(line.slice(0, 19), NGINX_START, (text) => `${text} [error] 1#1: `, environment);
  if (!time) return null;
  const cut = new Cutter(line);
  const next = cut.cursor(0);
  next(line.slice(0, 19), time);
  next(part[7], LEVEL);
  ['pid', 'tid', 'connection'].forEach((field, at) => part[8 + at] && next(part[8 + at], count(field)));
  const from = part[0].length;
  cut.guard(from, String.raw`[*\s]`);
  const context = NGINX_CONTEXT.exec(line);
  if (!context)
    cut.value(from, line.length, run('[^,]', { field: 'message', trimmed: 'both', required: true }));
  else {
    // Whatever follows the details belongs to the message, so nothing may.
    cut.value(
      from,
      context.index,
      run('[^]', { field: 'message', upTo: ['first', ', client: '], required: true }),
    );
    const detail = cut.cursor(context.index + ', client: '.length);
    detail(context[1], ADDRESS);
    detail(', server: ');
    let [, end] = detail(context[2], run(String.raw`[^\s,]`, { field: 'server', min: 0 }));
    for (const [opening, name] of line.slice(end).matchAll(NGINX_DETAIL)) {
      if (!line.startsWith(opening, end)) return null;
      const start = end + opening.length;
      end = line.indexOf('"', start) + 1;
      const purpose = name === 'request' ? ({ role: 'request' } as const) : { field: name };
      cut.value(start, end - 1, run('[^",]', { ...purpose, required: true }));
    }
    if (end !== line.length) return null;
  }
  const steps = cut.finish();
  return steps && { ...steps, group: GROUP };
}

/** A client, a referrer and a code are sought anywhere in the message. */
const PLAIN_MESSAGE: Test = {
  name: 'plain message',
  passes: (text) => !/\[(?:client|remote|pid) |, referer|AH\d{5}/.test(text),
  anyDigits: true,
};

export function apacheErrorTemplate(line: string, environment: Environment): Template | null {
  const part = APACHE_START.exec(line);
  const written = line.slice(1, line.indexOf(']'));
  const time = part?.[1] && timeSlot(written, APACHE_START, (text) => `[${text}] [error] `, environment);
  if (!time || !part[0].endsWith(' ')) return null;
  const [module, level, pid, tid] = part.slice(9);
  const cut = new Cutter(line);
  const next = cut.cursor(0);
  next(written, time);
  next('] [');
  if (module !== undefined) next(module, run(String.raw`[\w-]`, { field: 'module', min: 0 }));
  next(level, LEVEL);
  if (pid) next('pid ');
  if (pid) next(pid, count('pid'));
  if (tid) next(tid, count('tid'));

  let from = part[0].length;
  const client = APACHE_CLIENT.exec(line.slice(from));
  if (client) {
    const [, address, port] = /^([\d.]+)(?::(\d{1,5}))?$/.exec(client[1]) ?? [];
    if (client.index > 0 || !address || !client[0].endsWith(' ')) return null;
    next(address, ADDRESS);
    if (port) next(port, run(String.raw`\d`, { max: 5 }));
    from += client[0].length;
  }
  const referrer = client && /, referer:? (\S+)$/.exec(line);
  const end = referrer?.index ?? line.length;
  const code = /^AH\d{5}(?=: )/.exec(line.slice(from))?.[0];
  if (code) cut.value(from + 2, from + code.length, run(String.raw`\d`, { min: 5, max: 5 }));
  if (code) cut.give(from, from + code.length, { field: 'code', isImplied: true });
  const text = from + (code ? code.length + 2 : 0);
  const upTo: Slot['upTo'] = referrer ? ['first', ', referer'] : undefined;
  // Without a bracket or a capital H it can be told to be plain at once, and most are.
  const isSimple = !/[[H,]/.test(line.slice(text, end));
  cut.value(
    text,
    end,
    isSimple
      ? run('[^[H,]', { trimmed: 'both' })
      : run('[^]', { upTo, trimmed: 'both', test: PLAIN_MESSAGE }),
  );
  cut.give(from, end, { field: 'message', required: true });
  if (referrer)
    cut.value(line.length - referrer[1].length, line.length, run(String.raw`\S`, { field: 'referrer' }));
  const steps = cut.finish();
  return steps && { ...steps, group: GROUP };
}
