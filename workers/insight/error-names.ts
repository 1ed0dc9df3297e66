// Names errors by their exception or pattern, the same way for a new error and for a cause.
import { exceptionIn, exceptionTerm } from '../../core/fields/exception';
import type { Entry } from '../../formats/entry';
import { foldPatterns } from './fold-patterns';
import type { Template } from './fold-patterns';

/** Where a structured log keeps a trace. */
export const TRACE_COLUMN = /stack|trace(?:back)?$|exc(?:eption|_info)|throw|^err(?:or)?$|^@x$/i;

/** In the message, or failing that in a column that holds a trace. */
export function exceptionOf({ message, extra }: Entry): ReturnType<typeof exceptionIn> {
  let found = message === null ? null : exceptionIn(message);
  for (const [column, value] of extra) {
    if (found && found.name !== found.type) break;
    if (typeof value === 'string' && TRACE_COLUMN.test(column)) found = exceptionIn(value) ?? found;
  }
  return found;
}

/** Folds names that differ only in a word that varies. Different classes are never folded together. */
export function foldExceptions(names: string[]): (name: string) => Template {
  const typeOf = (name: string): string => name.split(':', 1)[0];
  const byType = new Map<string, string[]>();
  for (const name of names)
    if (byType.get(typeOf(name))?.push(name) === undefined) byType.set(typeOf(name), [name]);
  const folds = new Map([...byType].map(([type, alike]) => [type, foldPatterns(alike, true)]));
  return (name) => {
    const folded = folds.get(typeOf(name))?.(name).pattern ?? name;
    const pattern = typeOf(folded) === typeOf(name) ? folded : name;
    return { pattern, label: pattern, term: exceptionTerm(pattern) };
  };
}
