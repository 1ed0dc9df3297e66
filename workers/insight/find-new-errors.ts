// Reads the failures of a source, to learn when each error came. Where they are many, a sample suggests which errors
// are new, and every earlier error and warning is then searched: "first appears" is never said on a sample's word.
import type { NamedError } from '../../core/api/insight';
import { fixedParts } from '../../core/fields/exception';
import { messagePattern, PATTERN, templateSource } from '../../core/fields/pattern';
import { routeOf } from '../../core/fields/route';
import { writeEquals } from '../../core/filter/write';
import type { Entry } from '../../formats/entry';
import type { LogData, ShardView } from '../log-data';
import { readRow } from '../rows/row-values';
import { ShardText } from '../rows/shard-text';
import { binOf } from './detect/counts';
import type { Finding } from './detect/counts';
import { newErrorJudge } from './detect/new-errors';
import { exceptionOf, foldExceptions } from './error-names';
import { foldPatterns } from './fold-patterns';
import { foldsPatterns } from './patterns';
import { isFailure, WARN_CODE } from './series';
import type { Counted } from './series';
import { ascending, lotOf } from './statistics';

const MOST_READ = 3000;
const MOST_CHECKED = 60;

interface Sighting {
  kind: 'exception' | 'pattern' | 'route';
  name: string;
}

/** The rows that had an error, by id: when, and how many rows each stands for. */
type Rows = Map<number, { time: number; weight: number }>;

interface Known {
  error: NamedError;
  kind: Sighting['kind'];
  rows: Rows;
}

function sight(entry: Entry | null, hasPatterns: boolean): Sighting | null {
  if (!entry) return null;
  const exception = exceptionOf(entry);
  if (exception) return { kind: 'exception', name: exception.name };
  if (entry.path !== null && (entry.status ?? 0) >= 500)
    return { kind: 'route', name: String(routeOf(entry.path)) };
  const name = hasPatterns && entry.message !== null ? messagePattern(entry.message) : '';
  return name ? { kind: 'pattern', name } : null;
}

/** How many failures to read in a bin, so that a storm leaves room for the quiet times. */
function quotaOf(failures: Uint32Array): number {
  const counts = ascending(failures.filter((count) => count > 0));
  for (let at = 0, left = MOST_READ; at < counts.length; left -= counts[at++])
    if (counts[at] * (counts.length - at) > left) return left / (counts.length - at);
  return Infinity;
}

/** Opens each shard in which `pick` finds rows, and hands over those rows. */
async function readRows(
  data: LogData,
  series: Counted,
  until: number,
  pick: (shard: ShardView, rows: Uint32Array) => number[],
  use: (text: ShardText, row: number) => void,
): Promise<void> {
  const picked: [ShardView, Uint32Array][] = [];
  series.visit((shard, rows) => picked.push([shard, Uint32Array.from(pick(shard, rows))]), {
    from: -Infinity,
    to: until,
  });
  for (const [shard, rows] of picked.filter(([, rows]) => rows.length > 0)) {
    const text = await ShardText.open(data, shard);
    text.expect(rows);
    for (const row of rows) use(text, row);
  }
}

async function sampleErrors(data: LogData, series: Counted): Promise<Known[]> {
  const quota = quotaOf(series.failures);
  const weightAt = (time: number): number => Math.max(1, series.failures[binOf(series, time)] / quota);
  const seen: (Sighting & { id: number; time: number })[] = [];
  const pick = ({ firstRow, columns: { status, level, time } }: ShardView, rows: Uint32Array): number[] => {
    const picked = [];
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      if (isFailure(status[row], level[row]) && lotOf(firstRow + row) * weightAt(time[row]) < 2 ** 32)
        picked.push(row);
    }
    return picked;
  };
  await readRows(data, series, Infinity, pick, (text, row) => {
    const sighting = sight(readRow(text, row).entry, foldsPatterns(data));
    if (sighting)
      seen.push({ ...sighting, id: text.shard.firstRow + row, time: text.shard.columns.time[row] });
  });

  const namesOf = (wanted: Sighting['kind']): string[] => [
    ...new Set(seen.flatMap(({ kind, name }) => (kind === wanted ? name : []))),
  ];
  const templates = {
    exception: foldExceptions(namesOf('exception')),
    [PATTERN]: foldPatterns(namesOf(PATTERN), true),
    route: (route: string) => ({ pattern: `5xx on ${route}`, term: writeEquals('route', route) }),
  };
  const known = new Map<string, Known>();
  for (const { kind, name, id, time } of seen) {
    const { pattern, term } = templates[kind](name);
    const error = { name: pattern, term, isRoute: kind === 'route' };
    const same = known.get(pattern) ?? { error, kind, rows: new Map() };
    known.set(pattern, same);
    same.rows.set(id, { time, weight: weightAt(time) });
  }
  return [...known.values()];
}

/** Adds the errors and warnings that came before the first in the sample. A word of each name spares most rows the reading. */
async function addEarlier(data: LogData, series: Counted, suspects: Known[]): Promise<void> {
  const sought = suspects.map(({ error: { name }, kind, rows }) => {
    const words =
      fixedParts(name.replace(/^5xx on |:id/g, ' '))
        .join(' ')
        .match(/[A-Za-z]+/g) ?? [];
    const matches = new RegExp(templateSource(name));
    return {
      rows,
      word: Buffer.from(words.reduce((longest, word) => (word.length > longest.length ? word : longest), '')),
      before: Math.min(...[...rows.values()].map(({ time }) => time)),
      is: (found: Sighting | null) =>
        found?.kind === kind &&
        (kind === 'route' ? name === `5xx on ${found.name}` : matches.test(found.name)),
    };
  });
  const until = Math.max(...sought.map(({ before }) => before));
  const pick = ({ columns: { status, level, time } }: ShardView, rows: Uint32Array): number[] => {
    const picked = [];
    for (let i = 0; i < rows.length; i++)
      if ((status[rows[i]] > 500 || level[rows[i]] >= WARN_CODE) && time[rows[i]] < until)
        picked.push(rows[i]);
    return picked;
  };
  await readRows(data, series, until, pick, (text, row) => {
    const time = text.shard.columns.time[row];
    const bytes = text.bytes(row);
    const likely = sought.filter(({ before, word }) => time < before && bytes.includes(word));
    const found = likely.length > 0 ? sight(readRow(text, row).entry, foldsPatterns(data)) : null;
    for (const { is, rows } of likely)
      if (is(found)) rows.set(text.shard.firstRow + row, { time, weight: 1 });
  });
}

export async function findNewErrors(data: LogData, series: Counted): Promise<Finding[]> {
  const judge = newErrorJudge(series);
  const findingOf = ({ error, rows }: Known): Finding | null => {
    const inOrder = [...rows.values()].sort((a, b) => a.time - b.time);
    return judge({
      error,
      times: inOrder.map(({ time }) => time),
      weights: inOrder.map(({ weight }) => weight),
    });
  };
  const suspects = (await sampleErrors(data, series))
    .map((known) => ({ known, impact: findingOf(known)?.impact ?? 0 }))
    .filter(({ impact }) => impact > 0)
    .sort((a, b) => b.impact - a.impact)
    .slice(0, MOST_CHECKED)
    .map(({ known }) => known);
  if (suspects.length > 0) await addEarlier(data, series, suspects);
  return suspects.flatMap((known) => findingOf(known) ?? []);
}
