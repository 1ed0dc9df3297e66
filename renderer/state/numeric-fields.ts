import { fieldType } from '../../core/fields/fields';
import { usageOf } from './field-use';
import { isAmount } from './first-sight';
import type { LogState } from './open-log';

const hasUnit = (field: string): boolean => ['duration', 'bytes'].includes(fieldType(field));

/** Whether it may be averaged. A field that the sample missed may be, and the engine says so if it cannot. */
export function mayBeNumeric(state: LogState, field: string): boolean {
  if (fieldType(field) !== 'any') return hasUnit(field);
  const usage = usageOf(state, field);
  return usage ? usage.numbers > 0 : Boolean(state.survey && state.fields.includes(field));
}

/** Amounts come first, and those that the sample missed last. */
export function numericFields(state: LogState): string[] {
  const rank = (field: string): number => (suitsRanges(state, field) ? 0 : usageOf(state, field) ? 1 : 2);
  return state.fields.filter((field) => mayBeNumeric(state, field)).sort((a, b) => rank(a) - rank(b));
}

export function suitsRanges(state: LogState, field: string): boolean {
  const usage = usageOf(state, field);
  return hasUnit(field) || (fieldType(field) === 'any' && usage !== undefined && isAmount(usage));
}

/** The chosen field if this log can measure it in place of `duration`. */
export const measurable = ({ fields, status }: LogState, field: string | undefined): string | undefined =>
  field !== undefined && field !== 'duration' && fields.includes(field) && !status?.unable.anyNumber
    ? field
    : undefined;
