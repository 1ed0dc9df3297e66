import { DAY, HOUR, parseOffset, zoneNamed } from '../../core/time/zone';

const SAMPLES = 60;

/**
 * DuckDB's name for a display zone. It knows fixed offsets only in whole hours, so for another, such as +05:30,
 * a region is found that keeps that offset all through the log. Null if there is none.
 */
export function duckZone(name: string, from: number, to: number): string | null {
  if (name === 'local') return new Intl.DateTimeFormat().resolvedOptions().timeZone;
  const offset = parseOffset(name);
  if (offset === null) return name;
  const hours = offset / HOUR;
  // These names have their signs the other way round.
  if (Number.isInteger(hours) && hours >= -12 && hours <= 14)
    return hours === 0 ? 'UTC' : `Etc/GMT${hours < 0 ? '+' : '-'}${Math.abs(hours)}`;
  const keepsOffset = (margin: number) => (region: string) => {
    const step = (to - from + 2 * margin) / SAMPLES;
    for (let sample = 0; sample <= SAMPLES; sample++)
      if (zoneNamed(region).offsetAt(from - margin + sample * step) !== offset) return false;
    return true;
  };
  const regions = Intl.supportedValuesOf('timeZone');
  return regions.find(keepsOffset(183 * DAY)) ?? regions.find(keepsOffset(0)) ?? null;
}
