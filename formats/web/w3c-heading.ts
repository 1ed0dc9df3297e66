// Spells a header out again as directives.
import type { DurationUnit } from '../../core/time/durations';
import { offsetName } from '../../core/time/zone';
import type { HeadingPlace } from '../format';
import { gmtOffsetOf, hasDateColumn, unitOfSoftware, unitRemark } from './w3c-header';
import type { FieldList, Header } from './w3c-header';

function fieldsLine({ fields, style, separator = ' ' }: FieldList): string {
  const names = fields.split(' ').join(separator);
  return style === 'zeek' ? `#fields${separator}${names}` : `#Fields: ${names}`;
}

function spell(header: Header, software: string | undefined, place: HeadingPlace): string[] {
  const { fields, earlier = [], offset, date } = header;
  const lines = software ? [software] : [];
  // A repaired row may be one that fits an earlier list.
  if (place.isRepaired) lines.push(...earlier.map((list) => fieldsLine({ fields: list })).reverse());
  lines.push(fieldsLine(header));
  if (offset !== null) lines.push(`#GMT-Offset: ${offset === 0 ? '+00:00' : offsetName(offset)}`);
  else if (place.above.some((line) => gmtOffsetOf(line) !== null)) lines.push('#GMT-Offset: -');
  if (date !== null && !hasDateColumn(fields))
    lines.push(`#Date: ${new Date(date).toISOString().slice(0, 19).replace('T', ' ')}`);
  return lines;
}

/** `unit` is that of `time-taken`, or null if it need not be told. `software` is the file's first `#Software` line. */
export function w3cHeading(
  header: Header,
  unit: DurationUnit | null,
  software: string | undefined,
  place: HeadingPlace,
): string[] {
  const lines = place.original ?? spell(header, software, place);
  const implied = lines.map(unitOfSoftware).find(Boolean);
  const assumed = implied ?? (place.above.length === 0 && !place.isMixed ? 'ms' : null);
  return unit === null || unit === assumed ? lines : [...lines, unitRemark(unit)];
}
