// What a filter's meaning takes from the log.
import type { TimeRange } from '../api/queries';
import { derivableFrom } from '../fields/fields';
import { resolveField } from '../fields/names';
import { PATTERN } from '../fields/pattern';
import { RAW } from './tree';

export interface FilterContext {
  /** The log's fields; null while they are unknown, which lets any name pass. */
  fields: readonly string[] | null;
  aliases?: Record<string, string>;
  /** The display zone, for times that name none. */
  zone: string;
  /** From the log's first time to just after its last, from which `time>-15m` counts back. */
  span?: TimeRange | null;
  /** As in `LogStatus`. Without insight there is no `pattern` field. */
  unable?: { insight?: string };
}

/** The field that a typed name stands for, or null. A standard field counts even where the log lacks it. */
export const fieldOf = (name: string, { fields, aliases }: FilterContext): string | null =>
  name.toLowerCase() === RAW ? RAW : resolveField(name, fields ?? [name], aliases);

/** Whether some row of the log can have a value for a field. */
export const logHas = (field: string, { fields }: FilterContext): boolean =>
  !fields || [...fields, ...derivableFrom(fields), RAW, PATTERN].includes(field);
