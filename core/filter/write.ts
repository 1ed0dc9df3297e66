import type { TimeRange } from '../api/queries';
import { fieldType } from '../fields/fields';
import type { Value } from '../fields/fields';
import { printable } from '../text/printable';
import { offsetName, wallText, zoneNamed } from '../time/zone';

export const quote = (text: string): string => `"${printable(text.replace(/["\\]/g, '\\$&'))}"`;

export function writeFieldName(field: string): string {
  const plain = /^[A-Za-z_@$][\w.@$-]*(?:\([\w-]+\))?$/.test(field) && !/^(?:is|has)$/i.test(field);
  return plain ? field : quote(field);
}

/** The term that keeps exactly the rows with this value, whatever characters it holds. */
export function writeEquals(field: string, value: Value): string {
  const name = writeFieldName(field);
  if (value === null) return `-has:${name}`;
  const type = fieldType(field);
  if (type === 'time') return `time:${new Date(Number(value)).toISOString()}`;
  if (field === 'parse' || (type !== 'text' && type !== 'any')) return `${name}:${value}`;
  const text = String(value);
  return `${name}=${/^[\w./:@%+-]+$/.test(text) ? text : quote(text)}`;
}

/** An instant as short as it can be written. It names its offset, so it outlasts a change of display zone. */
export function writeTime(instant: number, zoneName: string): string {
  const zone = zoneNamed(zoneName);
  const offset = zone.offsetAt(instant);
  return wallText(instant, zone).replace(/(?::00)?\.000$/, '') + (offset === 0 ? 'Z' : offsetName(offset));
}

export const writeTimeRange = ({ from, to }: TimeRange, zone: string): string =>
  `time>=${writeTime(from, zone)} time<${writeTime(to, zone)}`;
