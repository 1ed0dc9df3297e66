import type { TimeRange } from '../../core/api/queries';
import { capitalized } from '../../core/text/printable';
import { MONTHS } from '../../core/time/months';
import { DAY, HOUR, MINUTE, wallText, zoneNamed } from '../../core/time/zone';
import type { TimeUnit } from '../../core/time/zone';

/** `2026-03-01 10:00:00.000` */
export const fullTime = (instant: number, zone: string): string =>
  wallText(instant, zoneNamed(zone)).replace('T', ' ');

export const formatTime = (instant: number, zone: string): string =>
  fullTime(instant, zone).replace(/\.000$/, '');

export const formatTimeUnit = (unit: TimeUnit, instant: number, zone: string): string =>
  fullTime(instant, zone).slice(0, unit === 'day' ? 10 : 16);

/** `Mar 1` */
export function formatDay(instant: number, zone: string): string {
  const text = fullTime(instant, zone);
  return `${capitalized(MONTHS[Number(text.slice(5, 7)) - 1])} ${Number(text.slice(8, 10))}`;
}

/** `10:00`, with seconds and milliseconds only where there are any. */
export const formatClock = (instant: number, zone: string): string =>
  fullTime(instant, zone)
    .slice(11)
    .replace(/(?::00)?\.000$/, '');

/** `Mar 1, 10:00 – 10:30`. The year is named where asked for, or where the ends differ in it. */
export function formatRange({ from, to }: TimeRange, zone: string, withYear = false): string {
  const [start, end] = [fullTime(from, zone), fullTime(to, zone)];
  const yearsDiffer = start.slice(0, 4) !== end.slice(0, 4);
  const first = formatDay(from, zone) + (withYear || yearsDiffer ? ` ${start.slice(0, 4)}` : '');
  const last = formatDay(to, zone) + (yearsDiffer ? ` ${end.slice(0, 4)}` : '');
  const [opens, closes] = [formatClock(from, zone), formatClock(to, zone)];
  if (from === to) return `${first}, ${opens}`;
  if (opens === '00:00' && closes === '00:00' && to - from < DAY + 2 * HOUR) return first;
  return `${first}, ${opens} – ${start.slice(0, 10) === end.slice(0, 10) ? '' : `${last}, `}${closes}`;
}

/** The width of a bucket, to follow "per". */
export function formatStep(step: number): string {
  const units: [number, string, string][] = [
    [DAY, 'day', 'days'],
    [HOUR, 'hour', 'hours'],
    [MINUTE, 'minute', 'min'],
    [1000, 'second', 's'],
  ];
  const [size, one, many] = units.find(([size]) => step % size === 0) ?? [1, 'ms', 'ms'];
  return step === size ? one : `${step / size} ${many}`;
}
