import { isOfField, MEASURES } from '../core/api/queries';
import type { Group, Measure } from '../core/api/queries';
import { fieldType } from '../core/fields/fields';
import type { Value } from '../core/fields/fields';
import { roundNumber } from '../core/text/quantity-text';
import { isTimeUnit, wallText, zoneNamed } from '../core/time/zone';
import { table } from './table';
import type { Column } from './table';

/** How much of `2026-03-01T10:00:00.000` tells one group from the next. */
const TIME_LENGTHS: Record<string, number> = { day: 10, hour: 16, minute: 16, time: 23 };

/** The order in which measures are dropped on a narrow terminal. */
const DROP_ORDER: Measure[] = ['p99', 'p50', 'bytes', 'max', 'clients', 'avg'];

function measureColumn(heading: Measure, of: string): Column {
  const type = heading === 'bytes' ? heading : isOfField(heading) ? fieldType(of) : 'count';
  return { heading, as: type === 'count' || type === 'bytes' || type === 'duration' ? type : 'plain' };
}

interface Grouping {
  by: string[];
  of: string;
  sort: Measure | 'key';
  zone: string;
}

/** Groups for people: times are in the display zone, and measures that the log lacks are left out. */
export function topText(groups: Group[], { by, of, sort, zone }: Grouping, errorsKnown: boolean): string {
  const charted = sort === 'key' ? 'count' : sort;
  const isOwn = (name: Measure): boolean => of !== 'duration' && isOfField(name);
  const measures = MEASURES.filter(
    (name) =>
      ['count', 'errors', charted].includes(name) || isOwn(name) || groups.some((group) => group[name]),
  );
  const rankOf = (name: Measure): number | undefined =>
    name !== charted && DROP_ORDER.includes(name) ? DROP_ORDER.indexOf(name) : undefined;
  const isTime = (name: string): boolean => isTimeUnit(name) || fieldType(name) === 'time';
  const keyCell = (key: Value, at: number): Value =>
    typeof key === 'number' && isTime(by[at])
      ? wallText(key, zoneNamed(zone)).slice(0, TIME_LENGTHS[by[at]]).replace('T', ' ')
      : key;
  const measureCell = (group: Group, name: Measure): Value => {
    const value = group[name] ?? null;
    if (name === 'errors' && !errorsKnown) return 'unknown';
    return value !== null && isOwn(name) ? roundNumber(value) : value;
  };
  const canDraw = groups.every((group) => (group[charted] ?? 0) >= 0);
  return table(
    [
      ...by.map((name) => ({ heading: isTime(name) ? `${name} (${zone})` : name })),
      ...measures.map((name) => ({ ...measureColumn(name, of), rank: rankOf(name) })),
    ],
    groups.map((group) => [...group.key.map(keyCell), ...measures.map((name) => measureCell(group, name))]),
    canDraw ? { column: by.length + measures.indexOf(charted) } : undefined,
  );
}
