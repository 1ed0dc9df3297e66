// An access log and its application's log have different rhythms and different shares of errors, so each is judged
// by its own baseline. Rotated files and those of several servers fall into the same source.
import { writeEquals } from '../../core/filter/write';
import { HAS_LEVEL, HAS_STATUS } from '../../store/layout';
import type { LogData, ShardView } from '../log-data';

export interface Source {
  /** Most entries of each of its files have a status. */
  isRequests: boolean;
  /** Without levels, a request's line has no error to read. */
  hasLevels: boolean;
  files: Set<number>;
  name: string;
  /** The filter that keeps its entries. */
  term: string;
}

const MOST_NAMED = 4;

export function filesName(paths: string[]): string {
  const name = paths[0].split(/[\\/]/).at(-1) as string;
  return paths.length > 1 ? `${name} and ${paths.length - 1} more` : name;
}

function statusesIn({ has, rows, columns }: ShardView): number {
  if (!(has & HAS_STATUS)) return 0;
  const { status } = columns;
  let count = 0;
  for (let row = 0; row < rows; row++) if (status[row] !== 0) count++;
  return count;
}

/** One or two, the requests first. */
export function sourcesOf(data: LogData, shards: number): Source[] {
  const levelled = new Set<number>();
  const margins = new Map<number, number>();
  for (const shard of data.shards.slice(0, shards)) {
    const margin = 2 * statusesIn(shard) - (shard.rows - shard.unparsed);
    if (shard.has & HAS_LEVEL) levelled.add(shard.file);
    margins.set(shard.file, (margins.get(shard.file) ?? 0) + margin);
  }
  return [true, false].flatMap((isRequests) => {
    const files = [...margins].flatMap(([file, margin]) => (margin > 0 === isRequests ? file : []));
    if (files.length === 0) return [];
    const paths = files.map((file) => data.files[file].source.name).sort();
    const named = paths.map((path) => writeEquals('file', path)).join(' OR ');
    const term =
      paths.length > MOST_NAMED
        ? `${isRequests ? '' : '-'}has:status`
        : paths.length > 1
          ? `(${named})`
          : named;
    const hasLevels = files.some((file) => levelled.has(file));
    return { isRequests, hasLevels, files: new Set(files), name: filesName(paths), term };
  });
}
