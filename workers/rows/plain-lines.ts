import type { Value } from '../../core/fields/fields';
import { csvCell } from '../../core/text/csv';
import { jsonLine, lineWriter } from '../../core/text/export-lines';
import type { ExportLayout } from './export-layout';
import { getterOf } from './row-values';
import type { ReadRow } from './row-values';
import type { ShardText } from './shard-text';

type LineOf = (read: ReadRow) => string;

const isoTime = ({ entry }: ReadRow): Value =>
  entry?.time == null ? null : new Date(entry.time).toISOString();

const exportedGetter = (field: string, source: ShardText): ((read: ReadRow) => Value) =>
  field === 'time' ? isoTime : getterOf(field, source);

function sparseJson(headings: string[], valuesOf: (read: ReadRow) => Value[]): LineOf {
  return (read) => {
    const standard = valuesOf(read).map((value, at): [string, Value] => [headings[at], value]);
    const own = [...(read.entry?.extra ?? [])].filter(([name]) => !headings.includes(name));
    return jsonLine([...standard, ...own]);
  };
}

/** Visits only the columns that a row has. */
function sparseCsv(fields: string[], source: ShardText): LineOf {
  const isOwn = (field: string): boolean => source.data.fieldIn(source.shard.file, field) === null;
  const places = new Map(fields.flatMap((field, at) => (isOwn(field) ? [[field, at] as const] : [])));
  const others = fields.flatMap((field, at) =>
    isOwn(field) ? [] : [{ at, get: exportedGetter(field, source) }],
  );
  return (read) => {
    const cells = others.map(({ at, get }) => ({ at, value: get(read) }));
    for (const [name, value] of read.entry?.extra ?? []) {
      const at = places.get(name);
      if (at !== undefined) cells.push({ at, value });
    }
    let [line, last] = ['', 0];
    for (const { at, value } of cells.sort((a, b) => a.at - b.at)) {
      line += ','.repeat(at - last) + csvCell(value);
      last = at;
    }
    return `${line}${','.repeat(fields.length - 1 - last)}\r\n`;
  };
}

/** Writes a row that the plain reader has read, as a line of CSV or JSON. */
export function plainLineWriter({ as, headings, fields, isSparse }: ExportLayout, source: ShardText): LineOf {
  if (isSparse && as === 'csv') return sparseCsv(fields, source);
  const getters = fields.map((field) => exportedGetter(field, source));
  const valuesOf = (read: ReadRow): Value[] => getters.map((get) => get(read));
  if (isSparse) return sparseJson(headings, valuesOf);
  const write = lineWriter(as, headings);
  return (read) => write(valuesOf(read));
}
