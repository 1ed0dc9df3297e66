import type { Part, Span } from '../../core/api/parts';
import { fieldsFrom } from '../../core/fields/fields';
import type { Value } from '../../core/fields/fields';
import type { Entry } from '../entry';

/** A part, before it is known what else it could be. */
export type Found = Omit<Part, 'fits'>;
export type Named = [name: string, value: Value];

export const overlaps = (a: Span, b: Span): boolean => a.from < b.to && b.from < a.to;

export const holds = (outer: Span | null | undefined, inner: Span): boolean =>
  outer != null && outer.from <= inner.from && inner.to <= outer.to;

/** The standard fields that an entry has. */
export const fieldsOf = (entry: Entry): Named[] =>
  fieldsFrom('log')
    .map((name): Named => [name, entry[name as keyof Entry] as Value])
    .filter(([, value]) => value !== null);
