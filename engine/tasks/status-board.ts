/** Frequent changes are announced at most this often. */
const THROTTLE_MILLIS = 50;

/** Counts a log's changes, and wakes whoever waits for the next. */
export class StatusBoard {
  version = 1;
  private waiting: (() => void)[] = [];
  private timer: NodeJS.Timeout | null = null;

  async after(seen: number): Promise<void> {
    if (this.version <= seen) await new Promise<void>((wake) => this.waiting.push(wake));
  }

  changedSoon(extraMillis = 0): void {
    this.timer ??= setTimeout(() => this.changed(), THROTTLE_MILLIS + extraMillis);
  }

  changed(): void {
    if (this.timer) clearTimeout(this.timer);
    this.timer = null;
    this.version++;
    for (const wake of this.waiting.splice(0)) wake();
  }
}
