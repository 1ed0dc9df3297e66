import type { Value } from '../../core/fields/fields';
import { encodeValue } from '../../store/dictionary';
import { FORM_STORED, ROW_RESULT, ROW_SIZE } from '../kernel/assembly/layout';
import type { KernelExports } from '../kernel/kernel-exports';
import { Rereading } from '../rows/rereading';
import { getterOf } from '../rows/row-values';
import type { ReadRow } from '../rows/row-values';
import type { ShardText } from '../rows/shard-text';
import { ShardDictionary } from './shard-dictionary';

/** How the values of a field are numbered: by the kernel, and in a row `i` that it refused. */
export interface Interning {
  kernel: KernelExports['internRows'];
  /** `scratch` is free room in the kernel's memory. */
  plain(dictionary: ShardDictionary, value: Value, i: number, scratch: Scratch): number;
  /** Is shown each row that the kernel refused. */
  onPlain?(read: ReadRow): void;
}

export interface Scratch {
  at: number;
  size: number;
}

/** Reads a field that stands in the text of some rows, and numbers it in `ids`. The dictionary is yet to be packed. */
export function readField(
  source: ShardText,
  rows: Uint32Array,
  field: string,
  ids: Uint32Array,
  interning: Interning,
): ShardDictionary {
  const { kernel } = source.data;
  const get = getterOf(field, source);
  const rereading = new Rereading(source, rows, {
    form: FORM_STORED,
    fields: [{ before: '', field }],
    end: '',
  });
  const { output, outputLimit } = rereading;
  const scratch = { at: output, size: outputLimit - output };
  const address = kernel.allocate(kernel.call.dictionarySize(rows.length, scratch.size));
  const dictionary = new ShardDictionary(kernel, address, rows.length, scratch.size);
  const entries = rereading.entries();
  rereading.run({
    kernel(from, to, first) {
      const stop = interning.kernel(from, to, output, outputLimit, address);
      for (let i = first; i < first + (stop - from) / ROW_SIZE; i++)
        ids[i] = entries[(i * ROW_SIZE + ROW_RESULT) >> 2];
      return stop;
    },
    plain(read, i) {
      const value = get(read);
      interning.onPlain?.(read);
      ids[i] = interning.plain(dictionary, value, i, scratch);
      return value === null ? '' : encodeValue(value);
    },
  });
  return dictionary;
}
