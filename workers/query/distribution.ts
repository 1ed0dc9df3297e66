import type { Distribution, DistributionQuery } from '../../core/api/queries';
import { barsOfValues } from '../../store/aggregate/number-bars';
import { areWhole, extremesOf } from '../../store/aggregate/number-stats';
import type { BuiltColumns } from '../columns/column';
import { fieldNumbers } from '../columns/field-numbers';
import type { LogData } from '../log-data';
import { GroupNumbers } from './group-numbers';
import { visitEntries } from './selection';
import type { Selection } from './selection';

const MOST_BARS = 200;

export async function distributionOf(
  data: LogData,
  selection: Selection,
  { of, bars }: DistributionQuery,
  built: BuiltColumns,
): Promise<Distribution> {
  const numbers = new GroupNumbers(await fieldNumbers(data, of, built, selection.shards), 1, (add) =>
    visitEntries(data, selection, (shard, rows) => add(shard, rows, new Uint32Array(rows.length))),
  );
  const values = numbers.of(0);
  return {
    isWhole: areWhole(values),
    others: numbers.others,
    stats: values.length > 0 ? { ...extremesOf(values), avg: numbers.average(0) } : null,
    bars: barsOfValues(values, Math.min(bars, MOST_BARS)),
  };
}
