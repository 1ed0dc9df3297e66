import type { TimeRange } from '../../core/api/queries';
import { LEVELS } from '../../core/fields/levels';
import { HOUR, MINUTE } from '../../core/time/zone';
import type { CodedColumn } from '../columns/column-kinds';
import type { LogData, ShardView } from '../log-data';
import { visitEntries } from '../query/selection';
import type { Selection, Visitor } from '../query/selection';
import { routeLimits, slowLimits } from './slow-limits';
import { ascending, lotLimit, lotOf, quantile } from './statistics';

/** Counts in equal bins of time. Bin `i` begins at `from + i * step`. */
export interface Series {
  from: number;
  step: number;
  /** 0 where files do not cover the whole bin, so that a gap between files is no silence. */
  covered: Uint8Array;
  entries: Uint32Array;
  /** A status of 500 or more, or a level of error or worse. */
  failures: Uint32Array;
  /** The entries of the bin's busiest client. */
  busiest: Uint32Array;
  /** A 4xx status. */
  clientErrors: Uint32Array;
  /** The entries that have a duration, and those that took at least each of some rising limits. */
  timed: Uint32Array;
  slow: { limit: number; counts: Uint32Array }[];
  /** The entries that are slow for their route, and how long that is, by the id of a path. */
  overLimit: Uint32Array;
  limitOfPath(path: number): number;
  leastOfPaths: number;
  /** Of some entries from all over the log. */
  sample: { times: number[]; durations: number[]; paths: number[] };
}

const SAMPLE_ROWS = 40_000;
const MOST_BINS = 300_000;
/** Files that are no further apart than this follow on from one another. */
const LONGEST_SEAM = 5 * MINUTE;
const ERROR_CODE = LEVELS.indexOf('error') + 1;

function survey(data: LogData, selection: Selection): Series['sample'] & TimeRange {
  const limit = lotLimit(SAMPLE_ROWS, selection.count);
  const found = {
    times: [] as number[],
    durations: [] as number[],
    paths: [] as number[],
    from: Infinity,
    to: -Infinity,
  };
  visitEntries(data, selection, ({ columns: { time, duration, path }, firstRow }, rows) => {
    let { from, to } = found;
    for (let i = 0; i < rows.length; i++) {
      const at = time[rows[i]];
      if (at < from) from = at;
      if (at > to) to = at;
      if (lotOf(firstRow + rows[i]) >= limit || Number.isNaN(at)) continue;
      found.times.push(at);
      found.durations.push(duration[rows[i]]);
      found.paths.push(path[rows[i]]);
    }
    Object.assign(found, { from, to });
  });
  return found;
}

function coverage(shards: ShardView[], from: number, step: number, bins: number): Uint8Array {
  const files = new Map<number, TimeRange>();
  for (const shard of shards) {
    const known = files.get(shard.file) ?? shard;
    files.set(shard.file, { from: Math.min(known.from, shard.from), to: Math.max(known.to, shard.to) });
  }
  const covered = new Uint8Array(bins);
  const position = (time: number): number => Math.max(0, (time - from) / step);
  let [start, end] = [Infinity, -Infinity];
  for (const file of [...files.values()]
    .filter(({ from, to }) => from <= to)
    .sort((a, b) => a.from - b.from)) {
    if (file.from > end + LONGEST_SEAM) start = file.from;
    end = Math.max(end, file.to);
    covered.fill(1, Math.ceil(position(start)), Math.floor(position(end + 1000)));
  }
  return covered;
}

function countShard(series: Series, { columns }: ShardView, rows: Uint32Array): void {
  const { from, step, entries, failures, clientErrors, timed, slow, overLimit, limitOfPath, leastOfPaths } =
    series;
  const { time, status, level, duration, path } = columns;
  const leastSlow = slow[0]?.limit ?? Infinity;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    const position = (time[row] - from) / step;
    if (!(position >= 0 && position < entries.length)) continue;
    const bin = position | 0;
    entries[bin]++;
    if (status[row] > 500 || level[row] >= ERROR_CODE) failures[bin]++;
    if (status[row] > 400 && status[row] <= 500) clientErrors[bin]++;
    if (duration[row] >= 0) timed[bin]++;
    if (duration[row] >= leastOfPaths && duration[row] >= limitOfPath(path[row])) overLimit[bin]++;
    if (duration[row] >= leastSlow)
      for (let n = 0; n < slow.length && duration[row] >= slow[n].limit; n++) slow[n].counts[bin]++;
  }
}

/** Keeps a count for each client in its latest even and odd bin, which is enough for a log that is roughly in order. */
function busiestCounter({ from, step, busiest }: Series, clients: number): Visitor {
  const slots = new Uint32Array(clients * 4);
  return ({ columns: { time, client } }, rows) => {
    for (let i = 0; i < rows.length; i++) {
      const position = (time[rows[i]] - from) / step;
      if (!(position >= 0 && position < busiest.length) || client[rows[i]] === 0) continue;
      const bin = position | 0;
      const slot = client[rows[i]] * 4 + (bin & 1) * 2;
      const count = (slots[slot + 1] = slots[slot] === bin ? slots[slot + 1] + 1 : 1);
      slots[slot] = bin;
      if (count > busiest[bin]) busiest[bin] = count;
    }
  };
}

/** Null where no entry has a time. */
export function seriesOf(data: LogData, selection: Selection, routes: CodedColumn): Series | null {
  const sample = survey(data, selection);
  if (sample.times.length === 0) return null;
  // A few stray dates, such as 1970, must not stretch the bins.
  const times = ascending(sample.times);
  const [early, late] = [quantile(times, 0.01), quantile(times, 0.99)];
  const [earliest, latest] = [early - (late - early), late + (late - early)];
  const first = sample.from >= earliest ? sample.from : (times.find((time) => time >= earliest) ?? early);
  const last = sample.to <= latest ? sample.to : (times.filter((time) => time <= latest).at(-1) ?? late);

  const span = last - first;
  const fine = span < HOUR / 4 ? 2000 : span < 2 * HOUR ? 10_000 : span < 6 * HOUR ? 30_000 : MINUTE;
  const step = fine * Math.max(1, Math.ceil(span / fine / MOST_BINS));
  const from = Math.floor(first / step) * step;
  const bins = Math.floor((last - from) / step) + 1;
  const counts = (): Uint32Array => new Uint32Array(bins);
  const series: Series = {
    from,
    step,
    sample,
    entries: counts(),
    failures: counts(),
    clientErrors: counts(),
    timed: counts(),
    covered: coverage(data.shards.slice(0, selection.shards), from, step, bins),
    overLimit: counts(),
    busiest: counts(),
    ...routeLimits(routes, sample),
    slow: slowLimits(sample.durations).map((limit) => ({ limit, counts: counts() })),
  };
  visitEntries(data, selection, (shard, rows) => countShard(series, shard, rows));
  visitEntries(data, selection, busiestCounter(series, data.dictionary('client').size));
  return series;
}
