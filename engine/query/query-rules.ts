// What every engine holds a query to.
import type { LogStatus } from '../../core/api/engine';
import { SluiceError } from '../../core/api/errors';
import type { GroupQuery, Measuring } from '../../core/api/queries';
import { resolveField, unknownFieldMessage } from '../../core/fields/names';
import { holdsNoNumbers } from '../../core/fields/numbers';
import { isTimeUnit } from '../../core/time/zone';

export const MOST_PAGE_ROWS = 10_000;
export const LONGEST_IN_PAGE = 16_384;
export const LONGEST_ALONE = 2 ** 20;

type Names = Pick<LogStatus, 'fields' | 'aliases'>;

export function fieldNamed({ fields, aliases }: Names, name: string): string {
  const field = resolveField(name, fields, aliases);
  if (field === null) throw new SluiceError('usage', unknownFieldMessage(name, fields));
  return field;
}

/** While a log is being read, a column that it does not have yet may still come. */
export function groupingFields(names: Names, { by }: GroupQuery, isReading = false): string[] {
  if (by.length === 0) throw new SluiceError('usage', 'Name at least one field to group by.');
  return by.map((name) => (isTimeUnit(name) || isReading ? name : fieldNamed(names, name)));
}

/** The field that `of` names. It may still turn out to hold no numbers. */
export function numericField(names: Names, name: string, isReading = false): string {
  const field = isReading
    ? (resolveField(name, names.fields, names.aliases) ?? name)
    : fieldNamed(names, name);
  if (field === 'time' || !names.fields.includes(field)) throw holdsNoNumbers(field);
  return field;
}

/** The same, but nothing for `duration`, which every engine measures in a way of its own. */
export function measuredField(names: Names, { of }: Measuring, isReading = false): string | undefined {
  const field = of === undefined ? of : numericField(names, of, isReading);
  return field === 'duration' ? undefined : field;
}

export const noSuchRow = (id: number): SluiceError => new SluiceError('usage', `There is no row ${id}.`);
