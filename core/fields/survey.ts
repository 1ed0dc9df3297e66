import type { FieldSurvey, FieldUse, Row } from '../api/queries';
import type { Value } from './fields';
import { numberOf } from './numbers';

function useOf(name: string, counts: Map<Value, number>): FieldUse {
  const use = { name, count: 0, numbers: 0, distinct: counts.size, commonest: 0, longest: 0 };
  for (const [value, count] of counts) {
    use.count += count;
    if (Number.isFinite(numberOf(value))) use.numbers += count;
    use.commonest = Math.max(use.commonest, count);
    use.longest = Math.max(use.longest, String(value).length);
  }
  return use;
}

/** How some rows, of a log that has `total`, use their fields. */
export function surveyOf(rows: Row[], total: number): FieldSurvey {
  const entries = rows.filter(({ fields, lost }) => fields.parse !== 'unparsed' && !lost);
  const values = new Map<string, Map<Value, number>>();
  for (const { fields } of entries) {
    for (const [name, value] of Object.entries(fields)) {
      const counts = values.get(name) ?? new Map<Value, number>();
      values.set(name, counts.set(value, (counts.get(value) ?? 0) + 1));
    }
  }
  return {
    rows: total,
    entries: entries.length,
    isSample: rows.length < total || rows.some(({ lost }) => lost),
    fields: Array.from(values, ([name, counts]) => useOf(name, counts)),
  };
}
