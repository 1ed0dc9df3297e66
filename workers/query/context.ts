import { isSelected, noRowBits, selectRow } from '../../store/row-bits';
import type { Results } from './locate';

/** The matches with the `reach` rows before and after each, in the order of `all`. `id` names the new selection. */
export function withContext(all: Results, matches: Int32Array, reach: number, id: number): Results {
  const { count: total, shards } = all.selection;
  const idAt = (position: number): number => (all.ids ? all.ids[position] : position);
  const bits = noRowBits(total);
  const afterBreaks = noRowBits(total);
  let count = 0;
  let end = 0;
  for (let position = 0; position < total; position++) {
    if (!isSelected(matches, idAt(position))) continue;
    const from = Math.max(end, position - reach);
    if (from > end && count > 0) selectRow(afterBreaks, idAt(from));
    end = Math.min(total, position + reach + 1);
    for (let near = from; near < end; near++) selectRow(bits, idAt(near));
    count += end - from;
  }
  const ids = new Uint32Array(new SharedArrayBuffer(count * 4));
  for (let position = 0, listed = 0; listed < count; position++) {
    if (isSelected(bits, idAt(position))) ids[listed++] = idAt(position);
  }
  return { selection: { id, shards, count, bits }, ids, context: { matches, afterBreaks } };
}
