import type { HistogramBar } from '../../core/api/queries';
import { BAR_COUNT, barsOf } from '../../store/aggregate/histogram-bars';
import { addCounts, packCounts } from './aggregate';
import type { Declaration } from './aggregate';
import { sectionOf } from './digest';
import { addToBars } from './row-counts';

export const histogram: Declaration<null, HistogramBar[]> = async () => (workspace) => {
  const counts = new Uint32Array(BAR_COUNT);
  return {
    add: (shard) => addToBars(workspace, shard, counts),
    addWhole: (shard) => (addCounts(counts, sectionOf(shard, 'bars')), true),
    part: () => [packCounts(counts)],
    merge: ([pairs], sign) => addCounts(counts, pairs, sign),
    result: () => barsOf(counts),
  };
};
