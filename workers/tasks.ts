import type { ReadOptions } from '../core/api/options';
import { settle } from '../formats/learn/settle';
import { FORMATS } from '../formats/registry';
import { buildColumn, buildColumns } from './columns/build-column';
import { insightTasks } from './insight/tasks';
import type { FileText, LogData } from './log-data';
import { detectFile } from './parse/detect-file';
import { detectHead, readLines } from './parse/given-lines';
import { parseShard } from './parse/shard-parser';
import type { ShardRequest } from './parse/shard-parser';
import { readSmallFile } from './parse/small-file';
import { withContext } from './query/context';
import { distributionOf } from './query/distribution';
import { filterShards } from './query/filter-shards';
import { groupRows } from './query/group';
import { histogramOf } from './query/histogram';
import { countInSlices, findRow, locateRow } from './query/locate';
import { orderRows } from './query/order';
import { summarize } from './query/summary';
import { surveyRows } from './query/survey';
import { timelineOf } from './query/timeline';
import { displayRows } from './rows/display-rows';
import { exportRows } from './rows/export-rows';
import { readColumns } from './sql/read-columns';
import { unpackTasks } from './unpack/tasks';
import { warmUp } from './warm-up';

/** All that a worker can be asked to do. Each takes the worker's view of the log first. */
export const tasks = {
  formats: () => FORMATS.map(({ name, title }) => ({ name, title })),
  detect: (
    data: LogData,
    file: FileText,
    size: number,
    options: ReadOptions,
    isWhole: boolean,
    needsZone: boolean,
  ) => detectFile(data.io, file, size, options, isWhole, needsZone),
  settle: (_: LogData, ...args: Parameters<typeof settle>) => settle(...args),
  readSmallFile,
  detectHead,
  readLines,
  warmUp,
  parse: async (data: LogData, request: ShardRequest) => {
    const parsed = await parseShard(data, request);
    // The readers of thousands of small files would take more memory than their rows.
    if (request.from === 0 && request.to >= request.extent.size) data.forgetReader(request.file);
    return parsed;
  },
  buildColumn,
  buildColumns,
  readColumns,
  filter: filterShards,
  summary: summarize,
  timeline: timelineOf,
  histogram: histogramOf,
  distribution: distributionOf,
  survey: surveyRows,
  group: groupRows,
  order: orderRows,
  locate: locateRow,
  errorMarks: (_: LogData, ...args: Parameters<typeof countInSlices>) => countInSlices(...args),
  find: (_: LogData, ...args: Parameters<typeof findRow>) => findRow(...args),
  context: (_: LogData, ...args: Parameters<typeof withContext>) => withContext(...args),
  display: displayRows,
  label: async (data: LogData, ids: Uint32Array) => (await import('./rows/label-rows')).labelRows(data, ids),
  export: exportRows,
  ...insightTasks,
  ...unpackTasks,
};

export type TaskName = keyof typeof tasks;
export type TaskArguments<N extends TaskName> =
  Parameters<(typeof tasks)[N]> extends [unknown, ...infer Rest] ? Rest : [];
export type TaskResult<N extends TaskName> = Awaited<ReturnType<(typeof tasks)[N]>>;
