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
  private steady = { from: 0, to: 0 };

  constructor(
    private readonly file: FileClock,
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

  /** Clocks in the same state read every time alike. */
  get state(): string {
    return `${this.file.modified} ${this.file.logZone} ${this.period.yearsBack} ${this.repeated}`;
  }

  /** The first position, after the one it was moved to, at which times read differently. */
  get steadyUntil(): number {
    return this.steady.to;
  }

  /** True if times now read differently. */
  moveTo(position: number): boolean {
    if (position >= this.steady.from && position < this.steady.to) return false;
    const { yearSteps, repeats } = this.facts;
    const before = this.state;
    this.period.yearsBack = yearSteps.reduce((sum, [at, step]) => sum + (at > position ? step : 0), 0);
    this.repeated = repeats.filter(([at]) => at <= position).at(-1)?.[1] ?? NaN;
    this.steady = { from: 0, to: Infinity };
    for (const [at] of [...yearSteps, ...repeats]) {
      if (at > position) this.steady.to = Math.min(this.steady.to, at);
      else this.steady.from = Math.max(this.steady.from, at);
    }
    return before !== this.state;
  }
}
