import type { Value } from '../../core/fields/fields';
import { DAY, isTimeUnit, parseOffset, UNIT_MILLIS, zoneNamed } from '../../core/time/zone';
import type { Cell } from '../client/session';
import type { ParsedTable } from '../parsed-table';
import { literal } from '../sql-text';
import { columnOf, valueOf } from './columns';
import type { Column } from './columns';
import { numeral } from './expressions';

/** Every zone's clocks change on a quarter of an hour. */
const QUARTER = 15 * 60_000;
const MOST_DAYS = 20 * 365;

/** Spark's name for a display zone. */
export function sparkZone(name: string): string {
  const offset = parseOffset(name);
  if (offset === null)
    return new Intl.DateTimeFormat('en-US', {
      timeZone: name === 'local' ? undefined : name,
    }).resolvedOptions().timeZone;
  return (offset < 0 ? '-' : '+') + new Date(Math.abs(offset)).toISOString().slice(11, 16);
}

/** A zone's offset at a row's time. The rules are this machine's, as in filters, since a cluster's may be older. */
function offsetSql({ from, to }: ParsedTable, name: string): string {
  const { offsetAt } = zoneNamed(name);
  if (from === null || to === null || parseOffset(name) !== null) return numeral(offsetAt(from ?? 0));
  // One wild date would make the list of changes endless.
  if (to - from > MOST_DAYS * DAY)
    return `(unix_millis(from_utc_timestamp(timestamp_millis(time), ${literal(sparkZone(name))})) - time)`;
  const cases = [];
  for (let day = Math.floor(from / DAY) * DAY; day <= to; day += DAY) {
    const before = offsetAt(day);
    if (offsetAt(day + DAY) === before) continue;
    let change = day;
    while (offsetAt(change) === before) change += QUARTER;
    cases.push(`WHEN time < ${numeral(change)} THEN ${numeral(before)}`);
  }
  const last = numeral(offsetAt((Math.floor(to / DAY) + 1) * DAY));
  return cases.length > 0 ? `CASE ${cases.join(' ')} ELSE ${last} END` : last;
}

export interface GroupKey extends Column {
  value(cell: Cell): Value;
}

/** For a unit of time, the SQL version of `startOf`. */
export function groupKey(table: ParsedTable, field: string, zone: string): GroupKey {
  if (!isTimeUnit(field)) {
    const column = columnOf(table, field);
    return { ...column, value: (cell) => valueOf(column, cell) };
  }
  const wall = `(time + ${offsetSql(table, zone)})`;
  const isDay = field === 'day';
  return {
    sql: `(${isDay ? wall : 'time'} - pmod(${wall}, ${UNIT_MILLIS[field]}))`,
    kind: 'whole',
    value: (cell) => (isDay && cell !== null ? zoneNamed(zone).toInstant(cell as number) : (cell as Value)),
  };
}
