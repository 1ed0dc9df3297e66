import { GrowingCache } from '../../engine/tasks/growing-cache';
import type { Work } from '../../engine/tasks/growing-cache';

/** Keeps the last few results. Views that want the same one share the work, until the last of them gives up. */
export class SharedWork {
  private readonly cache: GrowingCache<{ shards: 0; value: unknown }>;

  constructor(capacity = Infinity) {
    this.cache = new GrowingCache(capacity);
  }

  async get<T>(key: string, work: Work, make: (work: Work) => Promise<T>): Promise<T> {
    const made = await this.cache.get(key, 0, work, async (_, shared) => ({
      shards: 0,
      value: await make(shared),
    }));
    return made.value as T;
  }
}

/** For a step whose progress is not that of the whole. */
export const silently = ({ signal }: Work): Work => ({ signal, report() {} });

/** Awaits steps that run side by side, and reports their mean progress. */
export function together<T extends unknown[]>(
  { signal, report }: Work,
  ...steps: { [K in keyof T]: (work: Work) => Promise<T[K]> | T[K] }
): Promise<T> {
  const shares = steps.map(() => 0);
  const run = async (step: (work: Work) => unknown, at: number): Promise<unknown> => {
    const reach = (share: number): void => {
      shares[at] = Math.max(shares[at], share);
      report(shares.reduce((sum, each) => sum + each) / shares.length);
    };
    const result = await step({ signal, report: reach });
    shares[at] = 1;
    return result;
  };
  return Promise.all(steps.map(run)) as Promise<T>;
}
