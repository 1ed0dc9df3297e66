import { SluiceError } from '../../core/api/errors';
import type { ReadOptions } from '../../core/api/options';
import type { FoundFile } from '../input/find-files';
import type { Input, InputContext } from '../input/input';
import { Inputs } from '../input/inputs';
import type { Loader } from '../load/loader';
import type { LogStore } from '../load/log-store';
import type { Pool } from '../pool/pool';
import type { FileRecord } from './records';

export interface IndexContext extends InputContext {
  options: ReadOptions & { reread?: boolean };
  pool: Pool;
  store: LogStore;
  loader: Loader;
  inputs: Inputs;
  /** All that has been reported so far. */
  problems: SluiceError[];
}

/** One file's dealings with the index. */
export interface Entry {
  file: FoundFile;
  /** The one that was there, good or not. */
  old: FileRecord | null;
  isUnchanged: boolean;
  isResumed: boolean;
  inputs: Input[];
  problems: SluiceError[];
}

/** Stands for the file's path in a stored warning, since the file may be renamed. */
export const NAME = '\0';
