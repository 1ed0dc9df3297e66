import type { ReadOptions } from '../core/api/options';
import { settle } from '../formats/learn/settle';
import { FORMATS } from '../formats/registry';
import { buildColumn, buildColumns } from './columns/build-column';
import { insightTasks } from './insight/tasks';
import type { FileText, LogData } from './log-data';
import { areIntact, loadShards } from './pages';
import { detectFile } from './parse/detect-file';
import { detectHead, readLines } from './parse/given-lines';
import { parseShard } from './parse/shard-parser';
import type { ShardRequest } from './parse/shard-parser';
import { readSmallFile } from './parse/small-file';
import { mergeParts, scanShards } from './query/aggregates';
import { withContext } from './query/context';
import { distributionOf } from './query/distribution';
import { filterShards } from './query/filter-shards';
import { idOf } from './query/locate';
import { matchesIn } from './query/matches';
import { cutIntoPieces, firstRows, sortPiece } from './query/order';
import { timeSpanOf } from './query/summary';
import { surveyRows } from './query/survey';
import { displayRows } from './rows/display-rows';
import { exportRows } from './rows/export-rows';
import { holdsShards } from './rows/shard-text';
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
  areIntact: (_: LogData, ...args: Parameters<typeof areIntact>) => areIntact(...args),
  loadShards: (_: LogData, ...args: Parameters<typeof loadShards>) => loadShards(...args),
  holdsShards,
  buildColumn,
  buildColumns,
  readColumns,
  filter: filterShards,
  scan: scanShards,
  merge: mergeParts,
  timeSpan: timeSpanOf,
  distribution: distributionOf,
  survey: surveyRows,
  firstRows,
  cutIntoPieces,
  sortPiece,
  idOf,
  matches: (_: LogData, ...args: Parameters<typeof matchesIn>) => matchesIn(...args),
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
