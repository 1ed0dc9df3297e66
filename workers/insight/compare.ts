import type { Change, Comparison, Side } from '../../core/api/insight';
import type { Pattern } from '../../core/api/patterns';
import type { Group, TimeRange } from '../../core/api/queries';
import type { Value } from '../../core/fields/fields';
import { isPatternField, PATTERN } from '../../core/fields/pattern';
import { MINUTE } from '../../core/time/zone';
import { visitPacked } from '../../store/dictionary';
import { readValues } from '../columns/build-column';
import type { BuiltColumns } from '../columns/column';
import { FLAG_ERROR } from '../kernel/assembly/layout';
import type { LogData, ShardView } from '../log-data';
import { aggregateHere } from '../query/aggregates';
import { visitEntries } from '../query/selection';
import type { Selection } from '../query/selection';
import { ShardText } from '../rows/shard-text';
import { foldPatterns } from './fold-patterns';
import { addRows, emptyPattern } from './patterns';
import { byText, contrast, surprise } from './statistics';

export interface SideRequest {
  selection: Selection;
  /** The time that the side's filter allows, where it sets both ends. */
  range: TimeRange | null;
}

const MOST_CHANGES = 10;
const LEAST_CONTRAST = 4;
const NO_GROUP: Group = { key: [], count: 0 };

async function sideOf(data: LogData, { selection, range }: SideRequest): Promise<Side> {
  const { entries, errors, from, to, duration } = await aggregateHere(data, selection, 'summary', null);
  const millis = range ? range.to - range.from : (to ?? 0) - (from ?? 0);
  return {
    entries,
    errors,
    perMinute: millis > 0 ? (entries * MINUTE) / millis : null,
    p95: duration?.p95 ?? null,
  };
}

/** The errors of a side, by pattern. Only their rows are read. */
async function errorPatterns(data: LogData, selection: Selection): Promise<Map<string, Pattern>> {
  const parts: [ShardView, Uint32Array][] = [];
  visitEntries(data, selection, (shard, rows) => {
    parts.push([shard, rows.filter((row) => shard.columns.flags[row] & FLAG_ERROR)]);
  });
  const found = new Map<string, Pattern>();
  for (const [shard, rows] of parts.filter(([, rows]) => rows.length > 0)) {
    const ids = new Uint32Array(rows.length);
    const byId: (Pattern | undefined)[] = [];
    visitPacked(readValues(await ShardText.open(data, shard), rows, PATTERN, ids), (value, id) => {
      const pattern = String(value);
      found.set(
        pattern,
        (byId[id] = found.get(pattern) ?? emptyPattern({ pattern, label: pattern, term: '' })),
      );
    });
    rows.forEach((row, i) => {
      const pattern = byId[ids[i]];
      const time = shard.columns.time[row];
      if (pattern) addRows(pattern, 1, 1, time, time);
    });
  }
  return found;
}

async function newErrors(data: LogData, before: Selection, after: Selection): Promise<Pattern[]> {
  const [old, fresh] = [await errorPatterns(data, before), await errorPatterns(data, after)];
  const templateOf = foldPatterns(
    [...new Set([...old.keys(), ...fresh.keys()])],
    isPatternField(PATTERN, data.fields),
  );
  const known = new Set([...old.keys()].map((pattern) => templateOf(pattern).term));
  const byTerm = new Map<string, Pattern>();
  for (const { pattern, count, first, last } of fresh.values()) {
    const template = templateOf(pattern);
    if (known.has(template.term)) continue;
    const sum = byTerm.get(template.term) ?? { ...emptyPattern(template), first, last };
    byTerm.set(template.term, sum);
    sum.errors = sum.count += count;
    if (first !== null) sum.first = Math.min(first, sum.first ?? first);
    if (last !== null) sum.last = Math.max(last, sum.last ?? last);
  }
  return [...byTerm.values()]
    .sort((a, b) => b.count - a.count || byText(a.term, b.term))
    .slice(0, 2 * MOST_CHANGES);
}

/** The figures before and after, and how much the move weighs; nothing for one that chance would explain. */
type Judge = (before: Group, after: Group) => [before: number, after: number, weight: number] | null;

const moved = (before: number, after: number, ratio: number): boolean =>
  Math.max(before, after) >= ratio * Math.min(before, after);

const judgeVolume =
  (lengthBefore: number, lengthAfter: number): Judge =>
  ({ count: a }, { count: b }) => {
    const pooled = (a + b) / (lengthBefore + lengthAfter);
    const weight = Math.hypot(surprise(a, pooled * lengthBefore), surprise(b, pooled * lengthAfter));
    const [before, after] = [a / lengthBefore, b / lengthAfter];
    return weight >= LEAST_CONTRAST && moved(before, after, 1.25) ? [before, after, weight] : null;
  };

const judgeErrorRate: Judge = (a, b) => {
  const weight = Math.abs(contrast(a.errors ?? 0, a.count, b.errors ?? 0, b.count));
  const [before, after] = [(a.errors ?? 0) / a.count, (b.errors ?? 0) / b.count];
  return weight >= LEAST_CONTRAST && moved(before, after, 1.25) ? [before, after, weight] : null;
};

const judgeP95: Judge = (a, b) => {
  const fewest = Math.min(a.count, b.count);
  if (a.p95 == null || b.p95 == null || fewest < 20 || Math.abs(a.p95 - b.p95) < 5) return null;
  // The p95 of a few long-tailed durations moves a good deal by chance.
  if (!moved(a.p95, b.p95, Math.max(1.25, Math.exp(8 / Math.sqrt(fewest))))) return null;
  return [a.p95, b.p95, Math.abs(Math.log((b.p95 + 1) / (a.p95 + 1)))];
};

export async function compare(
  data: LogData,
  sides: [before: SideRequest, after: SideRequest],
  by: string,
  built: BuiltColumns,
): Promise<Comparison> {
  const pairs = new Map<Value, [Group, Group]>();
  for (const [at, { selection }] of sides.entries()) {
    const query = { by: [by], zone: 'UTC', skipMissing: true };
    const { groups } = await aggregateHere(
      data,
      selection,
      'group',
      { ...query, measures: ['errors', 'p95'] },
      built,
    );
    for (const group of groups) {
      const pair = pairs.get(group.key[0]) ?? [NO_GROUP, NO_GROUP];
      pair[at] = group;
      pairs.set(group.key[0], pair);
    }
  }
  const changes = (judge: Judge): Change[] =>
    [...pairs]
      .flatMap(([value, pair]) => {
        const verdict = judge(...pair);
        return verdict ? [{ value, verdict }] : [];
      })
      .sort((a, b) => b.verdict[2] - a.verdict[2])
      .slice(0, MOST_CHANGES)
      .map(({ value, verdict: [before, after] }) => ({ value, before, after }));

  const [before, after] = [await sideOf(data, sides[0]), await sideOf(data, sides[1])];
  const minutes = ({ entries, perMinute }: Side): number =>
    before.perMinute && after.perMinute && perMinute ? entries / perMinute : 1;
  return {
    by,
    before,
    after,
    volume: changes(judgeVolume(minutes(before), minutes(after))),
    errorRate: changes(judgeErrorRate),
    p95: changes(judgeP95),
    newErrors: await newErrors(data, sides[0].selection, sides[1].selection),
  };
}
