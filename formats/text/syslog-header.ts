import { levelOf, SEVERITIES } from '../../core/fields/levels';
import type { Level } from '../../core/fields/levels';
import { MONTH_WORD } from '../../core/time/months';
import { stampAt } from '../../core/time/spellings';
import type { Environment } from '../format';
import { present } from '../values';

/** What a syslog daemon writes in front of a message. */
export interface SyslogHeader {
  /** Null only where RFC 5424 leaves it out. */
  time: number | null;
  offset: number | null;
  isYearless: boolean;
  /** These two come from the priority, which files mostly lack. */
  level: Level | null;
  facility: string | null;
  host: string | null;
  program: string | null;
  pid: string | null;
  /** RFC 5424's message id and structured data, as `msgid` and `element.parameter`. */
  data: [name: string, value: string][];
  /** The rest of the text. */
  message: string;
}

const FACILITIES =
  'kern user mail daemon auth syslog lpr news uucp cron authpriv ftp ntp audit alert clock'.split(' ');

/** A capture from TCP has each message's length before its priority. */
const PRIORITY = /^(?:\d{1,5} )?<(\d{1,3})>/;
const STRUCTURED = /1 (\S+) (\S+) (\S+) (\S+) (\S+) (?=-(?: |$)|\[)/y;
const ELEMENT = /\[([^\s\]="]+)/y;
const PARAMETER = / ([^\s\]="]+)="([^"\\]*(?:\\.[^"\\]*)*)"/y;
const TRADITIONAL_TIME = new RegExp(
  String.raw`${MONTH_WORD} [ \d]?\d (?:\d{4} )?\d\d:\d\d:\d\d|\d{4}-\d\d-\d\dT`,
  'y',
);
const HOST = / ([\w:][\w.:%-]{0,254}(?<!:))(?= )/y;
/** BusyBox and OpenWrt spell the priority out. */
const NAMED_PRIORITY = / ([a-z]{3,8}\d?)\.(emerg|alert|crit|err|error|warn|warning|notice|info|debug)(?= )/y;
const TAG = / ([\w/(.][^\s:[|;,=]{0,127})(?:\[([^\s\]]{1,32})\](?: \([^)]{0,128}\))?:?|:)(?: |$)/y;

/** Reads a line from left to right. */
class Cursor {
  at = 0;
  constructor(readonly text: string) {}

  take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const part = pattern.exec(this.text);
    if (part) this.at = pattern.lastIndex;
    return part;
  }
}

function readStructuredData(cursor: Cursor, header: SyslogHeader): void {
  if (cursor.text[cursor.at] === '-') cursor.at++;
  for (;;) {
    const start = cursor.at;
    const element = cursor.take(ELEMENT);
    if (!element) return;
    const data: [string, string][] = [];
    for (let part; (part = cursor.take(PARAMETER));)
      data.push([`${element[1]}.${part[1]}`, part[2].replace(/\\(["\\\]])/g, '$1')]);
    if (cursor.text[cursor.at++] !== ']') {
      // What is not well formed stays in the message.
      cursor.at = start;
      return;
    }
    for (const pair of data) header.data.push(pair);
  }
}

function readStructured(cursor: Cursor, header: SyslogHeader, environment: Environment): boolean {
  const part = cursor.take(STRUCTURED);
  if (!part) return false;
  const stamp = stampAt(part[1], 0, environment);
  if (!stamp && part[1] !== '-') return false;
  header.time = stamp?.time ?? null;
  header.offset = stamp?.offset ?? null;
  header.host = present(part[2]);
  header.program = present(part[3]);
  header.pid = present(part[4]);
  if (part[5] !== '-') header.data.push(['msgid', part[5]]);
  readStructuredData(cursor, header);
  cursor.take(/ ?\ufeff?/y);
  return true;
}

function readTraditional(cursor: Cursor, header: SyslogHeader, environment: Environment): boolean {
  const start = cursor.at;
  const spelling = cursor.take(TRADITIONAL_TIME)?.[0];
  const stamp = spelling && stampAt(cursor.text, start, environment);
  if (!stamp) return false;
  header.time = stamp.time;
  header.offset = stamp.offset;
  header.isYearless = stamp.lacks === 'yearless';
  cursor.at = stamp.end;
  let named = cursor.take(NAMED_PRIORITY);
  header.host = (!named && cursor.take(HOST)?.[1]) || null;
  named ??= cursor.take(NAMED_PRIORITY);
  if (named) [header.facility, header.level] = [named[1], levelOf(named[2])];
  const tag = cursor.take(TAG);
  if (tag) [header.program, header.pid] = [tag[1], tag[2] ?? null];
  else cursor.take(/:? /y);
  if (header.level) return true;
  // Applications begin their lines with the same timestamps, but go on differently.
  const isLevel = (word: string | null): boolean => word !== null && word !== 'log' && levelOf(word) !== null;
  if (isLevel(header.host) || (isLevel(header.program) && header.pid === null)) return false;
  // A collector names the stream where syslog names the host.
  if (header.host === 'stdout' || header.host === 'stderr') return false;
  // `START RequestId: …` names no host.
  if (
    spelling.endsWith('T') &&
    header.pid === null &&
    /^[A-Z]{3,6}$/.test(header.host ?? '') &&
    /^[A-Z]/.test(header.program ?? '')
  )
    return false;
  if (spelling.endsWith('T')) return tag !== null && (header.host !== null || header.pid !== null);
  return tag !== null || header.host !== null;
}

/** Reads RFC 5424, or RFC 3164 with or without a priority and with either a traditional or an ISO timestamp. */
export function parseSyslogHeader(text: string, environment: Environment): SyslogHeader | null {
  const header: SyslogHeader = {
    time: null,
    offset: null,
    isYearless: false,
    level: null,
    facility: null,
    host: null,
    program: null,
    pid: null,
    data: [],
    message: '',
  };
  const cursor = new Cursor(text);
  const priority = PRIORITY.exec(text);
  if (priority) {
    const facility = +priority[1] >> 3;
    if (facility > 23) return null;
    header.level = SEVERITIES[+priority[1] & 7];
    header.facility = FACILITIES[facility] ?? `local${facility - 16}`;
    cursor.at = priority[0].length;
  }
  const read = text.startsWith('1 ', cursor.at) ? readStructured : readTraditional;
  if (!read(cursor, header, environment)) return null;
  header.message = text.slice(cursor.at);
  return header;
}
