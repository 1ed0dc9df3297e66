import { detectInner } from '../detect';
import type { Learnt } from '../detect';
import { absorb } from '../learn/inside';
import { HAS_METHOD, noteUnread } from '../learn/signs';
import { wholeOrText } from '../values';
import { blendOf, describeAll, withOuterTime } from './inner';
import { findLevel } from './levels';
import { parseSyslogHeader } from './syslog-header';
import { trialEnvironment } from './text-format';
import type { TextFormat } from './text-format';

/** Only JSON, or what has a date or a request in it, is worth trying as a log of its own. */
const MAY_BE_A_LOG = /^\{|\d:\d\d:\d\d| HTTP\//;

interface SyslogSettings {
  parts: Learnt[];
  /** Some line names its program. Otherwise the word after the time is no host, but begins a message. */
  isTagged: boolean;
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
    const headers = lines.slice(0, 200).flatMap((line) => parseSyslogHeader(line, environment) ?? []);
    const messages = headers.map(({ message }) => message).filter((message) => MAY_BE_A_LOG.test(message));
    const isTagged = headers.some(
      ({ program, level, message }) =>
        program !== null || level !== null || /^(?:last message repeated|-- MARK --)/.test(message),
    );
    return { parts: detectInner(formats, messages), isTagged };
  },
  suits: ({ isTagged }) => isTagged,
  reader({ parts }, environment) {
    const inner = blendOf(formats, parts, environment);
    return {
      // journalctl indents the further lines of a message.
      continues: (line) => line[0] === ' ' || line[0] === '\t',
      parse(text) {
        const header = parseSyslogHeader(text, environment);
        if (!header) return null;
        const { host, message } = header;
        const parsed = inner.parse(message);
        const entry = withOuterTime(parsed, message, header);
        entry.level ??= header.level ?? (parsed ? null : (findLevel(message)?.level ?? null));
        if (header.isYearless && entry.time === header.time) entry.note('yearless');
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
      },
    };
  },
  describe: ({ parts }) => describeAll(formats, parts),
});
