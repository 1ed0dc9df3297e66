import type { Value } from '../../core/fields/fields';
import { encodeValue, recordWords } from '../../store/dictionary';
import type { PackedValues } from '../../store/dictionary';
import { RECORD_LENGTH, RECORD_WORDS } from '../kernel/assembly/layout';
import type { LogData } from '../log-data';
import { allRows } from '../query/selection';
import { getterOf, readRow } from '../rows/row-values';
import { ShardText } from '../rows/shard-text';
import type { ReadColumn } from './protocol';

/** Without hashes, since these values are never merged with others. */
function packed(values: Value[]): PackedValues {
  const texts = values.map(encodeValue);
  const words = new Int32Array(texts.reduce((sum, text) => sum + recordWords(Buffer.byteLength(text)), 0));
  const bytes = Buffer.from(words.buffer);
  let record = 0;
  for (const text of texts) {
    const length = bytes.write(text, (record + RECORD_WORDS) * 4);
    words[record + RECORD_LENGTH] = length;
    record += recordWords(length);
  }
  return { firstId: 1, count: texts.length, words };
}

/** Reads many fields of a shard in one pass of the plain reader, where the kernel would take a pass for each. */
export async function readColumns(data: LogData, fields: string[], index: number): Promise<ReadColumn[]> {
  const shard = data.shards[index];
  const source = await ShardText.open(data, shard);
  await data.prepare(fields);
  const columns = fields.map((field) => ({
    get: getterOf(field, source),
    ids: new Uint32Array(new SharedArrayBuffer(shard.rows * 4)),
    known: new Map<Value, number>(),
  }));
  source.expect(allRows(shard));
  for (let row = 0; row < shard.rows; row++) {
    const read = readRow(source, row);
    for (const { get, ids, known } of columns) {
      const value = get(read);
      if (value !== null) ids[row] = known.get(value) ?? known.set(value, known.size + 1).size;
    }
  }
  return columns.map(({ ids, known }) => ({ ids, values: packed([...known.keys()]) }));
}
