// Learns when each error of a source came. Failing routes are counted in full from the index. Messages must be read,
// so where they are many a sample stands for them, and `addEarlier` then searches for the true first one.
import { fixedParts } from '../../core/fields/exception';
import { messagePattern, templateSource } from '../../core/fields/pattern';
import { writeEquals } from '../../core/filter/write';
import type { CodedColumn } from '../columns/column-kinds';
import type { LogData, ShardView } from '../log-data';
import { readRow } from '../rows/row-values';
import { ShardText } from '../rows/shard-text';
import { binOf } from './detect/counts';
import type { ErrorHistory } from './detect/new-errors';
import { exceptionOf, foldExceptions } from './error-names';
import { foldPatterns } from './fold-patterns';
import { foldsPatterns } from './patterns';
import { isFailure, WARN_CODE } from './series';
import type { Counted } from './series';
import { ascending, lotOf } from './statistics';

const MOST_READ = 1500;
const SIEVE_WORDS = 3;

interface Sighting {
  kind: 'exception' | 'pattern';
  name: string;
}

function sight(text: ShardText, row: number): Sighting | null {
  const { entry } = readRow(text, row);
  const exception = entry && exceptionOf(entry);
  if (exception) return { kind: 'exception', name: exception.name };
  const name = entry?.message && foldsPatterns(text.data) ? messagePattern(entry.message) : '';
  return name ? { kind: 'pattern', name } : null;
}

const note = ({ counts }: ErrorHistory, bin: number, count: number): unknown =>
  counts.set(bin, (counts.get(bin) ?? 0) + count);

export function routeHistories(series: Counted, routes: CodedColumn): ErrorHistory[] {
  const histories = new Map<unknown, ErrorHistory>();
  series.visitFailures(({ columns: { status, path, time } }, rows) => {
    for (const row of rows) {
      const route = status[row] > 500 ? routes.value(path[row]) : null;
      if (route === null) continue;
      if (!histories.has(route)) {
        const error = { name: `5xx on ${route}`, term: writeEquals('route', route), isRoute: true };
        histories.set(route, { error, counts: new Map() });
      }
      note(histories.get(route) as ErrorHistory, binOf(series, time[row]), 1);
    }
  });
  return [...histories.values()];
}

/** How many failures to read in a bin, so that a storm leaves room for the quiet times. */
function quotaOf(failures: Uint32Array): number {
  const counts = ascending(failures.filter((count) => count > 0));
  for (let at = 0, left = MOST_READ; at < counts.length; left -= counts[at++])
    if (counts[at] * (counts.length - at) > left) return left / (counts.length - at);
  return Infinity;
}

type Picked = [shard: ShardView, rows: Uint32Array][];

async function readRows(
  data: LogData,
  series: Counted,
  picked: Picked,
  use: (text: ShardText, row: number, bin: number) => void,
): Promise<void> {
  for (const [shard, rows] of picked.filter(([, rows]) => rows.length > 0)) {
    const text = await ShardText.open(data, shard);
    const { time } = shard.columns;
    text.expect(rows);
    for (const row of rows) use(text, row, binOf(series, time[row]));
  }
}

export async function messageHistories(data: LogData, series: Counted): Promise<ErrorHistory[]> {
  const quota = quotaOf(series.failures);
  const weightOf = (bin: number): number => Math.max(1, series.failures[bin] / quota);
  const picked: Picked = [];
  series.visitFailures((shard, rows) => {
    const { time } = shard.columns;
    picked.push([
      shard,
      rows.filter((row) => lotOf(shard.firstRow + row) * weightOf(binOf(series, time[row])) < 2 ** 32),
    ]);
  });
  const seen: (Sighting & { bin: number })[] = [];
  await readRows(data, series, picked, (text, row, bin) => {
    const sighting = sight(text, row);
    if (sighting) seen.push({ ...sighting, bin });
  });

  const namesOf = (wanted: Sighting['kind']): string[] => [
    ...new Set(seen.filter(({ kind }) => kind === wanted).map(({ name }) => name)),
  ];
  const templates = {
    exception: foldExceptions(namesOf('exception')),
    pattern: foldPatterns(namesOf('pattern'), true),
  };
  const histories = new Map<string, ErrorHistory>();
  for (const { kind, name, bin } of seen) {
    const { pattern, term } = templates[kind](name);
    const history = histories.get(pattern) ?? { error: { name: pattern, term }, counts: new Map() };
    histories.set(pattern, history);
    note(history, bin, weightOf(bin));
  }
  return [...histories.values()];
}

/**
 * Searches every failure and warning before each error's first known bin, so that "first appears" is never said on a
 * sample's word. The longest words of its name spare most rows the reading.
 */
export async function addEarlier(data: LogData, series: Counted, histories: ErrorHistory[]): Promise<void> {
  const sought = histories.map((history) => {
    const words =
      fixedParts(history.error.name)
        .join(' ')
        .match(/[A-Za-z]+/g) ?? [];
    return {
      history,
      words: words.sort((a, b) => b.length - a.length).slice(0, SIEVE_WORDS),
      matches: new RegExp(templateSource(history.error.name)),
      first: [...history.counts.keys()].reduce((least, bin) => Math.min(least, bin)),
      found: false,
    };
  });
  const until = series.from + Math.max(...sought.map(({ first }) => first)) * series.step;
  const picked: Picked = [];
  series.visit(
    (shard, rows) => {
      const { status, level, time } = shard.columns;
      const earlier = [];
      for (let i = 0; i < rows.length; i++) {
        const row = rows[i];
        if ((level[row] === WARN_CODE || isFailure(status[row], level[row])) && time[row] < until)
          earlier.push(row);
      }
      picked.push([shard, Uint32Array.from(earlier)]);
    },
    { from: -Infinity, to: until },
  );
  await readRows(data, series, picked, (text, row, bin) => {
    let line: string | undefined;
    let name: string | undefined;
    for (const one of sought) {
      if (bin >= one.first) continue;
      const bytes = (line ??= text.bytes(row).toString('latin1'));
      if (!one.words.every((word) => bytes.includes(word))) continue;
      if (one.matches.test((name ??= sight(text, row)?.name ?? ''))) [one.first, one.found] = [bin, true];
    }
  });
  for (const { history, first, found } of sought) if (found) note(history, first, 1);
}
