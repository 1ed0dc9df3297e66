import { derivationOf, deriveFrom } from '../../core/fields/fields';
import type { Derivation, Value } from '../../core/fields/fields';
import { PATTERN } from '../../core/fields/pattern';
import { visitPacked } from '../../store/dictionary';
import type { PackedValues } from '../../store/dictionary';
import { readPatterns } from '../insight/read-patterns';
import type { LogData } from '../log-data';
import { allRows } from '../query/selection';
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

export async function buildColumn(
  data: LogData,
  field: string,
  index: number,
  ids: Uint32Array,
): Promise<PackedValues> {
  const shard = data.shards[index];
  await data.prepare([field]);
  return readValues(await ShardText.open(data, shard), allRows(shard), field, ids);
}
