import type { SqlColumn } from '../../../core/api/sql';
import type { Value } from '../../../core/fields/fields';
import { formatValue } from '../../text/values';

/** Whole numbers stay as they are, since they may be statuses or ids. Fractions are rounded for display. */
export function numberText(value: number): string {
  if (Number.isInteger(value)) return String(value);
  return String(Number(Math.abs(value) < 1 ? value.toPrecision(4) : value.toFixed(3)));
}

export function cellText(value: Value, { kind }: SqlColumn, zone: string): string {
  if (typeof value === 'number' && kind !== 'time') return numberText(value);
  return formatValue(kind === 'time' ? 'time' : 'message', value, zone);
}
