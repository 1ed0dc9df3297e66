import { setTimeout as sleep } from 'node:timers/promises';
import { SluiceError } from '../../core/api/errors';
import type { Source } from '../../store/files/source';
import type { Extent } from '../../workers/parse/line-window';
import type { WorkerSetup } from '../../workers/setup';
import type { VetPath } from './find-files';
import type { HeldFiles } from './held-files';
import type { Origin } from './origin';

export interface InputContext {
  setup: WorkerSetup;
  held: HeldFiles;
  encoding: string | undefined;
  /** Whether JSON stays as it is written, even where it holds lists of entries. */
  keepLists?: boolean;
  /** Whether a last line without its end is left for later. */
  follow: boolean;
  signal: AbortSignal;
  vetPath?: VetPath;
  /** For a file that could not be read, or not all of it. */
  report(problem: SluiceError): void;
}

/** Worth a warning, although no line is lost. */
export class Remark extends SluiceError {
  constructor(message: string) {
    super('input', message);
  }
}

export const isEmpty = (name: string): Remark => new Remark(`${name} is empty.`);

/** One file's text, ready to be parsed, though more of it may still be on its way. */
export interface Input {
  source: Source;
  modified: number;
  /** For a file on disk. */
  origin?: Origin;
  /** Final once the text is complete. */
  encoding: string;
  /** Whether the encoding was marked or named. */
  certain(): boolean;
  /** Its size on disk, which for compressed text is the compressed size. */
  weight: number;
  /** Whether all of the text was there from the start. */
  isInPlace?: boolean;
  /** Whether its shards go to the index on disk. */
  isIndexed?: boolean;
  /** For a text that is known from the index and has not been unpacked: its start, and a way to get the rest. */
  waiting?: { head: Buffer; reach(size: number): Promise<void> };
  extent(): Extent;
  /** An estimate of the text's final size. */
  expectedSize(): number;
  /** Settles when the text is complete. It never rejects. */
  completed: Promise<void>;
}

/** Waits until the text is at least this long, or complete. */
export async function reach(input: Input, size: number, signal: AbortSignal): Promise<Extent> {
  for (;;) {
    const extent = input.extent();
    if (extent.complete || extent.size >= size) return extent;
    signal.throwIfAborted();
    await Promise.race([input.completed, sleep(10)]);
  }
}
