// Which entry of the list each row belongs to.
import { isPatternField, isTracePattern, namesException, PATTERN } from '../../core/fields/pattern';
import { isRequestPattern } from '../../core/fields/pattern-tokens';
import { writeEquals } from '../../core/filter/write';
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

const FIRST_FAILING_STATUS = 400;
const NO_MESSAGE: Template = { pattern: '', label: '(no message)', term: writeEquals(PATTERN, null) };

/** A log's own column of this name is listed as it is. */
export const foldsPatterns = ({ fields }: LogData): boolean => isPatternField(PATTERN, fields);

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
  const templateOf = folded(texts, foldsPatterns(data));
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

const namesFault = ({ label }: Template): boolean =>
  isRequestPattern(label) || isTracePattern(label) || namesException(label);

/**
 * The same for errors. A message such as "request completed" does not say what failed, so its failed requests are
 * parted by method, route and status.
 */
export async function errorGroups(data: LogData, errors: Selection, built: BuiltColumns): Promise<Groups> {
  const groups = await patternGroups(data, errors, built, NO_MESSAGE);
  if (!data.fields.includes('path') || !data.fields.includes('status')) return groups;
  const routes = (await columnOf(data, 'route', built)) as CodedColumn;
  const methods = data.dictionary('method');
  const templates = [...groups.templates];
  const isParted = templates.map((template) => !namesFault(template));
  const numbers = new Map<string, number>();

  function numberOf(group: number, method: string | null, route: string, status: number): number {
    const key = JSON.stringify([group, method, route, status]);
    if (numbers.has(key)) return numbers.get(key) as number;
    const { pattern, label, term } = groups.templates[group];
    const request = [method, route, status].filter(Boolean).join(' ');
    const terms = [term, writeEquals('route', route), writeEquals('status', status)];
    if (data.fields.includes('method')) terms.push(writeEquals('method', method));
    templates[group] = { pattern, label, term: `(${term} -(has:route status>=${FIRST_FAILING_STATUS}))` };
    numbers.set(key, templates.length);
    return templates.push({ pattern, label: `${request}: ${label}`, term: `(${terms.join(' ')})` }) - 1;
  }

  return {
    templates,
    of(shard) {
      const [groupOf, codes, { method, status }] = [groups.of(shard), routes.codes(shard), shard.columns];
      return (row) => {
        const group = groupOf(row);
        const route = isParted[group] && status[row] > FIRST_FAILING_STATUS ? routes.value(codes[row]) : null;
        if (route === null) return group;
        return numberOf(group, methods.value(method[row]) as string | null, String(route), status[row] - 1);
      };
    },
  };
}
