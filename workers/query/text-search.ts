import type { ShardText } from '../rows/shard-text';

/** The rows, of those given, that pass a test of their text. `rowsContaining` does the same in the kernel. */
export function rowsWhere(
  source: ShardText,
  rows: Uint32Array,
  holds: (text: string) => boolean,
): Uint32Array {
  source.expect(rows);
  return rows.filter((row) => holds(source.text(row)));
}

/** The rows in whose bytes the kernel finds a lower-case ASCII needle. */
function rowsWithBytes(
  source: ShardText,
  rows: Uint32Array,
  needle: string,
  from: number,
  to: number,
): Uint32Array {
  const { kernel } = source.data;
  const { offset } = source.shard.columns;
  kernel.reset();
  const needleAt = kernel.allocate(needle.length);
  const text = kernel.allocateText(to - from) - from;
  kernel.memory.write(needle, needleAt, needle.length);
  source.read(from, kernel.view(text + from, to - from));

  const kept = new Uint32Array(rows.length);
  let count = 0;
  for (let i = 0; i < rows.length;) {
    const found = kernel.call.find(text + offset[rows[i]], text + to, needleAt, needle.length);
    if (!found) break;
    while (i + 1 < rows.length && offset[rows[i + 1]] <= found - text) i++;
    // Otherwise it lies in a directive, or in a row that was not given.
    if (found - text + needle.length <= offset[rows[i]] + source.lengthOf(rows[i])) kept[count++] = rows[i];
    i++;
  }
  return kept.subarray(0, count);
}

/** The rows, of those given, whose text contains a needle in any letter case. */
export function rowsContaining(source: ShardText, rows: Uint32Array, needle: string): Uint32Array {
  const { shard, data } = source;
  const lower = needle.toLowerCase();
  if (lower === '') return rows;
  if (shard.text === 'ascii' && /[\u0080-\uffff]/.test(lower)) return rows.subarray(0, 0);
  // Bytes can be searched only for printable ASCII; the longest such piece narrows the rest of the search.
  const piece = lower
    .split(/[^ -~]/)
    .reduce((longest, part) => (part.length > longest.length ? part : longest));
  const stretch = data.useKernel && !shard.noisy && piece ? source.stretchOf(rows) : null;
  const candidates = stretch ? rowsWithBytes(source, rows, piece, stretch.from, stretch.to) : rows;
  if (stretch && piece === lower) return candidates;
  return rowsWhere(source, candidates, (text) => text.toLowerCase().includes(lower));
}
