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
}

// Azure's log stream writes "# date time", and a copy may begin in the middle of the word "#Fields".
export const FIELDS_LINE = /^(?:#[ \t]*Fields:|(?:[a-z]{0,6}:|#)?(?=[ \t]*date[ \t]time[ \t](?:s|c|cs|x)-))/i;

/** The column names that a line lists, or null if it is no `#Fields`. */
export function fieldsOf(line: string): string | null {
  const label = FIELDS_LINE.exec(line);
  return label && line.slice(label[0].length).trim().split(/\s+/).join(' ');
}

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
