// Cuts what a syslog daemon writes in front of a message.
import { stampAt } from '../../core/time/spellings';
import type { Environment } from '../format';
import type { Purpose, Slot } from '../template';
import { run } from '../templates/cutter';
import type { Cutter } from '../templates/cutter';
import { leadingStampSlot } from '../templates/stamps';
import { sameOutcome } from '../templates/wrapping';
import { parseSyslogHeader } from './syslog-header';
import type { SyslogHeader } from './syslog-header';

export interface HeaderUse {
  /** The fields or columns that take these. */
  host?: string;
  program?: string;
  pid?: string;
  /** The header's time is not the entry's, or only has a say in it. */
  outer: boolean;
  lendsOffset?: boolean;
}

const DIGITS = String.raw`\d`;
const purposeOf = (field: string | undefined, isNumber = false): Purpose => ({
  field,
  required: true,
  decode: isNumber ? 'digits' : undefined,
});

/** The header takes fewer spellings than `stampAt` does. */
const readAt: typeof stampAt = (text, at, clock) =>
  parseSyslogHeader(`${text} a b: `, clock as Environment) && stampAt(text, at, clock);

/** Only the kernel's own spelling tells it the offset, and not just the instant. */
const WITH_OFFSET: Slot = {
  scan: 'bare',
  role: 'iso-time',
  test: {
    name: 'offset',
    passes: (text) => /^\S{10}T\S{8}(?:\.\d+)?(?:Z|[+-]\d\d:?\d\d)$/.test(text),
    anyDigits: true,
  },
};

/** False if the header has no template. Without a tag, the message's first word could be taken for one. */
export function cutSyslogHeader(
  cut: Cutter,
  header: SyslogHeader,
  use: HeaderUse,
  environment: Environment,
): boolean {
  const { line } = cut;
  const end = line.length - header.message.length;
  const [front, length = '', version] = /^(?:(?:(\d+) )?<\d+>(1 )?)?/.exec(line) ?? [''];
  if (length) cut.value(0, length.length, run(DIGITS, { max: 5 }));
  const stamp = stampAt(
    version ? line.slice(0, line.indexOf(' ', front.length)) : line,
    front.length,
    environment,
  );
  const time =
    stamp &&
    (use.lendsOffset
      ? WITH_OFFSET
      : leadingStampSlot('syslog', readAt, line.slice(front.length, stamp.end), environment));
  if (!time) return false;
  cut.value(front.length, stamp.end, { ...time, outer: use.outer });

  let at = stamp.end;
  const take = (text: string | null, chars: string, purpose: Purpose): void => {
    if (text === null) return void (at += version ? 2 : 0);
    at = line.indexOf(text, at) + text.length;
    cut.value(at - text.length, at, run(version ? String.raw`\S` : chars, purpose));
  };
  take(header.host, String.raw`\S`, purposeOf(use.host));
  const tagFrom = at;
  if (header.facility && !front) at = line.indexOf(' ', line.indexOf(`${header.facility}.`, stamp.end));
  take(header.program, String.raw`[^\s:[]`, purposeOf(use.program));
  take(header.pid, String.raw`[^\s\]]`, purposeOf(use.pid, true));
  if (version) {
    cut.each(/(?<==")[^"\\]+(?=")/g, at, end, () => run(String.raw`[^"\\]`));
    cut.guard(end, String.raw`[^\0-\x7f]`);
    // Structured data that is not well formed stays in the message.
    const hasData = line.slice(stamp.end, end).trim().split(' ').length > 4;
    return hasData && (line[end - 1] === ' ' || header.message === '');
  }
  const outcomeOf = (other: string): string => {
    const read = parseSyslogHeader(other, environment);
    const has = [read?.host, read?.program, read?.pid].map((value) => value !== null);
    return JSON.stringify(
      read && [has, read.level, read.message === header.message, /^\d+$/.test(read.host ?? '')],
    );
  };
  cut.give(stamp.end, end, {
    test: sameOutcome(`header ${front} ${time.stamp?.spelling}`, line, stamp.end, end, outcomeOf),
  });
  return /: $/.test(line.slice(tagFrom, end)) || !/\S/.test(header.message) || cutUntagged(cut, end);
}

/** The message is fixed text up to its second word, so that it stays no tag. */
function cutUntagged(cut: Cutter, from: number): boolean {
  const [first] = /^\s*\S+ ?/.exec(cut.line.slice(from)) ?? [''];
  [...first].forEach((char, offset) =>
    cut.guard(from, `[^\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}]`, offset),
  );
  if (!first.endsWith(' ')) cut.guard(from, String.raw`[^\r\n]`, first.length);
  return first.length < 24 && !/[^ -~]/.test(first);
}
