import { declaredField } from '../core/fields/fields';
import type { FieldType, Value } from '../core/fields/fields';
import { isOwnColumn } from '../core/fields/names';

export type SqlType = 'TIMESTAMPTZ' | 'INTEGER' | 'BIGINT' | 'DOUBLE' | 'BOOLEAN' | 'VARCHAR';

const TYPES: Record<FieldType, SqlType | null> = {
  time: 'TIMESTAMPTZ',
  level: 'VARCHAR',
  status: 'INTEGER',
  bytes: 'BIGINT',
  duration: 'DOUBLE',
  number: 'BIGINT',
  flag: 'BOOLEAN',
  text: 'VARCHAR',
  any: null,
};

/** Null for a log's own column, whose type depends on its values. */
export function fixedType(field: string, logFields: readonly string[]): SqlType | null {
  return isOwnColumn(field, logFields) ? null : TYPES[declaredField(field)?.type ?? 'any'];
}

// The kinds of value that a column has been seen to hold, as bits.
export const WHOLE = 1;
export const FRACTION = 2;
/** Fits in 64 bits but not in a double, so the engine holds it as a string. */
export const LONG = 4;
export const FLAG = 8;
export const TEXT = 16;

export function kindOf(value: Value): number {
  if (value === null) return 0;
  if (typeof value === 'boolean') return FLAG;
  if (typeof value === 'number') return Number.isSafeInteger(value) ? WHOLE : FRACTION;
  const isLong = /^-?[1-9]\d{15,18}$/.test(value) && !Number.isSafeInteger(Number(value));
  return isLong && BigInt.asIntN(64, BigInt(value)) === BigInt(value) ? LONG : TEXT;
}

/** The narrowest type that loses no value. */
export function typeFor(kinds: number): SqlType {
  if (kinds === 0) return 'VARCHAR';
  if (!(kinds & ~(WHOLE | LONG))) return 'BIGINT';
  if (!(kinds & ~(WHOLE | FRACTION))) return 'DOUBLE';
  return kinds === FLAG ? 'BOOLEAN' : 'VARCHAR';
}
