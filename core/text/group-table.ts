import { MEASURES } from '../api/queries';
import type { Group, GroupQuery } from '../api/queries';
import type { Value } from '../fields/fields';
import { isTimeUnit, wallText, zoneNamed } from '../time/zone';

export interface GroupTable {
  headings: string[];
  valuesOf(group: Group): Value[];
}

/** Groups as they are written out. A day is its date in the zone; other times are ISO 8601 in UTC. */
export function groupTable({
  by,
  zone,
  measures = [...MEASURES],
}: Pick<GroupQuery, 'by' | 'zone' | 'measures'>): GroupTable {
  const shown = MEASURES.filter((measure) => measure === 'count' || measures.includes(measure));
  const written = (key: Value, i: number): Value => {
    if (typeof key !== 'number' || !(by[i] === 'time' || isTimeUnit(by[i]))) return key;
    return by[i] === 'day' ? wallText(key, zoneNamed(zone)).slice(0, 10) : new Date(key).toISOString();
  };
  // Grouping by a field such as `bytes` must not hide the key behind the measure of that name.
  const headingOf = (measure: string): string => (by.includes(measure) ? `total_${measure}` : measure);
  return {
    headings: [...by, ...shown.map(headingOf)],
    valuesOf: (group) => [...group.key.map(written), ...shown.map((measure) => group[measure] ?? null)],
  };
}
