import { SluiceError } from '../api/errors';
import type { Value } from './fields';

/** The number that a value is, or plainly spells; otherwise NaN. */
export const numberOf = (value: Value): number =>
  typeof value === 'number' || /^-?\d+(?:\.\d+)?$/.test(String(value)) ? Number(value) : NaN;

export const holdsNoNumbers = (field: string): SluiceError =>
  new SluiceError('usage', `The field "${field}" holds no numbers, so it has no average or percentiles.`);
