import { SluiceError } from '../../core/api/errors';

/** A whole number stays one, so that Spark can skip the cached batches whose range it is not in. */
export function numeral(number: number): string {
  if (typeof number !== 'number')
    throw new SluiceError('usage', `${JSON.stringify(number)} is not a number.`);
  if (Number.isSafeInteger(number)) return `${number}L`;
  return Number.isFinite(number) ? `${number}D` : `double('${number}')`;
}

/** Balanced, since Spark walks an expression by recursion. */
function joined(parts: string[], word: string): string {
  if (parts.length === 1) return parts[0];
  const half = parts.length >> 1;
  return `(${joined(parts.slice(0, half), word)} ${word} ${joined(parts.slice(half), word)})`;
}

export const every = (conditions: string[]): string =>
  conditions.length ? joined(conditions, 'AND') : 'true';
export const some = (conditions: string[]): string =>
  conditions.length ? joined(conditions, 'OR') : 'false';

/** Rounds down. Spark's own `div` rounds towards zero. */
export const floorDivision = (whole: string, by: number): string =>
  `((${whole}) - pmod(${whole}, ${numeral(by)})) div ${numeral(by)}`;

export interface OrderTerm {
  sql: string;
  descending?: boolean;
  missingFirst?: boolean;
}

export const reversed = (order: OrderTerm[]): OrderTerm[] =>
  order.map(({ sql, descending, missingFirst }) => ({
    sql,
    descending: !descending,
    missingFirst: !missingFirst,
  }));

export const orderBy = (order: OrderTerm[]): string =>
  order.length === 0
    ? ''
    : `ORDER BY ${order.map((term) => `${term.sql} ${term.descending ? 'DESC' : 'ASC'} NULLS ${term.missingFirst ? 'FIRST' : 'LAST'}`).join(', ')}`;
