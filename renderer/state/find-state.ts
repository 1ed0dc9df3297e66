import type { Found } from '../../core/api/queries';
import { RAW } from '../../core/filter/tree';
import type { Filter } from '../../core/filter/tree';

export interface Search {
  text: string;
  isRegex: boolean;
}

export interface FindState {
  /** What is in the Find box. It is kept while that is closed, for Find next. */
  search: Search;
  isFinding: boolean;
  /** The last answer, with the search and the results that it is about. */
  found: (Partial<Found> & { subject: string; problem?: string }) | null;
}

export const NOT_FINDING: FindState = { search: { text: '', isRegex: false }, isFinding: false, found: null };

export function mistakeIn({ text, isRegex }: Search): string | null {
  try {
    if (isRegex) new RegExp(text);
    return null;
  } catch (error) {
    return (error as Error).message.replace(/^.*: /s, '');
  }
}

/** Null where there is nothing to look for. */
export function soughtBy(search: Search): Filter | null {
  const { text, isRegex } = search;
  if (!text || mistakeIn(search)) return null;
  return isRegex
    ? { kind: 'field', field: RAW, tests: [{ is: 'regex', source: text, ignoreCase: true }] }
    : { kind: 'contains', text };
}
