import type { Value } from '../../core/fields/fields';
import type { ShardView } from '../log-data';
import type { MergedValues } from './merged-values';

export interface NumberColumn {
  /** NaN where a row has none. */
  numbers(shard: ShardView): Float64Array;
}

/** Rows hold small codes, so work on a value is done once for each code. */
export interface CodedColumn {
  /** Codes are below this. */
  size: number;
  /** For a column in which several codes may have one value, or one but 0 none: the values, numbered. */
  merged?: MergedValues;
  /** The section of a shard's digest that counts these codes. */
  digested?: 'status' | 'level';
  codes(shard: ShardView): Uint8Array | Uint16Array | Uint32Array;
  value(code: number): Value;
  /** Where `value` remembers what it decodes: the same for a value that is wanted only once. */
  valueOnce?(code: number): Value;
}

export type Column = NumberColumn | CodedColumn;
