// Which entry of the list each row belongs to.
import { isPatternField, PATTERN } from '../../core/fields/pattern';
import { columnOf } from '../columns/column';
import type { BuiltColumns } from '../columns/column';
import type { CodedColumn } from '../columns/column-kinds';
import type { LogData, ShardView } from '../log-data';
import { visitRows } from '../query/selection';
import type { Selection } from '../query/selection';
import { foldPatterns } from './fold-patterns';
import type { Template } from './fold-patterns';

export interface Groups {
  /** By the number of each group. */
  templates: Template[];
  /** The group of each row of a shard, by the row's number there; -1 for none. */
  of(shard: ShardView): (row: number) => number;
}

let last: { texts: string[]; folds: boolean; templateOf(pattern: string): Template } | null = null;

/** Each page and order of a list has the same patterns, so the last folding is kept. */
function folded(texts: string[], folds: boolean): (pattern: string) => Template {
  const known = last?.folds === folds ? last.texts : null;
  if (!last || known?.length !== texts.length || texts.some((text, at) => text !== known[at]))
    last = { texts, folds, templateOf: foldPatterns(texts, folds) };
  return last.templateOf;
}

export async function patternGroups(
  data: LogData,
  selection: Selection,
  built: BuiltColumns,
  withoutPattern?: Template,
): Promise<Groups> {
  const column = (await columnOf(data, PATTERN, built)) as CodedColumn;
  const isUsed = new Uint8Array(column.size);
  visitRows(data, selection, (shard, rows) => {
    const codes = column.codes(shard);
    for (let i = 0; i < rows.length; i++) isUsed[codes[rows[i]]] = 1;
  });
  const used = [...isUsed.keys()].filter((code) => code > 0 && isUsed[code]);
  const texts = used.map((code) => String(column.value(code)));
  const templateOf = folded(texts, isPatternField(PATTERN, data.fields));
  const templates = withoutPattern ? [withoutPattern] : [];
  const numbers = new Map<string, number>();
  const byCode = new Int32Array(column.size).fill(-1, templates.length);
  used.forEach((code, at) => {
    const template = templateOf(texts[at]);
    if (!numbers.has(template.term)) numbers.set(template.term, templates.push(template) - 1);
    byCode[code] = numbers.get(template.term) as number;
  });
  return {
    templates,
    of(shard) {
      const codes = column.codes(shard);
      return (row) => byCode[codes[row]];
    },
  };
}
