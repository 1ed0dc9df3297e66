import { MAX_ROW_BYTES } from '../../store/shard';
import type { ParsedShard } from '../../workers/parse/shard-parser';

/** Small, so that the first rows show at once. */
const FIRST_SHARD_BYTES = 64 * 1024;
/** For the first shard of a small file that is not the log's first: mostly the whole file. */
const SMALL_FILE_BYTES = 2 ** 20;
/** Later shards hold about this many rows, if the kernel reads most of them, and if it does not. */
const SHARD_ROWS = 131_072;
const PLAIN_SHARD_ROWS = 16_384;

/** Each worker holds a shard's text, and larger shards are read no faster. */
const MOST_SHARD_BYTES = 4 * 2 ** 20;

export const firstShardBytes = (index: number, size: number): number =>
  index === 0 || size > MAX_ROW_BYTES ? FIRST_SHARD_BYTES : SMALL_FILE_BYTES;

/** The size of a file's next shard, given its last and how many rows the log has. */
export function nextShardBytes({ from, to, lines, kernelRows, shard }: ParsedShard, logRows: number): number {
  // The plain readers are ten times slower, and rows on screen wait for a free worker. So their shards grow slowly.
  const rows = kernelRows * 2 > shard.rows ? SHARD_ROWS : Math.min(PLAIN_SHARD_ROWS, logRows / 8);
  return Math.max(FIRST_SHARD_BYTES, Math.min(Math.ceil(((to - from) / lines) * rows), MOST_SHARD_BYTES));
}
