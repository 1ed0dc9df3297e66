import type { Cell } from '../client/session';
import { AVERAGE, BIN, DURATION_SUMS, percentileBin, PERCENTS } from './durations';

export interface TotalsWanted {
  /** The expressions to group by. */
  keys: string[];
  /** By name, what each row adds. `count` is always there. */
  sums?: Record<string, string>;
  /** Adds `avg` and `max`. */
  durations?: boolean;
  /** Adds those, and what `percentilesIn` needs. */
  percentiles?: boolean;
  /** Adds the number of distinct `clients`. */
  clients?: boolean;
  /** Adds `slots`: a list of each value of this expression, as `slot`, with its `size`. */
  slot?: string;
}

export type Totals = Record<string, number | null>;

export interface TotalsQuery {
  /** Gives the keys as `key0`, `key1` and so on, and then the totals. */
  sql: string;
  read(row: Cell[]): { keys: Cell[]; totals: Totals; slots: { slot: number; size: number }[] };
}

export const BYTES = 'double(bytes)';
export const ERRORS = 'int(error)';

const listed = (columns: Record<string, string>): string[] =>
  Object.entries(columns).map(([name, sql]) => `${sql} AS ${name}`);

/**
 * Totals for each group of some rows, in one scan. For percentiles, distinct clients and slots, a group is first
 * split by bin, client or slot, so no task holds more of a group than its bins.
 */
export function totalsQuery(rows: string, wanted: TotalsWanted): TotalsQuery {
  const { percentiles, clients, slot, durations = percentiles } = wanted;
  const keys = Object.fromEntries(wanted.keys.map((sql, at) => [`key${at}`, sql]));
  const sums = { count: '1', ...wanted.sums, ...((durations || percentiles) && DURATION_SUMS) };
  const totals = Object.keys(sums).map((name) => ({ name, of: 'sum' }));
  if ('timed' in sums) totals.push({ name: 'max', of: 'max' });
  const splits = {
    ...(percentiles && { bin: BIN }),
    ...(clients && { client: 'client' }),
    ...(slot && { slot }),
  };
  const [keyNames, splitNames] = [Object.keys(keys), Object.keys(splits)];

  let inner = `SELECT ${listed({ ...keys, ...sums, ...splits, max: 'duration' }).join(', ')} ${rows}`;
  let each = '';
  if (splitNames.length > 0) {
    const sets = splitNames.length > 1 ? `GROUPING SETS (${splitNames.join(', ')})` : splitNames[0];
    // Every row is in each of the splits, and is counted in the first.
    const counts = splitNames.length > 1 ? `grouping(${splitNames[0]}) = 0` : 'true';
    const parts = [...keyNames, ...splitNames, ...totals.map(({ name, of }) => `${of}(${name}) AS ${name}`)];
    inner = `SELECT ${parts.join(', ')}, ${counts} AS counts FROM (${inner}) GROUP BY ${[...keyNames, sets].join(', ')}`;
    each = ' FILTER (WHERE counts)';
  }
  const sizes = (name: string): string =>
    `collect_list(IF(${name} IS NULL, NULL, named_struct('${name}', ${name}, 'size', count)))`;
  const gathered = {
    ...Object.fromEntries(totals.map(({ name, of }) => [name, `${of}(${name})${each}`])),
    ...(percentiles && { bins: `sort_array(${sizes('bin')})` }),
    ...(clients && { clients: 'count(client)' }),
    ...(slot && { slots: sizes('slot') }),
  };
  const grouped = `SELECT ${[...keyNames, ...listed(gathered)].join(', ')} FROM (${inner}) GROUP BY ${keyNames.join(', ')}`;
  const shown: Record<string, string> = {
    ...Object.fromEntries(
      Object.keys(gathered).flatMap((name) => (/^(?:bins|millis|nanos)$/.test(name) ? [] : [[name, name]])),
    ),
    ...('timed' in sums && { avg: AVERAGE }),
    ...(percentiles &&
      Object.fromEntries(PERCENTS.map((percent) => [`bin${percent}`, percentileBin(percent)]))),
  };
  const names = Object.keys(shown);
  return {
    sql: `SELECT ${[...keyNames, ...listed(shown)].join(', ')} FROM (${grouped})`,
    read(row) {
      const { slots = [], ...rest } = Object.fromEntries(
        names.map((name, at) => [name, row[keyNames.length + at]]),
      );
      return {
        keys: row.slice(0, keyNames.length),
        totals: rest as Totals,
        slots: slots as { slot: number; size: number }[],
      };
    },
  };
}
