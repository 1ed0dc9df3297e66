import { derivationOf, deriveFrom } from '../../core/fields/fields';
import type { Derivation, Value } from '../../core/fields/fields';
import { PATTERN } from '../../core/fields/pattern';
import { encodeValue, visitPacked } from '../../store/dictionary';
import type { PackedValues } from '../../store/dictionary';
import { readPatterns } from '../insight/read-patterns';
import { FORM_STORED, ROW_RESULT, ROW_SIZE } from '../kernel/assembly/layout';
import type { LogData } from '../log-data';
import { allRows } from '../query/selection';
import { Rereading } from '../rows/rereading';
import { getterOf } from '../rows/row-values';
import { ShardText } from '../rows/shard-text';
import { plainDictionary, ShardDictionary } from './shard-dictionary';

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
  const { kernel, fields } = source.data;
  const declared = source.data.fieldIn(source.shard.file, name);
  if (declared === PATTERN) {
    const hasMessages = fields.includes('message') || source.shard.unparsed > 0;
    return readPatterns(source, rows, ids, hasMessages ? readValues(source, rows, 'message', ids) : null);
  }
  const derivation = declared && derivationOf(declared);
  if (derivation) return readDerived(source, rows, derivation, ids);
  const field = declared ?? name;
  const get = getterOf(field, source);
  const rereading = new Rereading(source, rows, {
    form: FORM_STORED,
    fields: [{ before: '', field }],
    end: '',
  });
  const bytes = rereading.outputLimit - rereading.output;
  const address = kernel.allocate(kernel.call.dictionarySize(rows.length, bytes));
  const dictionary = new ShardDictionary(kernel, address, rows.length, bytes);
  const entries = rereading.entries();
  rereading.run({
    kernel(from, to, first) {
      const stop = kernel.call.internRows(
        from,
        to,
        rereading.output,
        rereading.outputLimit,
        dictionary.address,
      );
      for (let i = first; i < first + (stop - from) / ROW_SIZE; i++)
        ids[i] = entries[(i * ROW_SIZE + ROW_RESULT) >> 2];
      return stop;
    },
    plain(read, i) {
      const value = get(read);
      ids[i] = dictionary.idOf(value, i);
      return value === null ? '' : encodeValue(value);
    },
  });
  return dictionary.pack(ids);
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
