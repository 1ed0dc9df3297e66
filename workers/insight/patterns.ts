import type { Pattern, PatternQuery, Patterns } from '../../core/api/patterns';
import { isPatternField, PATTERN } from '../../core/fields/pattern';
import type { Columns } from '../../store/shard';
import { columnOf } from '../columns/column';
import type { BuiltColumns } from '../columns/column';
import type { CodedColumn } from '../columns/column-kinds';
import { FLAG_ERROR } from '../kernel/assembly/layout';
import type { LogData } from '../log-data';
import { visitRows } from '../query/selection';
import type { Selection } from '../query/selection';
import { foldPatterns } from './fold-patterns';
import { byText } from './statistics';

/** The patterns of requests have three words, each of which matters. */
export const foldsPatterns = ({ fields }: LogData): boolean =>
  fields.includes('message') && isPatternField(PATTERN, fields);

export const emptyPattern = (template: { pattern: string; term: string }): Pattern => ({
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

/** `totals` has four numbers for each code: rows, errors, the first time and the last. */
function total(totals: Float64Array, codes: Uint32Array, { time, flags }: Columns, rows: Uint32Array): void {
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    const at = codes[row] * 4;
    totals[at]++;
    if (flags[row] & FLAG_ERROR) totals[at + 1]++;
    if (time[row] < totals[at + 2]) totals[at + 2] = time[row];
    if (time[row] > totals[at + 3]) totals[at + 3] = time[row];
  }
}

export async function listPatterns(
  data: LogData,
  selection: Selection,
  { offset = 0, limit, sort = 'count', reverse, sparkline }: PatternQuery,
  built: BuiltColumns,
): Promise<Patterns> {
  const column = (await columnOf(data, PATTERN, built)) as CodedColumn;
  const totals = new Float64Array(column.size * 4);
  for (let at = 0; at < totals.length; at += 4) totals.set([Infinity, -Infinity], at + 2);
  visitRows(data, selection, (shard, rows) =>
    total(totals, column.codes(shard) as Uint32Array, shard.columns, rows),
  );
  const texts = Array.from({ length: column.size }, (_, code) =>
    totals[code * 4] > 0 && code > 0 ? String(column.value(code)) : null,
  );
  const templateOf = foldPatterns(
    texts.filter((text) => text !== null),
    foldsPatterns(data),
  );
  const byTerm = new Map<string, Pattern>();
  const byCode = texts.map((text, code) => {
    if (text === null) return undefined;
    const template = templateOf(text);
    const pattern = byTerm.get(template.term) ?? emptyPattern(template);
    byTerm.set(template.term, pattern);
    const [count, errors, first, last] = totals.subarray(code * 4, code * 4 + 4);
    addRows(pattern, count, errors, first, last);
    return pattern;
  });

  const patterns = [...byTerm.values()]
    .sort((a, b) => ((b[sort] ?? 0) - (a[sort] ?? 0)) * (reverse ? -1 : 1) || byText(a.term, b.term))
    .slice(offset, limit ? offset + limit : undefined);
  if (sparkline) {
    const { from, to, buckets } = sparkline;
    for (const pattern of patterns) pattern.sparkline = new Array<number>(buckets).fill(0);
    visitRows(data, selection, (shard, rows) => {
      const codes = column.codes(shard);
      for (let i = 0; i < rows.length; i++) {
        const counts = byCode[codes[rows[i]]]?.sparkline;
        const time = shard.columns.time[rows[i]];
        if (counts && time >= from && time < to)
          counts[Math.floor(((time - from) / (to - from)) * buckets)]++;
      }
    });
  }
  return { total: byTerm.size, patterns };
}
