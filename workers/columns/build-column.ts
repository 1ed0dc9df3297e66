import { declaredField, derivationOf, deriveFrom } from '../../core/fields/fields';
import type { Derivation, Value } from '../../core/fields/fields';
import { PATTERN } from '../../core/fields/pattern';
import { visitPacked } from '../../store/dictionary';
import type { PackedValues } from '../../store/dictionary';
import { readPatterns } from '../insight/read-patterns';
import type { LogData } from '../log-data';
import { allRows } from '../query/selection';
import { getterOf } from '../rows/row-values';
import { ShardText } from '../rows/shard-text';
import { readField } from './read-field';
import { plainDictionary } from './shard-dictionary';

/** Turns the ids of some rows' values into those of what is derived from them. */
function readDerived(
  source: ShardText,
  rows: Uint32Array,
  derivation: Derivation,
  ids: Uint32Array,
): PackedValues {
  const values: Value[] = [null];
  visitPacked(
    readValues(source, rows, derivation.from, ids),
    (value, id) => (values[id] = deriveFrom(derivation, value)),
  );
  const dictionary = plainDictionary(source.data.kernel);
  for (let i = 0; i < rows.length; i++) ids[i] = dictionary.idOf(values[ids[i]], i);
  return dictionary.pack(ids);
}

/** Reads a field that is not indexed from some rows' text. `ids[i]` gets the number of `rows[i]`'s value. */
export function readValues(
  source: ShardText,
  rows: Uint32Array,
  name: string,
  ids: Uint32Array,
): PackedValues {
  const declared = source.data.fieldIn(source.shard.file, name);
  if (declared === PATTERN) return readPatterns(source, rows, ids);
  const derivation = declared && derivationOf(declared);
  if (derivation) return readDerived(source, rows, derivation, ids);
  return readField(source, rows, declared ?? name, ids, {
    kernel: source.data.kernel.call.internRows,
    plain: (dictionary, value, i) => dictionary.idOf(value, i),
  }).pack(ids);
}

export interface WantedColumn {
  field: string;
  /** Gets the number of each row's value. */
  ids: Uint32Array;
}

/** Reads fields that stand in the text. A row that the first needs the plain reader for gives the others too. */
function readTogether(source: ShardText, columns: WantedColumn[]): PackedValues[] {
  const { data, shard } = source;
  const all = allRows(shard);
  const getters = columns.map(({ field }) => getterOf(field, source));
  const known = new Map<number, Value[]>();
  return columns.map(({ field, ids }, at) => {
    const rows = known.size === 0 ? all : all.filter((row) => !known.has(row));
    const found = rows === all ? ids : new Uint32Array(rows.length);
    const dictionary = readField(source, rows, data.fieldIn(shard.file, field) ?? field, found, {
      kernel: data.kernel.call.internRows,
      plain: (dictionary, value, i) => dictionary.idOf(value, rows[i]),
      onPlain:
        at === 0 && columns.length > 1
          ? (read) =>
              known.set(
                read.row,
                getters.map((get) => get(read)),
              )
          : undefined,
    });
    if (rows === all) return dictionary.pack(ids);
    rows.forEach((row, i) => (ids[row] = found[i]));
    for (const [row, values] of known) ids[row] = dictionary.idOf(values[at], row);
    return dictionary.pack(ids);
  });
}

export async function buildColumns(
  data: LogData,
  index: number,
  columns: WantedColumn[],
): Promise<PackedValues[]> {
  const shard = data.shards[index];
  await data.prepare(columns.map(({ field }) => field));
  const source = await ShardText.open(data, shard);
  const inText = columns.filter(({ field }) => {
    const declared = data.fieldIn(shard.file, field);
    return declared === null || declaredField(declared)?.source === 'log';
  });
  const read = readTogether(source, inText);
  return columns.map(
    (column) => read[inText.indexOf(column)] ?? readValues(source, allRows(shard), column.field, column.ids),
  );
}

export async function buildColumn(
  data: LogData,
  field: string,
  index: number,
  ids: Uint32Array,
): Promise<PackedValues> {
  return (await buildColumns(data, index, [{ field, ids }]))[0];
}
