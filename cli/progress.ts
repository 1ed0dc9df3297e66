import { bar, isTerminal } from './terminal';

/** Work that ends sooner than this shows no bar. */
const SHOW_AFTER_MILLIS = 300;
const BAR_WIDTH = 24;

/** One line on standard error, redrawn in place. Anywhere but on a terminal it writes nothing. */
export class ProgressBar {
  readonly enabled = isTerminal(process.stderr);
  private readonly began = Date.now();
  private shown = false;

  /** A null share is one that cannot be known. */
  show(label: string, share: number | null, rows?: number): void {
    if (!this.enabled || Date.now() - this.began < SHOW_AFTER_MILLIS) return;
    const parts = [label];
    if (share !== null)
      parts.push(bar(share, BAR_WIDTH).padEnd(BAR_WIDTH, '·'), `${Math.floor(share * 100)}%`);
    if (rows) parts.push(`${rows.toLocaleString('en-US')} rows`);
    // A line that wrapped could not be drawn over.
    process.stderr.write(`\r${parts.join('  ').slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
    this.shown = true;
  }

  clear(): void {
    if (this.shown) process.stderr.write('\r\x1b[K');
    this.shown = false;
  }
}
