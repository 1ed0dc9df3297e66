import { setTimeout as sleep } from 'node:timers/promises';
import type { Source } from '../../store/files/source';
import type { Extent } from '../../workers/parse/line-window';
import type { Origin } from './origin';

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
