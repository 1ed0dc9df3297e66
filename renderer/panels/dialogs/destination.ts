import { parseTimeSpan } from '../../../core/time/spans';
import { fullTime } from '../../text/times';

/** A line number, a date and time, or a clock time on the day of `near`; null for anything else. */
export function parseDestination(
  typed: string,
  zone: string,
  near: number | null,
): { line: number } | { time: number } | null {
  const text = typed.trim();
  if (/^\d[\d,]*$/.test(text)) {
    const line = Number(text.replaceAll(',', ''));
    return line > 0 && Number.isSafeInteger(line) ? { line } : null;
  }
  const day = near === null ? '' : fullTime(near, zone).slice(0, 10);
  // The grid leaves out the year, so a time may be typed just as it is shown there.
  const span = [text, `${day}T${text}`, `${day.slice(0, 4)}-${text}`]
    .map((time) => parseTimeSpan(time, zone))
    .find(Boolean);
  return span ? { time: span.from } : null;
}
