import { FLAG_ERROR } from '../../store/layout';
import { viewColumns } from '../../store/shard';
import type { Shard } from '../../store/shard';

const answers = new WeakMap<Shard, boolean>();

/** Each shard's flags are gone through once, since the status is asked for many times. */
export function holdsError(shard: Shard): boolean {
  const answer =
    answers.get(shard) ??
    viewColumns(shard.buffer, 0, shard.rows, shard.has).flags.some((flags) => flags & FLAG_ERROR);
  answers.set(shard, answer);
  return answer;
}
