import { cancelled } from '../../core/api/errors';
import type { SluiceError } from '../../core/api/errors';
import type { WorkerSetup } from '../../workers/setup';
import type { TaskArguments, TaskName, TaskResult } from '../../workers/tasks';
import type { LogStore, Told } from '../load/log-store';
import { WorkerDied, WorkerThread } from './worker-thread';

export interface TaskOptions {
  signal?: AbortSignal;
  /** For work that runs the user's patterns or code, and so may never end. */
  timeout?: { error: SluiceError; retry: boolean };
}

interface Job extends TaskOptions {
  name: TaskName;
  args: TaskArguments<TaskName>;
  retried: boolean;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

interface Slot {
  thread: WorkerThread;
  told: Told;
  job: Job | null;
}

/** Rows on screen come first, then queries, then bulk work. */
const PRIORITY: Partial<Record<TaskName, number>> = { display: 0, order: 0, parse: 2, detect: 2, export: 2 };
/** A cancelled task that has not ended by now is stopped with its thread. */
const GRACE_MILLIS = 1000;

/** The workers of one log. Closing it ends them, which is what frees the log's shared memory. */
export class Pool {
  private slots: Slot[] = [];
  private readonly queues: Job[][] = [[], [], []];
  private readonly ending = new Set<Promise<void>>();
  private closed = false;

  constructor(
    readonly setup: WorkerSetup,
    readonly size: number,
    private readonly store: LogStore,
    private readonly timeoutMillis = 10_000,
  ) {}

  /** Starts threads before there is work, which hides the time they take to load. */
  warm(count: number): void {
    while (this.slots.length < Math.min(count, this.size)) this.addSlot();
  }

  run<N extends TaskName>(
    name: N,
    args: TaskArguments<N>,
    options: TaskOptions = {},
  ): Promise<TaskResult<N>> {
    return new Promise((resolve, reject) => {
      if (this.closed || options.signal?.aborted) return reject(cancelled());
      const job = { ...options, name, args, retried: false, resolve, reject } as Job;
      this.queues[PRIORITY[name] ?? 1].push(job);
      this.dispatch();
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    for (const job of this.queues.flatMap((queue) => queue.splice(0))) job.reject(cancelled());
    for (const slot of this.slots) {
      slot.job?.reject(cancelled());
      this.retire(slot);
    }
    await Promise.all(this.ending);
  }

  private addSlot(): Slot {
    const slot = {
      thread: new WorkerThread(this.setup),
      told: { files: 0, shards: 0, moved: 0, amended: 0 },
      job: null,
    };
    this.slots.push(slot);
    return slot;
  }

  private retire(slot: Slot): void {
    this.slots = this.slots.filter((other) => other !== slot);
    const ended: Promise<void> = slot.thread.terminate().finally(() => this.ending.delete(ended));
    this.ending.add(ended);
  }

  private dispatch(): void {
    for (const queue of this.queues) {
      while (queue.length > 0) {
        if (queue[0].signal?.aborted) {
          queue.shift()?.reject(cancelled());
          continue;
        }
        const slot =
          this.slots.find(({ job }) => !job) ?? (this.slots.length < this.size ? this.addSlot() : null);
        if (!slot) return;
        void this.execute(slot, queue.shift() as Job);
      }
    }
  }

  private async execute(slot: Slot, job: Job): Promise<void> {
    slot.job = job;
    const timers: NodeJS.Timeout[] = [];
    const stopIn = (millis: number, error: SluiceError, retry = false): void => {
      const stop = (): void => {
        if (!retry || job.retried) {
          job.retried = true;
          job.reject(error);
        }
        void slot.thread.terminate();
      };
      timers.push(setTimeout(stop, millis));
    };
    const onAbort = (): void => {
      job.reject(cancelled());
      stopIn(GRACE_MILLIS, cancelled());
    };
    job.signal?.addEventListener('abort', onAbort);
    if (job.timeout) stopIn(this.timeoutMillis, job.timeout.error, job.timeout.retry);
    try {
      const needsRows = !['parse', 'detect', 'settle'].includes(job.name);
      job.resolve(await slot.thread.run(this.store.tell(slot.told, needsRows), job.name, job.args));
    } catch (error) {
      // Workers own nothing, so another can take up the task of one that died.
      if (error instanceof WorkerDied && !job.retried && !this.closed)
        this.queues[0].push({ ...job, retried: true });
      else job.reject(error);
    }
    timers.forEach(clearTimeout);
    job.signal?.removeEventListener('abort', onAbort);
    slot.job = null;
    if (!slot.thread.alive && !this.closed) this.retire(slot);
    this.dispatch();
  }
}
