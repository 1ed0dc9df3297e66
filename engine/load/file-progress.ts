import type { FormatChoice } from '../../formats/choice';
import type { Shard } from '../../store/shard';
import type { Detection } from '../../workers/parse/detect-file';
import type { ShardNames } from '../../workers/parse/row-writer';
import type { Input } from '../input/input';
import { FileLearning } from './file-learning';
import type { Lessons } from './file-learning';

/** How far one file has been read. */
export interface FileProgress {
  input: Input;
  index: number;
  position: number;
  lines: number;
  context: string;
  /** Whether some line was not UTF-8. */
  mixed: boolean;
  failed: boolean;
  shardBytes: number;
  learning: FileLearning;
  /** What its first lines said, before the rest was learnt from. */
  detected: Detection;
  /** Its last shard, and where that began. */
  last?: { index: number; from: number; multiline: boolean };
}

type Place = Pick<
  FileProgress,
  'position' | 'lines' | 'context' | 'mixed' | 'shardBytes' | 'detected' | 'last'
>;

/** One text as an earlier reading left it. */
export interface EarlierReading extends Place {
  format: FormatChoice;
  lessons: Lessons;
  shards: { shard: Omit<Shard, 'firstRow' | 'file'>; names: ShardNames }[];
}

/** Where the reading of a file stands. */
export function placeOf({ position, lines, context, mixed, shardBytes, detected, last }: Place): Place {
  return { position, lines, context, mixed, shardBytes, detected, last };
}
