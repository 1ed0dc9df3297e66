import { createStore } from 'zustand';
import { isCancelled, toFailure } from '../../core/api/errors';
import type { Failure } from '../../core/api/errors';

export interface Rows<T> {
  /** Null until the first answer. */
  total: number | null;
  /** The position of `rows[0]`. */
  offset: number;
  rows: T[];
  failure: Failure | null;
  /** The log has grown since these rows were asked for. */
  isBehind: boolean;
}

export type FetchRows<T> = (offset: number, limit: number) => Promise<{ total: number; rows: T[] }>;

export const rowAt = <T>({ rows, offset }: Rows<T>, position: number): T | undefined =>
  rows[position - offset];

/**
 * Holds the rows in view and a margin around them, and no others. One request runs at a time and the next
 * is for wherever the view is by then, so dragging through millions of rows queues nothing up.
 */
export class RowWindow<T> {
  readonly store = createStore<Rows<T>>(() => ({
    total: null,
    offset: 0,
    rows: [],
    failure: null,
    isBehind: false,
  }));
  private view: { first: number; count: number } | null = null;
  private outdated = true;
  private fetching = false;
  private stopped = false;

  constructor(
    private readonly fetchRows: FetchRows<T>,
    private readonly margin: number,
    /** Null for what is not worth showing. */
    private readonly failureOf: (error: unknown) => Failure | null = (error) =>
      isCancelled(error) ? null : toFailure(error),
  ) {}

  show(first: number, count: number): void {
    this.view = { first, count };
    void this.fill();
  }

  /** The current rows stay in view until the new ones come. */
  refresh(): void {
    this.outdated = true;
    this.store.setState({ failure: null, isBehind: true });
    void this.fill();
  }

  stop(): void {
    this.stopped = true;
  }

  private covers(first: number, count: number): boolean {
    const { total, offset, rows } = this.store.getState();
    const slack = Math.floor(this.margin / 3);
    const end = Math.min(total ?? Infinity, first + count + slack);
    return first >= end || (offset <= Math.max(0, first - slack) && offset + rows.length >= end);
  }

  private async fill(): Promise<void> {
    if (this.fetching || this.stopped || !this.view) return;
    const { view } = this;
    if (!this.outdated && this.covers(view.first, view.count)) return;
    const offset = Math.max(0, view.first - this.margin);
    this.outdated = false;
    this.fetching = true;
    try {
      const { total, rows } = await this.fetchRows(offset, view.count + 2 * this.margin);
      this.store.setState({ total, rows, offset, failure: null, isBehind: this.outdated });
    } catch (error) {
      const failure = this.failureOf(error);
      if (failure) this.store.setState({ failure });
    }
    this.fetching = false;
    if (this.outdated || this.view !== view) void this.fill();
  }
}
