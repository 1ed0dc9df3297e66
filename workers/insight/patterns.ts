import type { Pattern, PatternQuery, Patterns } from '../../core/api/insight';
import { isPatternField, PATTERN } from '../../core/fields/pattern';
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

export function countRow(pattern: Pattern, time: number, flags: number): void {
  pattern.count++;
  if (flags & FLAG_ERROR) pattern.errors++;
  if (time < (pattern.first ?? Infinity)) pattern.first = time;
  if (time > (pattern.last ?? -Infinity)) pattern.last = time;
}

export async function listPatterns(
  data: LogData,
  selection: Selection,
  { offset = 0, limit, sort = 'count', reverse, sparkline }: PatternQuery,
  built: BuiltColumns,
): Promise<Patterns> {
  const column = (await columnOf(data, PATTERN, built)) as CodedColumn;
  const present = new Uint8Array(column.size);
  visitRows(data, selection, (shard, rows) => {
    const codes = column.codes(shard);
    for (let i = 0; i < rows.length; i++) present[codes[rows[i]]] = 1;
  });
  const texts = Array.from(present, (isPresent, code) =>
    isPresent && code > 0 ? String(column.value(code)) : null,
  );
  const templateOf = foldPatterns(
    texts.filter((text) => text !== null),
    foldsPatterns(data),
  );
  const byTerm = new Map<string, Pattern>();
  const byCode = texts.map((text) => {
    if (text === null) return undefined;
    const template = templateOf(text);
    if (!byTerm.has(template.term)) byTerm.set(template.term, emptyPattern(template));
    return byTerm.get(template.term);
  });
  const visitPatterns = (visit: typeof countRow): void =>
    visitRows(data, selection, (shard, rows) => {
      const codes = column.codes(shard);
      const { time, flags } = shard.columns;
      for (let i = 0; i < rows.length; i++) {
        const pattern = byCode[codes[rows[i]]];
        if (pattern) visit(pattern, time[rows[i]], flags[rows[i]]);
      }
    });
  visitPatterns(countRow);

  const patterns = [...byTerm.values()]
    .sort((a, b) => ((b[sort] ?? 0) - (a[sort] ?? 0)) * (reverse ? -1 : 1) || byText(a.term, b.term))
    .slice(offset, limit ? offset + limit : undefined);
  if (sparkline) {
    const { from, to, buckets } = sparkline;
    for (const pattern of patterns) pattern.sparkline = new Array<number>(buckets).fill(0);
    visitPatterns(({ sparkline: counts }, time) => {
      if (counts && time >= from && time < to) counts[Math.floor(((time - from) / (to - from)) * buckets)]++;
    });
  }
  return { total: byTerm.size, patterns };
}
