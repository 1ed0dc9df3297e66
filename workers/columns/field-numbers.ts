import { holdsNoNumbers, numberOf } from '../../core/fields/numbers';
import { fieldToBuild } from '../../store/field-sources';
import { countTo } from '../../store/shard';
import type { LogData, ShardView } from '../log-data';
import { columnOf } from './column';
import type { BuiltColumns } from './column';
import type { CodedColumn, Column } from './column-kinds';

/** Any field, read as numbers. */
export interface FieldNumbers {
  /** For each of the rows: NaN where it has no number. Good until the next call. */
  of(shard: ShardView, rows: Uint32Array): Float64Array;
  /** How many of the rows have a value, a number or not. */
  countValues(shard: ShardView, rows: Uint32Array): number;
}

/** Stands in the table for a value that is no number. No number that counts is infinite. */
const NOT_A_NUMBER = Infinity;
const MOST_KEPT = 4;
const kept = new Map<string, Float64Array>();

/** The number of each code. Decoding is most of the work, so the last few tables are kept, and grow with the log. */
function tableOf(key: string, column: CodedColumn): Float64Array {
  const known = kept.get(key) ?? new Float64Array(0);
  const table = known.length < column.size ? new Float64Array(column.size) : known;
  if (table !== known) table.set(known);
  for (let code = known.length; code < column.size; code++) {
    const value = (column.valueOnce ?? column.value)(code);
    const number = numberOf(value);
    table[code] = value === null || Number.isFinite(number) ? number : NOT_A_NUMBER;
  }
  kept.delete(key);
  if (kept.size >= MOST_KEPT) kept.delete([...kept.keys()][0]);
  kept.set(key, table);
  return table;
}

function numbersIn(key: string, column: Column): FieldNumbers {
  let room = new Float64Array(0);
  const read = (shard: ShardView, rows: Uint32Array): Float64Array => {
    if (room.length < rows.length) room = new Float64Array(rows.length);
    const values = room.subarray(0, rows.length);
    if ('numbers' in column) {
      const numbers = column.numbers(shard);
      for (let i = 0; i < rows.length; i++) values[i] = numbers[rows[i]];
    } else {
      const [table, codes] = [tableOf(key, column), column.codes(shard)];
      for (let i = 0; i < rows.length; i++) values[i] = table[codes[rows[i]]];
    }
    return values;
  };
  return {
    of(shard, rows) {
      const values = read(shard, rows);
      for (let i = 0; i < values.length; i++) if (values[i] === NOT_A_NUMBER) values[i] = NaN;
      return values;
    },
    countValues(shard, rows) {
      const values = read(shard, rows);
      let count = 0;
      for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) count++;
      return count;
    },
  };
}

/** Fails for a field that has no number anywhere in the log's first shards, whatever the filter keeps. */
export async function fieldNumbers(
  data: LogData,
  field: string,
  built: BuiltColumns,
  shards: number,
): Promise<FieldNumbers> {
  const key = `${field} ${built.get(fieldToBuild(field, data.fields) ?? '')?.key}`;
  const numbers = numbersIn(key, (await columnOf(data, field, built)) as Column);
  const hasNumber = (shard: ShardView): boolean =>
    numbers.of(shard, countTo(shard.rows)).some(Number.isFinite);
  if (!data.shards.slice(0, shards).some(hasNumber)) throw holdsNoNumbers(field);
  return numbers;
}
