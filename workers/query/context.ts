import { isSelected, noRowBits, selectRow } from '../../store/row-bits';

export interface Context {
  /** The matches, and the rows near them. */
  bits: Int32Array;
  count: number;
  /** The rows before which some were left out. */
  afterBreaks: Int32Array;
}

/** `order` has the ids of all `total` rows; null is the order of the files. */
export function withContext(
  total: number,
  order: Uint32Array | null,
  matches: Int32Array,
  reach: number,
): Context {
  const idAt = (position: number): number => (order ? order[position] : position);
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
  return { bits, count, afterBreaks };
}
