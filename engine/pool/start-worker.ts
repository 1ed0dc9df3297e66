// Loaded before the rest of the command, so it imports nothing of size.
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { WorkerSetup } from '../../workers/setup';

/** How many workers start before it is known how much there is to read. */
export const FIRST_WORKERS = 2;

/** Left to itself, V8 lets the space for new objects grow to 48 MB in each worker, and is no faster for it. */
const YOUNG_MEGABYTES = 12;

let ahead: { setup: WorkerSetup; workers: Worker[] } | null = null;

export function workerSetup(root: string, useKernel: boolean): WorkerSetup {
  if (ahead?.setup.root === root && useKernel) return ahead.setup;
  const kernel = new WebAssembly.Module(readFileSync(join(root, 'native', 'kernel.wasm')));
  return { root, useKernel, kernel };
}

export function startWorker(setup: WorkerSetup): Worker {
  const started = ahead?.setup === setup ? ahead.workers.shift() : undefined;
  started?.ref();
  if (started && started.threadId >= 0) return started;
  // The main thread owns the descriptors, so a worker's end must not close them.
  return new Worker(join(setup.root, 'main', 'worker.js'), {
    workerData: setup,
    trackUnmanagedFds: false,
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_MEGABYTES },
  });
}

/** Starts the workers that the first pool will ask for. If none does, they keep no process alive. */
export function startAhead(root: string): void {
  try {
    const setup = workerSetup(root, true);
    const count = Math.min(FIRST_WORKERS, availableParallelism());
    ahead = { setup, workers: Array.from({ length: count }, () => startWorker(setup)) };
    for (const worker of ahead.workers) worker.on('error', () => {}).unref();
  } catch {
    // The pool meets the same failure, and reports it.
  }
}
