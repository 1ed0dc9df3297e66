// The times that a filter can name.
import type { TimeRange } from '../api/queries';
import { durationOf, isAmount } from '../time/durations';
import { parseTimeSpan } from '../time/spans';
import { stampAt } from '../time/spellings';
import { DAY, MINUTE, zoneNamed } from '../time/zone';
import type { FilterContext } from './context';

/** A log without times has no last entry, and nothing in it is recent. */
const NO_END = Date.UTC(9999, 0);

export const lastTimeOf = ({ span }: FilterContext): number => (span ? span.to - 1 : NO_END);

/** The milliseconds in `-15m`, `-1h30m` or `-2 days`; null for other text. */
export function lookBackOf(text: string): number | null {
  const [, count, unit, rest] =
    /^-(?:(\d+(?:\.\d+)?) ?(days?|weeks?|[dw]) ?)?(.*)$/.exec(text.toLowerCase()) ?? [];
  if (rest === undefined || isAmount(rest)) return null;
  const shorter = count && !rest ? 0 : durationOf(rest, 'ms');
  if (typeof shorter !== 'number') return null;
  return Math.round(shorter + (count ? Number(count) * (unit[0] === 'w' ? 7 : 1) * DAY : 0));
}

/** The stretch that a time covers, whether it is typed as ISO 8601 or pasted as a log writes it; else null. */
export function timeSpanOf(text: string, { zone, span }: FilterContext): TimeRange | null {
  const iso = parseTimeSpan(text, zone);
  if (iso) return iso;
  const stamp = stampAt(text, 0, { zone: zoneNamed(zone), modified: span?.to ?? Date.now() });
  // 03/04/2025 and a zone such as CST each have several meanings.
  if (!stamp || stamp.end < text.length || stamp.numericDate || stamp.lacks === 'zone') return null;
  const [, seconds, fraction] = /\d:\d\d(?:(:\d\d)([.,]\d)?)?(?![:\d])/.exec(text) ?? ['', ':00'];
  return { from: stamp.time, to: stamp.time + (fraction ? 1 : seconds ? 1000 : MINUTE) };
}
