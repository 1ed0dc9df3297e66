import type { Blend } from '../blend';
import { detectInner } from '../detect';
import type { Learnt } from '../detect';
import type { Entry } from '../entry';
import type { Environment, Reader } from '../format';
import { absorb } from '../learn/inside';
import { HAS_METHOD, noteUnread } from '../learn/signs';
import type { Template } from '../template';
import { allSteps, Cutter } from '../templates/cutter';
import { looseMessageSteps } from '../templates/loose-message';
import { absorbed, hasTime, innerExample, withoutOwnTime, withSureLevel } from '../templates/wrapping';
import { wholeOrText } from '../values';
import { blendOf, CLOCK_TOLERANCE, describeAll, withOuterTime } from './inner';
import { findLevel } from './levels';
import { cutSyslogHeader } from './syslog-cuts';
import { parseSyslogHeader } from './syslog-header';
import { trialEnvironment } from './text-format';
import type { TextFormat } from './text-format';

/** Only JSON, or what has a date or a request in it, is worth trying as a log of its own. */
const MAY_BE_A_LOG = /^\{|\d:\d\d:\d\d| HTTP\//;

const USUAL_TIME = /^(?:[A-Z][a-z]{2} [ \d]\d |\d{4}-\d\d-\d\dT)\d\d:\d\d:\d\d/;

/** True wherever the line's message may be a log, and much quicker than finding that message. */
const mayHoldLog = (line: string): boolean =>
  !USUAL_TIME.test(line) || line.includes('{') || /:\d\d:\d\d| HTTP\//.test(line.slice(15));

interface SyslogSettings {
  parts: Learnt[];
  /** Some line names its program. Otherwise the word after the time is no host, but begins a message. */
  isTagged: boolean;
}

function syslogTemplate(
  line: string,
  parse: Reader['parse'],
  inner: Blend | null,
  environment: Environment,
): Template | null {
  const header = parseSyslogHeader(line, environment);
  const entry = parse(line);
  if (!header || !entry) return null;
  const { message } = header;
  const at = line.length - message.length;
  const parsed = inner?.parse(message);
  const late = parsed ? null : innerExample(entry, environment);
  const reread = (text: string): Entry | null => parse(line.slice(0, at) + text);
  const loose = {
    text: message,
    entry,
    reread,
    isContested: inner !== null,
    seeksLevel: header.level === null,
  };
  const own = parsed ? inner?.template(message) : null;
  const steps = parsed
    ? own && !own.outer && withSureLevel(own)
    : late === null
      ? looseMessageSteps(loose, environment)
      : late &&
        !inner &&
        late.line === message &&
        late.entry.level === null &&
        withoutOwnTime(absorbed(late.template));
  // Which columns there are would depend on whether the message names a host.
  if (!steps || (parsed && allSteps(steps).some(({ field }) => field === 'host'))) return null;

  const cut = new Cutter(line);
  const outer = hasTime(steps);
  const use = { host: 'host', program: 'program', pid: parsed?.extra.has('pid') ? undefined : 'pid', outer };
  if (!cutSyslogHeader(cut, header, use, environment)) return null;
  if (late) cut.give(at, line.length, { field: 'message', isImplied: true });
  cut.splice(at, line.length, steps);
  const template = cut.finish();
  return (
    template && {
      ...template,
      outer: outer ? { gives: 'time', within: CLOCK_TOLERANCE } : undefined,
      group: 'syslog',
      hasUsualMethod: late ? late.template.hasUsualMethod : own?.hasUsualMethod,
    }
  );
}

/** `formats` are those that a message may have. */
export const syslogAround = (formats: readonly TextFormat[]): TextFormat<SyslogSettings> => ({
  name: 'syslog',
  title: 'syslog',
  samples: [
    'Mar  1 10:00:00 web1 sshd[70]: error: no such user\nMar  1 10:00:01 web1 kernel: eth0: link up',
    '2026-03-01T10:00:00.123456+01:00 web1 cron[71]: job started',
    '<163>1 2026-03-01T10:00:00.003Z web1 shop 72 SAVE [cart@32473 id="17"] save failed',
  ],
  learn(lines) {
    const environment = trialEnvironment();
    const top = lines.slice(0, 200);
    const messages = top
      .filter(mayHoldLog)
      .flatMap((line) => parseSyslogHeader(line, environment)?.message ?? [])
      .filter((message) => MAY_BE_A_LOG.test(message));
    const isTagged = top.some((line) => {
      const header = parseSyslogHeader(line, environment);
      if (!header) return false;
      const { program, level, message } = header;
      return program !== null || level !== null || /^(?:last message repeated|-- MARK --)/.test(message);
    });
    return { parts: detectInner(formats, messages), isTagged };
  },
  suits: ({ isTagged }) => isTagged,
  reader({ parts }, environment) {
    const inner = blendOf(formats, parts, environment);
    const parse = (text: string): Entry | null => {
      const header = parseSyslogHeader(text, environment);
      if (!header) return null;
      const { host, message } = header;
      const parsed = inner.parse(message);
      const ownTime = parsed?.time;
      const entry = withOuterTime(parsed, message, header);
      entry.level ??= header.level ?? (parsed ? null : (findLevel(message)?.level ?? null));
      if (header.isYearless && entry.time !== ownTime) entry.note('yearless');
      if (entry.host === null) entry.host = host;
      else if (host !== null) entry.keep('syslog_host', host);
      if (header.program !== null) entry.keep('program', header.program);
      if (header.pid !== null && !entry.extra.has('pid')) entry.keep('pid', wholeOrText(header.pid));
      if (header.facility !== null) entry.keep('facility', header.facility);
      for (const [name, value] of header.data) {
        const earlier = entry.extra.get(name);
        entry.keep(name, earlier == null ? wholeOrText(value) : `${earlier}, ${value}`);
      }
      if (parsed || !environment.inside) return entry;
      const late =
        HAS_METHOD.test(message) || message[0] === '{' ? environment.inside.wrapped(message, 0) : null;
      if (late?.at === 0) absorb(entry, late.entry);
      else environment.inside.message(entry, 'text');
      noteUnread(entry, message);
      return entry;
    };
    return {
      // journalctl indents the further lines of a message.
      continues: (line) => line[0] === ' ' || line[0] === '\t',
      parse,
      template: (line) => syslogTemplate(line, parse, parts.length > 0 ? inner : null, environment),
    };
  },
  describe: ({ parts }) => describeAll(formats, parts),
});
