import type { Work } from '../../engine/tasks/growing-cache';
import { SharedWork } from './shared-work';

const MOST_KEPT = 3;

/** The last few cached views of one kind. Each leaves the cluster's cache when it is neither recent nor in use. */
export class RecentViews<View extends { drop(): void }> {
  private readonly kept = new Map<string, { making: SharedWork; view?: View; users: number }>();

  constructor(private readonly make: (query: string, work: Work) => Promise<View>) {}

  async use<T>(query: string, work: Work, use: (view: View) => Promise<T>): Promise<T> {
    const entry = this.kept.get(query) ?? { making: new SharedWork(), users: 0 };
    this.kept.delete(query);
    this.kept.set(query, entry);
    entry.users++;
    try {
      return await use(
        await entry.making.get('', work, async (shared) => {
          const view = await this.make(query, shared);
          if (shared.signal.aborted || this.kept.get(query) !== entry) view.drop();
          else entry.view = view;
          return view;
        }),
      );
    } catch (error) {
      // Whatever went wrong, the next try starts afresh.
      if (!work.signal.aborted && entry.users === 1) this.forget(query);
      throw error;
    } finally {
      entry.users--;
      for (const [old, { users }] of [...this.kept].slice(0, -MOST_KEPT)) if (users === 0) this.forget(old);
    }
  }

  private forget(query: string): void {
    this.kept.get(query)?.view?.drop();
    this.kept.delete(query);
  }
}
