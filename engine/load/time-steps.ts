// Finds where a file's times step back in a way that only the rows before can explain.
import { DAY, HOUR, laterInstant, MINUTE, parseOffset, zoneNamed } from '../../core/time/zone';
import type { Facts } from '../../formats/facts';
import { viewColumns } from '../../store/shard';
import type { ParsedShard } from '../../workers/parse/shard-parser';

/** Files that were joined in the wrong order step back by weeks, and not by this much. */
const YEAR_BACK = 183 * DAY;
const YEAR_FORWARD = 360 * DAY;
/** Requests are logged a little out of order. */
const HOUR_BACK = 2 * MINUTE;

/** The last time before a shard, of any row and of one without a year. */
export interface LastTimes {
  any: number;
  yearless: number;
}

export const NO_TIMES: LastTimes = { any: NaN, yearless: NaN };

export function lastTimes(before: LastTimes, { shard, notes }: ParsedShard): LastTimes {
  const { time } = viewColumns(shard.buffer, 0, shard.rows, shard.has);
  let row = shard.rows - 1;
  while (row >= 0 && Number.isNaN(time[row])) row--;
  return {
    any: time[row] ?? before.any,
    yearless: time[notes.yearless[notes.yearless.length - 1]] ?? before.yearless,
  };
}

/** The facts with the steps of one more shard, or the same facts if it has none. */
export function withSteps(
  facts: Facts,
  last: LastTimes,
  { shard, notes }: ParsedShard,
  logZone: string,
): Facts {
  const { time, offset } = viewColumns(shard.buffer, 0, shard.rows, shard.has);
  const [yearSteps, repeats] = [[...facts.yearSteps], [...facts.repeats]];
  let previous = last.yearless;
  for (const row of notes.yearless) {
    // Clocks that differ a little can cross the turn more than once.
    const takesBack = time[row] - previous > YEAR_FORWARD && yearSteps.at(-1)?.[1] === 1;
    if (previous - time[row] > YEAR_BACK || takesBack)
      yearSteps.push([shard.start + offset[row], takesBack ? -1 : 1]);
    if (!Number.isNaN(time[row])) previous = time[row];
  }
  const zone = zoneNamed(logZone);
  previous = last.any;
  const rows = parseOffset(logZone) === null ? shard.rows : 0;
  for (let row = 0; row < rows; row++) {
    const now = time[row];
    const isStep =
      previous - now > HOUR_BACK &&
      previous - now < HOUR &&
      !(Math.abs((repeats.at(-1)?.[1] ?? NaN) - now) < DAY);
    if (isStep && laterInstant(now + zone.offsetAt(now), zone) !== now)
      repeats.push([shard.start + offset[row], now]);
    if (!Number.isNaN(now)) previous = now;
  }
  const isSame = yearSteps.length === facts.yearSteps.length && repeats.length === facts.repeats.length;
  return isSame ? facts : { ...facts, yearSteps, repeats, version: facts.version + 1 };
}
