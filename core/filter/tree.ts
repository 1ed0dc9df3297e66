import type { Value } from '../fields/fields';

export type Comparison = '<' | '<=' | '>' | '>=';

/** A test of one field's value. A missing value passes none. */
export type Test =
  | { is: 'present' }
  /** The very value, letter case included. */
  | { is: 'exactly'; value: Value }
  /** The whole text, in any letter case. */
  | { is: 'text'; text: string }
  /** The whole text, in any letter case. `*` and `?` are wild unless a backslash stands before them. */
  | { is: 'glob'; glob: string }
  | { is: 'network'; network: string }
  | { is: 'regex'; source: string; ignoreCase: boolean }
  /**
   * Times and durations are in milliseconds; a level is its index in `LEVELS`. Text compares as text.
   * A relative time was counted back from the log's last entry, and goes stale as the log grows.
   */
  | { is: 'compare'; comparison: Comparison; value: number | string; isRelative?: boolean }
  /** `from <= value < to`. */
  | { is: 'within'; from: number; to: number };

/** The field name under which a filter tests the whole text of a row. */
export const RAW = 'raw';

/** A parsed filter: plain data, with names resolved and units converted. */
export type Filter =
  | { kind: 'and' | 'or'; parts: Filter[] }
  | { kind: 'not'; part: Filter }
  /** The raw text, or a text that the reader took from it, contains this in any letter case. */
  | { kind: 'contains'; text: string }
  /** The field passes one of the tests. `otherwise` holds in the files that have no column of its name. */
  | { kind: 'field'; field: string; tests: Test[]; otherwise?: Filter };

export type Leaf = Extract<Filter, { kind: 'contains' | 'field' }>;

export function leavesOf(filter: Filter): Leaf[] {
  if (filter.kind === 'not') return leavesOf(filter.part);
  return 'parts' in filter ? filter.parts.flatMap(leavesOf) : [filter];
}

/** Whether a filter must be read again when the log's last entry changes. */
export const isRelative = (filter: Filter): boolean =>
  leavesOf(filter).some(
    (leaf) => leaf.kind === 'field' && leaf.tests.some((test) => test.is === 'compare' && test.isRelative),
  );

export function allOf(...filters: (Filter | null | undefined)[]): Filter | null {
  const parts = filters.filter((filter) => filter != null);
  return parts.length > 1 ? { kind: 'and', parts } : (parts[0] ?? null);
}
