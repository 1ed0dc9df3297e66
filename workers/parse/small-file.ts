// A file that is one shard is detected and parsed in one task, before the log has given it a place.
import { SluiceError } from '../../core/api/errors';
import type { ReadOptions } from '../../core/api/options';
import type { FileText, LogData } from '../log-data';
import { detectFile } from './detect-file';
import type { Detection } from './detect-file';
import { parseShard } from './shard-parser';
import type { ParsedShard } from './shard-parser';

/** The index under which the worker knows the file meanwhile. The loader puts the real one in the shard. */
const UNPLACED = -1;

export interface OpenedFile extends Detection {
  /** The whole file. Without it, the file is parsed like any other, which also reports what went wrong. */
  parsed?: ParsedShard | null;
}

export async function readSmallFile(
  data: LogData,
  text: FileText,
  size: number,
  options: ReadOptions,
  needsZone: boolean,
): Promise<OpenedFile> {
  const { format, zone } = await detectFile(data.io, text, size, options, true, needsZone);
  const extent = { size, complete: true };
  const request = { file: UNPLACED, from: 0, to: size, exact: true, context: '', extent };
  try {
    return { format, zone, parsed: await parseShard(data, request, { format, ...text }) };
  } catch (error) {
    if (error instanceof SluiceError && error.code === 'input') return { format, zone };
    throw error;
  }
}
