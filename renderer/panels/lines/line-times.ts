import type { Row } from '../../../core/api/queries';
import { DAY, HOUR, MINUTE } from '../../../core/time/zone';
import { formatDuration } from '../../text/quantities';

export interface Line extends Row {
  /** Milliseconds since the nearest line above that has a time. */
  sinceAbove?: number;
  followsPause?: boolean;
}

const NEIGHBOURS = 10;
const PAUSE_FACTOR = 10;

/** A pause is a minute or more, and long for its part of the log: a job that runs every hour has none. */
function isPause(steps: number[], at: number): boolean {
  if (steps[at] < MINUTE) return false;
  const near = [
    ...steps.slice(Math.max(0, at - NEIGHBOURS), at),
    ...steps.slice(at + 1, at + 1 + NEIGHBOURS),
  ];
  const usual = near.sort((a, b) => a - b)[Math.ceil((near.length - 1) * 0.8)] ?? 0;
  return steps[at] >= PAUSE_FACTOR * usual;
}

/** A page reaches past the rows in view, so those have their neighbours in it. */
export function withTimeSteps(rows: Row[]): Line[] {
  const lines: Line[] = rows.map((row) => ({ ...row }));
  const timed = lines.filter(({ fields }) => typeof fields.time === 'number');
  const steps = timed.slice(1).map(({ fields }, at) => Number(fields.time) - Number(timed[at].fields.time));
  const lengths = steps.map(Math.abs);
  steps.forEach((step, at) =>
    Object.assign(timed[at + 1], { sinceAbove: step, followsPause: isPause(lengths, at) }),
  );
  return lines;
}

const UNITS = [
  [DAY, 'd'],
  [HOUR, 'h'],
  [MINUTE, 'min'],
  [1000, 's'],
] as const;

/** From a minute on, in two units: `2 h 5 min`. */
function formatLength(millis: number): string {
  if (millis < MINUTE) return formatDuration(millis);
  const at = UNITS.findIndex(([size]) => millis >= size);
  const [[large, largeName], [small, smallName]] = UNITS.slice(at);
  const rest = Math.floor((millis % large) / small);
  return `${Math.floor(millis / large)} ${largeName}${rest ? ` ${rest} ${smallName}` : ''}`;
}

export const formatElapsed = (millis: number): string =>
  (millis < 0 ? '−' : millis > 0 ? '+' : '') + formatLength(Math.abs(millis));

export const formatPause = (millis: number): string =>
  `${formatLength(Math.abs(millis))} ${millis < 0 ? 'earlier' : 'later'}`;
