import type { Pattern } from '../api/patterns';
import type { Value } from '../fields/fields';

/** How many equal stretches of time a written trend has. */
export const TREND_BUCKETS = 12;

export const instantText = (time: number | null): string | null =>
  time === null ? null : new Date(time).toISOString();

type Columns = Record<string, (pattern: Pattern) => Value>;

const OF_ERRORS: Columns = {
  new: ({ isNew }) => isNew ?? null,
  example: ({ example }) => example?.text ?? null,
  file: ({ example }) => example?.file ?? null,
  line: ({ example }) => example?.line ?? null,
};

/** Patterns, or distinct errors, as they are exported. */
export function patternTable(
  areErrors: boolean,
  errorsKnown: boolean,
): { headings: string[]; valuesOf(pattern: Pattern): Value[] } {
  const columns: Columns = {
    [areErrors ? 'error' : 'pattern']: ({ label }) => label,
    count: ({ count }) => count,
    ...(areErrors ? {} : { errors: ({ errors }) => (errorsKnown ? errors : null) }),
    trend: ({ sparkline }) => sparkline?.join(' ') ?? null,
    first: ({ first }) => instantText(first),
    last: ({ last }) => instantText(last),
    ...(areErrors ? OF_ERRORS : {}),
    filter: ({ term }) => term,
  };
  const getters = Object.values(columns);
  return { headings: Object.keys(columns), valuesOf: (pattern) => getters.map((get) => get(pattern)) };
}
