import type { DurationUnit } from '../core/time/durations';
import { zoneNamed } from '../core/time/zone';
import type { Environment } from './format';

/** What a file's times and durations are read by. */
export interface FileClock {
  modified: number;
  logZone: string;
  durationUnit: DurationUnit | null;
}

export function environmentOf({ logZone, durationUnit, modified }: FileClock): Environment {
  return { zone: zoneNamed(logZone), durationUnit, modified };
}
