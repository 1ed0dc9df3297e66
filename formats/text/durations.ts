import type { DurationUnit } from '../../core/api/options';
import { NANOS, toMillis } from '../values';

export const AMOUNT = /^-?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const PART = /(\d+(?:\.\d+)?) ?(ns|[uµμ]s|ms|seconds?|secs?|s|min|m|h) ?/y;
const TIME_SPAN = /^(?:(\d{1,5})\.)?(\d\d?):(\d\d):(\d\d(?:\.\d+)?)$/;
export const PART_NANOS: Record<string, number> = {
  ...NANOS,
  µs: 1e3,
  μs: 1e3,
  m: 6e10,
  min: 6e10,
  h: 3.6e12,
};

export const isAmount = (text: string): boolean => AMOUNT.test(text);

/**
 * Milliseconds for a bare amount in `unit`, for Go's `1m2.5s` or for .NET's `00:00:01.25`.
 * Null is "not measured", and undefined is no duration.
 */
export function durationOf(text: string, unit: DurationUnit): number | null | undefined {
  if (AMOUNT.test(text)) return toMillis(Number(text), unit);
  const span = TIME_SPAN.exec(text);
  if (span) return toMillis(((+(span[1] ?? 0) * 24 + +span[2]) * 60 + +span[3]) * 60 + +span[4], 's');
  let nanos = 0;
  PART.lastIndex = 0;
  do {
    const part = PART.exec(text);
    if (!part) return undefined;
    nanos += +part[1] * (PART_NANOS[part[2]] ?? NANOS.s);
  } while (PART.lastIndex < text.length);
  return toMillis(nanos, 'ns');
}
