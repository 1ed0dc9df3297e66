import { cancelled, fromOutcome } from '../../core/api/errors';
import type { Outcome, SluiceError } from '../../core/api/errors';
import type { WorkerSetup } from '../../workers/setup';
import type { TaskArguments, TaskName, TaskResult } from '../../workers/tasks';
import { NOTHING_TOLD } from '../load/log-store';
import type { LogStore, Told } from '../load/log-store';
import { canShare, JobQueue } from './job-queue';
import type { Job, TaskOptions } from './job-queue';
import { WorkerDied, WorkerThread } from './worker-thread';

export type { TaskOptions };

interface Slot {
  thread: WorkerThread;
  told: Told;
  /** Empty while it is idle. */
  jobs: Job[];
}

/** The tasks that need the log's files, and not its rows. */
const READING: TaskName[] = [
  'parse',
  'detect',
  'readSmallFile',
  'settle',
  'areIntact',
  'holdsShards',
  'loadShards',
];
/** The tasks that need its rows, and none of its text. */
const OF_COLUMNS: TaskName[] = [
  'scan',
  'merge',
  'timeSpan',
  'distribution',
  'firstRows',
  'cutIntoPieces',
  'sortPiece',
  'idOf',
  'matches',
  'context',
];
/** A cancelled task that has not ended by now is stopped with its thread. */
const GRACE_MILLIS = 1000;

function settle(job: Job, outcome: Outcome<unknown>): void {
  try {
    job.resolve(fromOutcome(outcome));
  } catch (error) {
    job.reject(error);
  }
}

/** The workers of one log. Closing it ends them, which is what frees the log's shared memory. */
export class Pool {
  private slots: Slot[] = [];
  private readonly queue = new JobQueue();
  private readonly ending = new Set<Promise<void>>();
  private closed = false;
  private gathering: NodeJS.Immediate | null = null;

  constructor(
    readonly setup: WorkerSetup,
    readonly size: number,
    private readonly store: LogStore,
    private readonly timeoutMillis = 10_000,
  ) {}

  /** Starts threads before there is work, which hides the time they take to load. */
  warm(count: number): void {
    while (!this.closed && this.slots.length < Math.min(count, this.size)) this.addSlot();
  }

  run<N extends TaskName>(
    name: N,
    args: TaskArguments<N>,
    options: TaskOptions = {},
  ): Promise<TaskResult<N>> {
    const { texts } = this.store;
    if (texts.isEmpty || options.hasText || READING.includes(name) || OF_COLUMNS.includes(name))
      return this.enqueue(name, args, options);
    return texts.all().then(() => this.enqueue(name, args, options));
  }

  private enqueue<N extends TaskName>(
    name: N,
    args: TaskArguments<N>,
    options: TaskOptions,
  ): Promise<TaskResult<N>> {
    return new Promise((resolve, reject) => {
      const { signal, timeout, bytes } = options;
      if (this.closed || signal?.aborted) return reject(cancelled());
      const job = { signal, timeout, bytes, name, args, retried: false, resolve, reject } as Job;
      this.queue.add(job);
      if (canShare(job)) this.dispatchSoon();
      else this.dispatch();
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    this.queue.cancelAll();
    for (const slot of this.slots) {
      for (const job of slot.jobs) job.reject(cancelled());
      this.retire(slot);
    }
    await Promise.all(this.ending);
  }

  private addSlot(): Slot {
    const slot = {
      thread: new WorkerThread(this.setup),
      told: { ...NOTHING_TOLD },
      jobs: [],
    };
    this.slots.push(slot);
    return slot;
  }

  private retire(slot: Slot): void {
    this.slots = this.slots.filter((other) => other !== slot);
    const ended: Promise<void> = slot.thread.terminate().finally(() => this.ending.delete(ended));
    this.ending.add(ended);
  }

  /** Lets the small jobs of this turn gather first. */
  private dispatchSoon(): void {
    this.gathering ??= setImmediate(() => {
      this.gathering = null;
      this.dispatch();
    });
  }

  private dispatch(): void {
    while (this.queue.hasWork()) {
      const idle = this.slots.find(({ jobs }) => jobs.length === 0);
      const slot = idle ?? (this.slots.length < this.size ? this.addSlot() : null);
      if (!slot) return;
      void this.execute(slot, this.queue.take(this.size));
    }
  }

  /** The jobs of a batch have one signal, and no time limit. */
  private async execute(slot: Slot, jobs: Job[]): Promise<void> {
    slot.jobs = jobs;
    const { signal, timeout, retried } = jobs[0];
    let mayRetry = !retried;
    const timers: NodeJS.Timeout[] = [];
    const rejectAll = (error: unknown): void => jobs.forEach((job) => job.reject(error));
    const stopIn = (millis: number, error: SluiceError, retry = false): void => {
      const stop = (): void => {
        mayRetry &&= retry;
        if (!mayRetry) rejectAll(error);
        void slot.thread.terminate();
      };
      timers.push(setTimeout(stop, millis));
    };
    const onAbort = (): void => {
      rejectAll(cancelled());
      stopIn(GRACE_MILLIS, cancelled());
    };
    signal?.addEventListener('abort', onAbort);
    if (timeout) stopIn(this.timeoutMillis, timeout.error, timeout.retry);
    try {
      const needsRows = jobs.some(({ name }) => !READING.includes(name));
      const calls = jobs.map(({ name, args }) => ({ name, args }));
      const outcomes = await slot.thread.runAll(this.store.tell(slot.told, needsRows), calls);
      jobs.forEach((job, at) => settle(job, outcomes[at]));
    } catch (error) {
      // Workers own nothing, so another can take up the tasks of one that died.
      if (error instanceof WorkerDied && mayRetry && !this.closed)
        for (const job of jobs) this.queue.add({ ...job, retried: true });
      else rejectAll(error);
    }
    timers.forEach(clearTimeout);
    signal?.removeEventListener('abort', onAbort);
    slot.jobs = [];
    if (!slot.thread.alive && !this.closed) this.retire(slot);
    this.dispatch();
  }
}
