import { isPatternField } from '../../core/fields/pattern';
import { encodeValue } from '../../store/dictionary';
import type { PackedValues } from '../../store/dictionary';
import { readPatterns } from '../insight/read-patterns';
import { FORM_STORED, ROW_RESULT, ROW_SIZE } from '../kernel/assembly/layout';
import type { LogData } from '../log-data';
import { allRows } from '../query/selection';
import { Rereading } from '../rows/rereading';
import { getterOf } from '../rows/row-values';
import { ShardText } from '../rows/shard-text';
import { ShardDictionary } from './shard-dictionary';

/** Reads a field that is not indexed from some rows' text. `ids[i]` gets the number of `rows[i]`'s value. */
export function readValues(
  source: ShardText,
  rows: Uint32Array,
  field: string,
  ids: Uint32Array,
): PackedValues {
  const { kernel, fields } = source.data;
  if (isPatternField(field, fields)) {
    const hasMessages = fields.includes('message') || source.shard.unparsed > 0;
    return readPatterns(source, rows, ids, hasMessages ? readValues(source, rows, 'message', ids) : null);
  }
  const get = getterOf(field, fields);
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
  return readValues(await ShardText.open(data, shard), allRows(shard), field, ids);
}
