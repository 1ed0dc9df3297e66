import type { DurationUnit } from '../core/time/durations';
import { HOUR, laterInstant, zoneNamed } from '../core/time/zone';
import type { Facts } from './facts';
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

/**
 * A file's clock, which can be moved to a position in the file. What a time without a year or an offset means
 * depends on where it stands.
 */
export class MovingClock {
  readonly environment: Environment;
  private readonly period = { yearsBack: 0 };
  private repeated = NaN;

  constructor(
    file: FileClock,
    private readonly facts: Facts,
  ) {
    const environment = environmentOf(file);
    const { zone } = environment;
    const toInstant = (wall: number): number => {
      const time = zone.toInstant(wall);
      return Math.abs(time - this.repeated) < 2 * HOUR ? laterInstant(wall, zone) : time;
    };
    this.environment = {
      ...environment,
      period: this.period,
      zone: facts.repeats.length > 0 ? { ...zone, toInstant } : zone,
    };
  }

  /** True if times now read differently. */
  moveTo(position: number): boolean {
    const { yearSteps, repeats } = this.facts;
    if (yearSteps.length === 0 && repeats.length === 0) return false;
    const before = `${this.period.yearsBack} ${this.repeated}`;
    this.period.yearsBack = yearSteps.reduce((sum, [at, step]) => sum + (at > position ? step : 0), 0);
    this.repeated = repeats.filter(([at]) => at <= position).at(-1)?.[1] ?? NaN;
    return before !== `${this.period.yearsBack} ${this.repeated}`;
  }

  /** The kernel reads a stretch of the file in one zone, so it cannot take one in which the clocks go back. */
  isSteady(from: number, to: number): boolean {
    return !this.facts.repeats.some(([at]) => at > from && at <= to);
  }
}
