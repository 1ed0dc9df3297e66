import { SluiceError } from '../../core/api/errors';
import type { Row } from '../../core/api/queries';
import { derivableFrom, OPTIONAL_DERIVED, STANDARD_FIELDS } from '../../core/fields/fields';
import type { Value } from '../../core/fields/fields';
import { MAX_ROW_BYTES } from '../../store/shard';
import { columnOf } from '../columns/column';
import type { LogData } from '../log-data';
import { batchesOf, getterOf, readRow } from './row-values';
import type { RowBatch } from './row-values';
import { ShardText } from './shard-text';

function fieldsOf(values: [string, Value][], longest: number): Row['fields'] {
  const shorten = (value: Value): Value => (typeof value === 'string' ? value.slice(0, longest) : value);
  return Object.fromEntries(
    values.flatMap(([name, value]) => (value === null ? [] : [[name, shorten(value)]])),
  );
}

async function fromText(data: LogData, { shard, rows }: RowBatch, longest: number): Promise<Row[]> {
  const source = await ShardText.open(data, shard);
  const names = [...STANDARD_FIELDS.keys(), ...derivableFrom(data.fields)].filter((name) =>
    data.fieldIn(shard.file, name),
  );
  const getters = names.map((name) => getterOf(name, source));
  source.expect(rows);
  return Array.from(rows, (row) => {
    const isOverlong = shard.columns.length[row] > MAX_ROW_BYTES;
    const read = readRow(
      source,
      row,
      source.text(row, isOverlong ? source.bytes(row, longest + 1) : undefined),
    );
    const values = [
      ...names.map((name, i): [string, Value] => [name, getters[i](read)]),
      ...(read.entry?.extra ?? []),
    ];
    const cut = isOverlong || read.text.length > longest;
    return {
      id: shard.firstRow + row,
      fields: fieldsOf(values, longest),
      raw: read.text.slice(0, longest),
      ...(cut && { cut }),
    };
  });
}

/** What the index still knows of rows whose text is gone. */
async function fromIndex(
  data: LogData,
  { shard, rows }: RowBatch,
  longest: number,
  lost: string,
): Promise<Row[]> {
  const values = Array.from(rows, (): [string, Value][] => []);
  for (const field of STANDARD_FIELDS.keys()) {
    const column = await columnOf(data, field, new Map());
    if (!column) continue;
    const stored = 'codes' in column ? column.codes(shard) : column.numbers(shard);
    const valueOf = (number: number): Value =>
      'codes' in column ? column.value(number) : Number.isNaN(number) ? null : number;
    rows.forEach((row, i) => values[i].push([field, valueOf(stored[row])]));
  }
  return values.map((pairs, i) => ({
    id: shard.firstRow + rows[i],
    fields: fieldsOf(pairs, longest),
    raw: '',
    lost,
  }));
}

/** Rows for display, with text and values cut to `longest` characters. */
export async function displayRows(data: LogData, ids: Uint32Array, longest: number): Promise<Row[]> {
  await data.prepare(OPTIONAL_DERIVED);
  const result = new Array<Row>(ids.length);
  for (const batch of batchesOf(data, ids)) {
    const rows = await fromText(data, batch, longest).catch((error) => {
      if (!(error instanceof SluiceError) || error.code !== 'input') throw error;
      return fromIndex(data, batch, longest, error.message);
    });
    rows.forEach((row, i) => (result[batch.places[i]] = row));
  }
  return result;
}
