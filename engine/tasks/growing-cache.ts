import { cancelled } from '../../core/api/errors';

/** How a caller cancels a task, and hears of its progress. */
export interface Work {
  signal: AbortSignal;
  /** How far it has come, from 0 to 1. */
  report(share: number): void;
}

interface Job {
  controller: AbortController;
  waiting: Set<Work>;
  done: Promise<void>;
}

interface Entry<T> {
  value: T | null;
  job: Job | null;
}

/**
 * Keeps the last few results that cover a log's first shards. Views that want the same result share the work,
 * which is cancelled when the last of them gives up. As the log grows, a result is extended, not made again.
 */
export class GrowingCache<T extends { shards: number; amended?: number }> {
  private readonly entries = new Map<string, Entry<T>>();

  /** With a store, a result must also have taken in the amendments that were made before it was asked for. */
  constructor(
    private readonly capacity: number | (() => number),
    private readonly store?: { amended: readonly number[] },
  ) {}

  peek(key: string): T | null {
    return this.entries.get(key)?.value ?? null;
  }

  values(): T[] {
    return [...this.entries.values()].flatMap(({ value }) => value ?? []);
  }

  /** A result that covers at least `shards`. */
  async get(
    key: string,
    shards: number,
    work: Work,
    extend: (previous: T | null, work: Work) => Promise<T>,
  ): Promise<T> {
    const entry = this.entries.get(key) ?? { value: null, job: null };
    this.entries.delete(key);
    this.entries.set(key, entry);
    const idle = [...this.entries].filter(([other, { job }]) => !job && other !== key);
    const capacity = typeof this.capacity === 'number' ? this.capacity : this.capacity();
    for (const [old] of idle.slice(0, Math.max(0, this.entries.size - capacity))) this.entries.delete(old);

    const amended = this.store?.amended.length ?? 0;
    while (!entry.value || entry.value.shards < shards || (entry.value.amended ?? amended) < amended) {
      if (work.signal.aborted) throw cancelled();
      await this.join(entry, (entry.job ??= this.start(entry, extend)), work);
    }
    return entry.value;
  }

  private start(entry: Entry<T>, extend: (previous: T | null, work: Work) => Promise<T>): Job {
    const controller = new AbortController();
    const waiting = new Set<Work>();
    const report = (share: number): void => waiting.forEach((work) => work.report(share));
    const done = extend(entry.value, { signal: controller.signal, report })
      .then((value) => void (controller.signal.aborted || (entry.value = value)))
      .finally(() => {
        controller.abort(cancelled());
        if (entry.job?.controller === controller) entry.job = null;
      });
    return { controller, waiting, done };
  }

  private join(entry: Entry<T>, job: Job, work: Work): Promise<void> {
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        job.waiting.delete(work);
        reject(cancelled());
        // A view that asks again at once, as a grid does when it scrolls, finds the work still running.
        setTimeout(() => {
          if (job.waiting.size > 0 || entry.job !== job) return;
          entry.job = null;
          job.controller.abort(cancelled());
        });
      };
      job.waiting.add(work);
      work.signal.addEventListener('abort', leave);
      job.done.then(resolve, reject).finally(() => work.signal.removeEventListener('abort', leave));
    });
  }
}
