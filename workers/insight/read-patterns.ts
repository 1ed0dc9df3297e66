import type { Value } from '../../core/fields/fields';
import { messagePattern, requestPattern } from '../../core/fields/pattern';
import { visitPacked } from '../../store/dictionary';
import type { PackedValues } from '../../store/dictionary';
import { plainDictionary } from '../columns/shard-dictionary';
import type { ShardText } from '../rows/shard-text';

const MOST_KEPT = 300_000;
/** By the ids of path, method and status. */
const requests = new Map<number, string | null>();

function requestPatternAt({ data, shard: { columns } }: ShardText, row: number): string | null {
  const [path, method, status] = [columns.path[row], columns.method[row], columns.status[row]];
  const key = path + 2 ** 28 * (status + 2 ** 14 * method);
  let pattern = requests.get(key);
  if (pattern !== undefined) return pattern;
  const valueOf = (field: string, id: number): Value => data.dictionary(field).value(id);
  pattern = requestPattern(valueOf('method', method), valueOf('path', path), status ? status - 1 : null);
  if (requests.size >= MOST_KEPT) requests.clear();
  if (Number.isSafeInteger(key) && path < 2 ** 28) requests.set(key, pattern);
  return pattern;
}

/** Turns the ids of some rows' messages into those of their patterns. Each distinct message is masked once. */
export function readPatterns(
  source: ShardText,
  rows: Uint32Array,
  ids: Uint32Array,
  messages: PackedValues | null,
): PackedValues {
  const patterns: string[] = [];
  if (messages) visitPacked(messages, (message, id) => (patterns[id] = messagePattern(String(message))));
  const dictionary = plainDictionary(source.data.kernel);
  for (let i = 0; i < rows.length; i++)
    ids[i] = dictionary.idOf((messages && patterns[ids[i]]) || requestPatternAt(source, rows[i]), i);
  return dictionary.pack(ids);
}
