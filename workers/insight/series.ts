// Counts the rows of each source into bins of time, for detect/ to judge.
import type { TimeRange } from '../../core/api/queries';
import { LEVELS } from '../../core/fields/levels';
import { HOUR, MINUTE } from '../../core/time/zone';
import { HAS_CLIENT, HAS_DURATION } from '../../store/layout';
import type { CodedColumn } from '../columns/column-kinds';
import type { LogData, ShardView } from '../log-data';
import { countSelected, entriesAmong, selectedRows } from '../query/selection';
import type { Selection, Visitor } from '../query/selection';
import type { Series } from './detect/counts';
import { learnLimits } from './slow-limits';
import type { Limits, Sample } from './slow-limits';
import type { Source } from './sources';
import { ascending, lotLimit, lotOf, quantile } from './statistics';

/** A source's series, with what it takes to go back to its rows. */
export interface Counted extends Series {
  source: Source;
  /** Visits its selected entries, in the shards that reach into the range. */
  visit(visitor: Visitor, range?: TimeRange): void;
  /** Visits only the failures, among those that lie in a bin. */
  visitFailures(visitor: Visitor): void;
  sample: Sample;
  limits: Limits;
}

const SAMPLE_ROWS = 20_000;
/** A client with this share of the entries is counted by itself. */
const HEAVY = 0.1;
const MOST_BINS = 300_000;
/** Files that are no further apart than this follow on from one another. */
const LONGEST_SEAM = 5 * MINUTE;
export const WARN_CODE = LEVELS.indexOf('warn') + 1;

/** Takes the codes of the columns, in which a status is one more than it reads. */
export const isFailure = (status: number, level: number): boolean => status > 500 || level > WARN_CODE;

function survey(visit: Counted['visit'], limit: number): Sample & TimeRange {
  const found: Sample & TimeRange = {
    times: [],
    durations: [],
    paths: [],
    clients: [],
    from: Infinity,
    to: -Infinity,
  };
  visit((shard, rows) => {
    const { firstRow, columns } = shard;
    const { time, duration, path, client } = columns;
    for (let i = 0; i < rows.length; i++) {
      if (lotOf(firstRow + rows[i]) >= limit || Number.isNaN(time[rows[i]])) continue;
      found.times.push(time[rows[i]]);
      found.durations.push(duration[rows[i]]);
      found.paths.push(path[rows[i]]);
      found.clients.push(client[rows[i]]);
    }
    const isWhole = rows.length === shard.rows;
    let [from, to] = isWhole ? [shard.from, shard.to] : [Infinity, -Infinity];
    for (let i = 0; i < rows.length && !isWhole; i++) {
      if (time[rows[i]] < from) from = time[rows[i]];
      if (time[rows[i]] > to) to = time[rows[i]];
    }
    [found.from, found.to] = [Math.min(found.from, from), Math.max(found.to, to)];
  });
  return found;
}

/** A few stray dates, such as 1970, must not stretch the bins. */
function spanOf(sample: Sample & TimeRange): TimeRange {
  const times = ascending(sample.times);
  const [early, late] = [quantile(times, 0.01), quantile(times, 0.99)];
  const [earliest, latest] = [early - (late - early), late + (late - early)];
  return {
    from: sample.from >= earliest ? sample.from : (times.find((time) => time >= earliest) ?? early),
    to: sample.to <= latest ? sample.to : (times.filter((time) => time <= latest).at(-1) ?? late),
  };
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

/** Gives the rows that failed, and leaves the bin of each row in `bins`: -1 for a row outside them all. */
function countEntries(series: Series, { columns }: ShardView, rows: Uint32Array, bins: Int32Array): number[] {
  const failed = [];
  const { from, step, entries, earliest, latest, failures, warnings, clientErrors } = series;
  const { time, status, level } = columns;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    const position = (time[row] - from) / step;
    const bin = (bins[i] = position >= 0 && position < entries.length ? position | 0 : -1);
    if (bin < 0) continue;
    entries[bin]++;
    if (time[row] < earliest[bin]) earliest[bin] = time[row];
    if (time[row] > latest[bin]) latest[bin] = time[row];
    if (status[row] <= 400 && level[row] < WARN_CODE) continue;
    if (isFailure(status[row], level[row])) {
      failures[bin]++;
      failed.push(row);
    } else if (status[row] <= 400) warnings[bin]++;
    if (status[row] > 400 && status[row] <= 500) clientErrors[bin]++;
  }
  return failed;
}

function countSlow(series: Counted, { columns }: ShardView, rows: Uint32Array, bins: Int32Array): void {
  const { timed, slow, overLimit } = series;
  const { ofPath, leastOfPaths } = series.limits;
  const { duration, path } = columns;
  const leastSlow = slow[0]?.limit ?? Infinity;
  for (let i = 0; i < rows.length; i++) {
    const bin = bins[i];
    const millis = duration[rows[i]];
    if (bin < 0 || !(millis >= 0)) continue;
    timed[bin]++;
    if (millis >= leastOfPaths && millis >= ofPath(path[rows[i]])) overLimit[bin]++;
    if (millis >= leastSlow)
      for (let n = 0; n < slow.length && millis >= slow[n].limit; n++) slow[n].counts[bin]++;
  }
}

/** A slot's low bits tell its bin, and the others hold the count: one word, since the time goes to fetching it. */
const TAG_BITS = 12;
const TAG = 2 ** TAG_BITS - 1;

/** `slots` keeps a count for each client in its latest even and odd bin, which is enough for a log that is roughly in order. */
function countBusiest(
  busiest: Uint32Array,
  slots: Uint32Array,
  client: Uint32Array,
  rows: Uint32Array,
  bins: Int32Array,
): void {
  for (let i = 0; i < rows.length; i++) {
    const bin = bins[i];
    if (bin < 0 || client[rows[i]] === 0) continue;
    const slot = client[rows[i]] * 2 + (bin & 1);
    const tag = (bin >> 1) & TAG;
    const count = (slots[slot] & TAG) === tag ? (slots[slot] >>> TAG_BITS) + 1 : 1;
    slots[slot] = (count << TAG_BITS) | tag;
    if (count > busiest[bin]) busiest[bin] = count;
  }
}

function heavyAmong(clients: number[]): number[] {
  const counts = new Map<number, number>();
  for (const client of clients) counts.set(client, (counts.get(client) ?? 0) + 1);
  return [...counts].flatMap(([client, count]) =>
    client !== 0 && count >= HEAVY * clients.length ? client : [],
  );
}

function countClient(
  counts: Uint32Array,
  id: number,
  client: Uint32Array,
  rows: Uint32Array,
  bins: Int32Array,
): void {
  for (let i = 0; i < rows.length; i++) if (client[rows[i]] === id && bins[i] >= 0) counts[bins[i]]++;
}

function count(series: Counted, clients: number, failed: Map<ShardView, Uint32Array>): Counted {
  const heavy = heavyAmong(series.sample.clients);
  series.heavyClients = heavy.map(() => new Uint32Array(series.entries.length));
  const slots = new Uint32Array(clients * 2);
  let bins = new Int32Array(0);
  series.visit((shard, rows) => {
    if (bins.length < rows.length) bins = new Int32Array(rows.length * 2);
    const failures = countEntries(series, shard, rows, bins);
    if (failures.length > 0) failed.set(shard, Uint32Array.from(failures));
    if (shard.has & HAS_DURATION) countSlow(series, shard, rows, bins);
    if (shard.has & HAS_CLIENT) countBusiest(series.busiest, slots, shard.columns.client, rows, bins);
    heavy.forEach((id, at) => countClient(series.heavyClients[at], id, shard.columns.client, rows, bins));
  });
  return series;
}

/** One for each source that has times, all with the same bins. */
export function seriesOf(
  data: LogData,
  selection: Selection,
  sources: Source[],
  routes: CodedColumn,
): Counted[] {
  const surveyed = sources.flatMap((source) => {
    const shards = data.shards.slice(0, selection.shards).filter(({ file }) => source.files.has(file));
    const visit: Counted['visit'] = (visitor, { from, to } = { from: -Infinity, to: Infinity }) => {
      for (const shard of shards)
        if (shard.to >= from && shard.from < to)
          visitor(shard, entriesAmong(shard, selectedRows(selection, shard)));
    };
    const rows = shards.reduce((sum, shard) => sum + countSelected(selection.bits, shard), 0);
    const sample = survey(visit, lotLimit(SAMPLE_ROWS, rows));
    return sample.times.length > 0 ? { source, shards, visit, sample, span: spanOf(sample) } : [];
  });
  const first = Math.min(...surveyed.map(({ span }) => span.from));
  const last = Math.max(...surveyed.map(({ span }) => span.to));
  const span = last - first;
  const fine = span < HOUR / 4 ? 2000 : span < 2 * HOUR ? 10_000 : span < 6 * HOUR ? 30_000 : MINUTE;
  const step = fine * Math.max(1, Math.ceil(span / fine / MOST_BINS));
  const from = Math.floor(first / step) * step;
  const bins = Math.floor((last - from) / step) + 1;
  const counts = (): Uint32Array => new Uint32Array(bins);
  return surveyed.map(({ source, shards, visit, sample }) => {
    const failed = new Map<ShardView, Uint32Array>();
    const limits = learnLimits(routes, sample);
    const series: Counted = {
      source,
      visit,
      visitFailures: (visitor) => failed.forEach((rows, shard) => visitor(shard, rows)),
      sample,
      limits,
      from,
      step,
      isRequests: source.isRequests,
      covered: coverage(shards, from, step, bins),
      entries: counts(),
      earliest: new Float64Array(bins).fill(Infinity),
      latest: new Float64Array(bins).fill(-Infinity),
      failures: counts(),
      warnings: counts(),
      clientErrors: counts(),
      busiest: counts(),
      heavyClients: [],
      timed: counts(),
      slow: limits.overall.map((limit) => ({ limit, counts: counts() })),
      overLimit: counts(),
    };
    return count(series, data.dictionary('client').size, failed);
  });
}
