import { DURATION_UNITS } from '../../core/time/durations';
import type { DurationUnit } from '../../core/time/durations';
import { parseOffset, zoneNamed } from '../../core/time/zone';
import { Entry } from '../entry';
import { setClfTime, setIsoTime } from '../values';

/** What the directives so far have said about the rows below them. */
export interface Header {
  /** Column names, with one space between them. */
  fields: string;
  /** The wall time of `#Date`, kept only where rows may have no date of their own. */
  date: number | null;
  /** From `#GMT-Offset`, in milliseconds. */
  offset: number | null;
  /** For rows that are read as records, and what stands between their values. */
  style?: 'zeek' | 'named';
  separator?: string;
  /** The lists of columns before this one, the latest first. A server may go on writing rows of those. */
  earlier?: string[];
  /** The unit that the latest `#Software` implies, or that a remark below it names. */
  unit?: DurationUnit;
}

export type FieldList = Pick<Header, 'fields' | 'style' | 'separator'>;

// Azure's log stream writes "# date time", and a copy may begin in the middle of the word "#Fields".
export const FIELDS_LINE =
  /^(?:#[ \t]*Fields:|#fields(?=[\t,;|])|(?:[a-z]{0,6}:|#)?(?=[ \t]*date[ \t]time[ \t](?:s|c|cs|x)-))/i;

/** Nearly every row does, and no directive. */
export const beginsWithDigit = (line: string): boolean =>
  line.charCodeAt(0) >= 48 && line.charCodeAt(0) <= 57;

/** The columns that a line lists, or null if it is no `#Fields`. */
export function fieldListOf(line: string): FieldList | null {
  if (beginsWithDigit(line)) return null;
  const label = FIELDS_LINE.exec(line)?.[0];
  if (label === undefined) return null;
  const text = line.slice(label.length);
  const named = (separator: string): string =>
    text
      .split(separator)
      .flatMap((name) => name.trim().replace(/\s+/g, '_') || [])
      .join(' ');
  if (label.toLowerCase() === '#fields' && /^[\t,;|]/.test(text))
    return { fields: named(text[0]), style: 'zeek', separator: text[0] };
  const fields = text.trim().split(/\s+/).join(' ');
  if (text.split(',').length >= Math.max(2, fields.split(' ').length))
    return { fields: named(','), style: 'named', separator: ',' };
  const isStamped =
    /(?:^| )(?:date-?time|timestamp)(?: |$)/i.test(fields) &&
    !/(?:^| )time(?:-local|-utc)?(?: |$)/i.test(fields);
  return isStamped ? { fields, style: 'named' } : { fields };
}

export const fieldsOf = (line: string): string | null => fieldListOf(line)?.fields ?? null;

/** The unit of `time-taken` that a `#Software` line settles, if it does. */
export function unitOfSoftware(line: string): DurationUnit | undefined {
  if (!line.startsWith('#Software:')) return undefined;
  if (/Oracle.*Web.?Cache/i.test(line.slice(0, 100))) return 'us';
  return /Microsoft|IIS/.test(line) ? 'ms' : undefined;
}

/** The standard has no directive for the unit, so an export tells it in a remark. */
export const unitRemark = (unit: DurationUnit): string => `#Remark: time-taken is in ${unit}`;

export const unitOfRemark = (line: string): DurationUnit | undefined =>
  line.startsWith('#Remark:') ? DURATION_UNITS.find((unit) => line === unitRemark(unit)) : undefined;

export const hasDateColumn = (fields: string): boolean => /(?:^| )date(?:-local|-utc)?(?: |$)/i.test(fields);

/** The wall time that a `#Date` or `#Start-Date` gives, or null. */
export function dateOf(line: string): number | null {
  const part = /^#(?:Start-)?Date:\s*([\w/-]{10,11})(?:[ T:](\d\d:\d\d:\d\d))?/i.exec(line);
  if (!part) return null;
  const [, day, clock = '00:00:00'] = part;
  const entry = new Entry();
  const utc = zoneNamed('UTC');
  if (!setIsoTime(entry, `${day} ${clock}`, utc))
    setClfTime(entry, `${day.replaceAll('-', '/')}:${clock}`, utc);
  return entry.time;
}

export const gmtOffsetOf = (line: string): number | null =>
  parseOffset(/^#GMT-Offset:\s*(\S+)/i.exec(line)?.[1] ?? '');
