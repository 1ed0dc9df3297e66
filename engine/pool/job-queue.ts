import { cancelled } from '../../core/api/errors';
import type { SluiceError } from '../../core/api/errors';
import type { TaskArguments, TaskName } from '../../workers/tasks';

export interface TaskOptions {
  signal?: AbortSignal;
  /** For work that runs the user's patterns or code, and so may never end. */
  timeout?: { error: SluiceError; retry: boolean };
  /** How much text a small task reads. It may then share a message to a worker with others. */
  bytes?: number;
  /** It reads no text, or only text that is known to be there, and so need not wait for archives to be unpacked. */
  hasText?: boolean;
}

export interface Job extends TaskOptions {
  name: TaskName;
  args: TaskArguments<TaskName>;
  retried: boolean;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/** Rows on screen come first, then queries, then bulk work. */
const PRIORITY: Partial<Record<TaskName, number>> = {
  display: 0,
  firstRows: 0,
  parse: 2,
  detect: 2,
  readSmallFile: 2,
  export: 2,
  loadShards: 2,
};
/** Rows on screen may wait for a whole batch, so it is no more work than a shard of the plain readers. */
const BATCH_BYTES = 2 * 2 ** 20;
const BATCH_JOBS = 32;

/** One with a time limit runs alone, and so does one whose worker has died, so that each fails only by its own fault. */
export const canShare = ({ bytes, timeout, retried }: Job): boolean =>
  bytes !== undefined && !timeout && !retried;

/** The jobs that wait for a worker. */
export class JobQueue {
  private readonly queues: Job[][] = [[], [], []];
  /** Batches begin small, since the first rows are awaited and the code is still slow. */
  private longestBatch = 1;

  add(job: Job): void {
    this.queues[job.retried ? 0 : (PRIORITY[job.name] ?? 1)].push(job);
  }

  cancelAll(): void {
    for (const job of this.queues.flatMap((queue) => queue.splice(0))) job.reject(cancelled());
  }

  /** Drops the cancelled jobs at the front on the way. */
  hasWork(): boolean {
    return this.queues.some((queue) => {
      while (queue[0]?.signal?.aborted) queue.shift()?.reject(cancelled());
      return queue.length > 0;
    });
  }

  /** The next job, with the small ones behind it, but no more than a fair share among so many workers. */
  take(workers: number): Job[] {
    const queue = this.queues.find(({ length }) => length > 0) ?? [];
    const [first] = queue;
    if (!canShare(first)) return queue.splice(0, 1);
    const most = Math.min(this.longestBatch, Math.ceil(queue.length / workers));
    this.longestBatch = Math.min(this.longestBatch + 1, BATCH_JOBS);
    let count = 1;
    for (let bytes = first.bytes ?? 0; count < most; count++) {
      const next = queue[count];
      bytes += next.bytes ?? 0;
      if (!canShare(next) || next.signal !== first.signal || bytes > BATCH_BYTES) break;
    }
    return queue.splice(0, count);
  }
}
