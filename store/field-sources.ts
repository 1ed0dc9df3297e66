import { declaredField } from '../core/fields/fields';
import { derivationIn } from '../core/fields/names';

/** The field whose column must be built before this field has one; null if there is no need. */
export function fieldToBuild(field: string, logFields: readonly string[]): string | null {
  const derivation = derivationIn(field, logFields);
  if (derivation) return fieldToBuild(derivation.from, logFields);
  const { indexed, source } = declaredField(field) ?? {};
  return !indexed && (source === 'entry' || logFields.includes(field)) ? field : null;
}

/** Whether rows come in time order. The files that follow one another under one name, by rotation, do not need that. */
export const isMerged = (files: readonly { source: { name: string } }[]): boolean =>
  files.some(({ source }) => source.name !== files[0].source.name);
