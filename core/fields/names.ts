// What a name means. That may differ from file to file: one has its own column `os`, and the next only agents.
import { distance } from 'fastest-levenshtein';
import { declaredField, derivationOf, FIELDS, STANDARD_FIELDS } from './fields';
import type { Derivation } from './fields';

export const W3C_NAMES: ReadonlyMap<string, string> = new Map(
  FIELDS.flatMap(({ name, otherNames = [] }) => otherNames.map((other) => [other, name] as const)),
);

export interface LogNames {
  /** As in `LogStatus`. */
  fields: readonly string[];
  aliases?: Record<string, string>;
}

/** The declared field that a name stands for in a file that has no column of the name. */
export function fieldBehind(name: string, { aliases = {} }: Pick<LogNames, 'aliases'>): string | null {
  if (declaredField(name)) return name;
  return Object.hasOwn(aliases, name) ? aliases[name] : (W3C_NAMES.get(name.toLowerCase()) ?? null);
}

export const isOwnColumn = (name: string, fields: readonly string[]): boolean =>
  !STANDARD_FIELDS.has(name) && fields.includes(name);

/** Whether a name is a column of some files, and stands for a field in any others. */
export const isSharedName = (name: string, names: LogNames): boolean =>
  isOwnColumn(name, names.fields) && fieldBehind(name, names) !== null;

/** How a field is derived, unless it is not, or some file has a column of its name. */
export const derivationIn = (name: string, fields: readonly string[]): Derivation | null =>
  isOwnColumn(name, fields) ? null : derivationOf(name);

const everyName = (logFields: readonly string[]): string[] => [
  ...STANDARD_FIELDS.keys(),
  ...logFields,
  ...FIELDS.map(({ name }) => name),
];

/** The field or column that a typed name stands for, or null. Exact spelling wins. */
export function resolveField(
  name: string,
  logFields: readonly string[],
  aliases: Record<string, string> = {},
): string | null {
  const names = everyName(logFields);
  if (names.includes(name)) return name;
  if (Object.hasOwn(aliases, name)) return aliases[name];
  const lower = name.toLowerCase();
  return names.find((known) => known.toLowerCase() === lower) ?? W3C_NAMES.get(lower) ?? null;
}

export function nearestName(name: string, names: readonly string[]): string {
  const cost = (known: string): number =>
    distance(name.toLowerCase(), known.toLowerCase()) + (known[0] === name[0] ? 0 : 0.5);
  return names.reduce((best, known) => (cost(known) < cost(best) ? known : best));
}

export function unknownFieldMessage(name: string, logFields: readonly string[]): string {
  const nearest = nearestName(name, [...everyName(logFields), ...W3C_NAMES.keys()]);
  return `There is no field "${name}". Did you mean "${nearest}"?`;
}

/** A log lists the fields that were inferred last, so that its exports keep their order. People see them first. */
export const standardFirst = (fields: readonly string[]): string[] => [
  ...[...STANDARD_FIELDS.keys()].filter((field) => fields.includes(field)),
  ...fields.filter((field) => !STANDARD_FIELDS.has(field)),
];
