const MIN_PAUSE = 300;
const PAUSE_PER_WORK = 3;
/** Answers that come this soon after the first question are drawn together. */
const BATCH_MILLIS = 150;
const MAX_WAIT_FOR_ROWS = 150;

/**
 * Queries compete with reading for the same cores. So a refresh starts only when every query has been
 * answered, and after a pause three times as long as they took.
 */
export class Pacer {
  private running = 0;
  private busySince = 0;
  private readyAt = 0;
  private wanted = false;
  private firstRows: Promise<unknown> | undefined;
  private batched: (() => void)[] = [];
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly refresh: () => void) {}

  /** For the rows of a table, which the user is waiting to read. */
  first<T>(query: Promise<T>): Promise<T> {
    this.firstRows ??= Promise.race([
      query.catch(() => {}),
      new Promise((done) => setTimeout(done, MAX_WAIT_FOR_ROWS)),
    ]);
    return this.track(query);
  }

  /** For figures and charts. They let the log's very first rows go ahead; after that the engine's own order is enough. */
  afterRows<T>(ask: () => Promise<T>): Promise<T> {
    // The first step lets a table that is drawn in the same pass ask for its rows.
    return this.batch(
      Promise.resolve()
        .then(() => this.firstRows)
        .then(ask),
    );
  }

  /** Settles once the panels have asked for what they need, and been answered. */
  async idle(): Promise<void> {
    do await new Promise((done) => setTimeout(done, MAX_WAIT_FOR_ROWS));
    while (this.running > 0);
  }

  private async track<T>(query: Promise<T>): Promise<T> {
    if (this.running++ === 0) this.busySince = Date.now();
    try {
      return await query;
    } finally {
      if (--this.running === 0) {
        const now = Date.now();
        this.readyAt = Math.max(this.readyAt, now + PAUSE_PER_WORK * (now - this.busySince));
        this.schedule();
        this.release();
      }
    }
  }

  /** The same, but holds the answer a moment for the others: each separate drawing takes a core from the queries. */
  private async batch<T>(query: Promise<T>): Promise<T> {
    const answer = await this.track(query);
    const wait = this.busySince + BATCH_MILLIS - Date.now();
    if (this.running === 0 || wait <= 0) return answer;
    await new Promise<void>((go) => this.batched.push(go) === 1 && setTimeout(() => this.release(), wait));
    return answer;
  }

  refreshSoon(): void {
    this.wanted = true;
    this.schedule();
  }

  refreshNow(): void {
    this.cancel();
    this.readyAt = Date.now() + MIN_PAUSE;
    this.refresh();
  }

  cancel(): void {
    this.wanted = false;
    clearTimeout(this.timer);
  }

  private release(): void {
    for (const go of this.batched.splice(0)) go();
  }

  private schedule(): void {
    clearTimeout(this.timer);
    if (!this.wanted) return;
    this.timer = setTimeout(() => this.running === 0 && this.refreshNow(), this.readyAt - Date.now());
  }
}
