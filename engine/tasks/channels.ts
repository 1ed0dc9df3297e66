import { cancelled } from '../../core/api/errors';
import type { Work } from './growing-cache';
import type { StatusBoard } from './status-board';

/** A task that ends sooner than this shows no progress. */
const PROGRESS_DELAY_MILLIS = 150;

/** The queries under way on one log, and how far each has come. */
export class Channels {
  private readonly controllers = new Map<string | symbol, AbortController>();
  private readonly running = new Set<Promise<unknown>>();
  private readonly shares = new Map<string, number>();

  constructor(private readonly board: StatusBoard) {}

  get tasks(): Record<string, number> {
    return Object.fromEntries(this.shares);
  }

  /** Runs a query, having cancelled the one before it on the same channel. */
  async run<T>(name: string | undefined, query: (work: Work) => Promise<T>): Promise<T> {
    const channel = name ?? Symbol();
    const controller = new AbortController();
    const began = Date.now();
    this.cancel(channel);
    this.controllers.set(channel, controller);
    const report = (share: number): void => {
      if (
        name === undefined ||
        Date.now() - began < PROGRESS_DELAY_MILLIS ||
        this.controllers.get(name) !== controller
      )
        return;
      this.shares.set(name, share);
      this.board.changedSoon();
    };
    const result = query({ signal: controller.signal, report });
    this.running.add(result);
    try {
      return await result;
    } finally {
      this.running.delete(result);
      if (this.controllers.get(channel) === controller) this.cancel(channel);
    }
  }

  cancel(channel: string | symbol): void {
    this.controllers.get(channel)?.abort(cancelled());
    this.controllers.delete(channel);
    if (typeof channel === 'string' && this.shares.delete(channel)) this.board.changedSoon();
  }

  /** Cancels every query at once, and settles when they have ended. */
  async close(): Promise<void> {
    for (const channel of [...this.controllers.keys()]) this.cancel(channel);
    await Promise.allSettled(this.running);
  }
}
