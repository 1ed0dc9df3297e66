import type { Pattern, PatternQuery, Patterns } from '../../core/api/patterns';
import { isPatternField, PATTERN } from '../../core/fields/pattern';
import type { BuiltColumns } from '../columns/column';
import { FLAG_ERROR } from '../kernel/assembly/layout';
import type { LogData } from '../log-data';
import { visitRows } from '../query/selection';
import type { Selection } from '../query/selection';
import { areNew, examplesAt } from './error-details';
import type { Tally } from './error-details';
import { errorGroups } from './error-groups';
import type { Template } from './fold-patterns';
import { patternGroups } from './pattern-groups';
import type { Groups } from './pattern-groups';
import { byText } from './statistics';

/** Whether the log has messages to fold. Its own column named `pattern` is taken as it is. */
export const foldsPatterns = ({ fields }: LogData): boolean =>
  fields.includes('message') && isPatternField(PATTERN, fields);

export const emptyPattern = (template: Template): Pattern => ({
  ...template,
  count: 0,
  errors: 0,
  first: null,
  last: null,
});

/** Adds some rows to a pattern. Times that are not known are infinite or NaN. */
export function addRows(pattern: Pattern, count: number, errors: number, first: number, last: number): void {
  pattern.count += count;
  pattern.errors += errors;
  if (first < (pattern.first ?? Infinity)) pattern.first = first;
  if (last > (pattern.last ?? -Infinity)) pattern.last = last;
}

/** By the number of each group that has rows. */
function tallies(data: LogData, selection: Selection, groups: Groups): (Tally | undefined)[] {
  const found = groups.templates.map((): Tally | undefined => undefined);
  visitRows(data, selection, (shard, rows) => {
    const groupOf = groups.of(shard);
    const { time, flags } = shard.columns;
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      const group = groupOf(row);
      if (group < 0) continue;
      const id = shard.firstRow + row;
      const tally = (found[group] ??= {
        group,
        count: 0,
        errors: 0,
        first: Infinity,
        last: -Infinity,
        firstRow: id,
      });
      tally.count++;
      if (flags[row] & FLAG_ERROR) tally.errors++;
      if (time[row] > tally.last) tally.last = time[row];
      if (time[row] < tally.first) {
        tally.first = time[row];
        tally.firstRow = id;
      }
    }
  });
  return found;
}

function addSparklines(
  data: LogData,
  selection: Selection,
  groups: Groups,
  shown: Map<number, Pattern>,
  { from, to, buckets }: NonNullable<PatternQuery['sparkline']>,
): void {
  const lines = groups.templates.map((): number[] | null => null);
  for (const [group, pattern] of shown) lines[group] = pattern.sparkline = new Array<number>(buckets).fill(0);
  visitRows(data, selection, (shard, rows) => {
    const groupOf = groups.of(shard);
    const times = shard.columns.time;
    for (let i = 0; i < rows.length; i++) {
      const [counts, time] = [lines[groupOf(rows[i])], times[rows[i]]];
      if (counts && time >= from && time < to) counts[Math.floor(((time - from) / (to - from)) * buckets)]++;
    }
  });
}

/** `errors` are all those of the log, where the selection has only errors. */
export async function listPatterns(
  data: LogData,
  selection: Selection,
  errors: Selection | null,
  { offset = 0, limit, sort = 'count', reverse, sparkline }: PatternQuery,
  built: BuiltColumns,
): Promise<Patterns> {
  const groups = await (errors ? errorGroups(data, errors, built) : patternGroups(data, selection, built));
  const found = tallies(data, selection, groups).filter((tally) => tally !== undefined);
  const rank = (tally: Tally): number => (Number.isFinite(tally[sort]) ? tally[sort] : 0);
  const termOf = ({ group }: Tally): string => groups.templates[group].term;
  const page = found
    .sort((a, b) => (rank(b) - rank(a)) * (reverse ? -1 : 1) || byText(termOf(a), termOf(b)))
    .slice(offset, limit ? offset + limit : undefined);
  const patterns = page.map((tally) => {
    const pattern = emptyPattern(groups.templates[tally.group]);
    addRows(pattern, tally.count, tally.errors, tally.first, tally.last);
    return pattern;
  });
  if (sparkline)
    addSparklines(
      data,
      selection,
      groups,
      new Map(page.map(({ group }, at) => [group, patterns[at]])),
      sparkline,
    );
  if (errors) {
    const inLog = tallies(data, errors, groups);
    const examples = await examplesAt(
      data,
      Uint32Array.from(page, ({ firstRow }) => firstRow),
    );
    const novelty = areNew(
      data,
      errors.shards,
      page.map((tally) => inLog[tally.group] ?? tally),
    );
    patterns.forEach((pattern, at) => Object.assign(pattern, { isNew: novelty[at], example: examples[at] }));
  }
  return { total: found.length, patterns };
}
