import type { Value } from '../../core/fields/fields';
import { messagePattern, pathPattern, requestPattern } from '../../core/fields/pattern';
import type { PackedValues } from '../../store/dictionary';
import { MergedValues } from '../columns/merged-values';
import { readField } from '../columns/read-field';
import type { Interning } from '../columns/read-field';
import { plainDictionary } from '../columns/shard-dictionary';
import type { ShardDictionary } from '../columns/shard-dictionary';
import type { LogData } from '../log-data';
import type { ShardText } from '../rows/shard-text';

/** The masked paths of the log, which are far fewer than its paths. */
const routes = new MergedValues();

/** Gives the rows whose id is still 0 the pattern of their request. */
function addRequests(
  { data, shard }: ShardText,
  rows: Uint32Array,
  ids: Uint32Array,
  dictionary: ShardDictionary,
): void {
  const { path, method, status } = shard.columns;
  const [paths, methods] = [data.dictionary('path'), data.dictionary('method')];
  routes.update(paths.size, (id) => pathPattern(String(paths.decode(id) ?? '')));
  const patterns = new Map<number, string | null>();
  for (let i = 0; i < rows.length; i++) {
    if (ids[i] !== 0) continue;
    const row = rows[i];
    const key = routes.numberOf(path[row]) + paths.size * (method[row] + methods.size * status[row]);
    let pattern = patterns.get(key);
    if (pattern === undefined) {
      const code = status[row] ? status[row] - 1 : null;
      pattern = requestPattern(methods.value(method[row]), paths.decode(path[row]), code);
      if (Number.isSafeInteger(key)) patterns.set(key, pattern);
    }
    ids[i] = dictionary.idOf(pattern, i);
  }
}

/** The kernel masks the messages that the plain reader gives, too. Each one that it refuses is masked here, once. */
function masking({ kernel, useKernel }: LogData): Interning {
  const refused = new Map<Value, string | null>([[null, null]]);
  return {
    kernel: kernel.call.internPatterns,
    plain(dictionary, message, i, { at, size }) {
      if (useKernel && typeof message === 'string' && message.length * 3 <= size) {
        const id = kernel.call.internPattern(
          dictionary.address,
          at,
          at + kernel.memory.write(message, at, size),
        );
        if (id >= 0) return id;
      }
      if (!refused.has(message)) refused.set(message, messagePattern(String(message)) || null);
      return dictionary.idOf(refused.get(message) ?? null, i);
    },
  };
}

/** `ids[i]` gets the number of the pattern of `rows[i]`. */
export function readPatterns(source: ShardText, rows: Uint32Array, ids: Uint32Array): PackedValues {
  const { data, shard } = source;
  const hasMessages = data.fields.includes('message') || shard.unparsed > 0;
  if (!hasMessages) ids.fill(0);
  const dictionary = hasMessages
    ? readField(source, rows, data.fieldIn(shard.file, 'message') ?? 'message', ids, masking(data))
    : plainDictionary(data.kernel);
  if (ids.includes(0)) addRequests(source, rows, ids, dictionary);
  return dictionary.pack(ids);
}
