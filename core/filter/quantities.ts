import type { FieldType } from '../fields/fields';
import { durationOf, NANOS, UNIT_WORDS } from '../time/durations';

// prettier-ignore
const BYTE_UNITS = new Map(Object.entries({
  b: 1, k: 1e3, kb: 1e3, m: 1e6, mb: 1e6, g: 1e9, gb: 1e9, tb: 1e12,
  kib: 2 ** 10, mib: 2 ** 20, gib: 2 ** 30, tib: 2 ** 40,
}));

function unitSize(word: string, type: FieldType): number | undefined {
  if (type === 'bytes') return BYTE_UNITS.get(word);
  const nanos = type === 'duration' ? UNIT_WORDS.get(word) : undefined;
  return nanos && nanos / NANOS.ms;
}

/** A number with an optional unit, in milliseconds or bytes; null if it is none. */
export function parseQuantity(text: string, type: FieldType): number | null {
  const match = /^(-?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,2})?) ?([a-zµμ]*)$/.exec(text.toLowerCase());
  // Such as 1m30s, or 00:00:01.5.
  if (!match) return type === 'duration' ? (durationOf(text.toLowerCase(), 'ms') ?? null) : null;
  if (!match[2]) return Number(match[1]);
  const unit = unitSize(match[2], type);
  // Rounded so that 1.1s is 1100 and not 1100.0000000000002.
  return typeof unit === 'number' ? Number((Number(match[1]) * unit).toPrecision(15)) : null;
}
