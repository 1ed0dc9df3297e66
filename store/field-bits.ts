import { fieldsFrom } from '../core/fields/fields';
import * as L from './layout';

const KERNEL_BITS: Record<string, number | undefined> = {
  time: L.HAS_TIME,
  level: L.HAS_LEVEL,
  client: L.HAS_CLIENT,
  method: L.HAS_METHOD,
  path: L.HAS_PATH,
  query: L.HAS_QUERY,
  protocol: L.HAS_PROTOCOL,
  status: L.HAS_STATUS,
  bytes: L.HAS_BYTES,
  duration: L.HAS_DURATION,
};

let given = 0;

/** Each field that a reader can give, with the bit of a 32-bit word that says it has had a value. */
export const HAS_BITS: ReadonlyMap<string, number> = new Map(
  fieldsFrom('log').map((field) => [field, KERNEL_BITS[field] ?? L.FIRST_FREE_BIT << given++]),
);

export const bitOf = (field: string): number => HAS_BITS.get(field) ?? 0;
