import { totalmem } from 'node:os';

/** Half of the machine. Electron's array buffers together stop at 16 GiB, or 8 on Windows. */
export function defaultMemoryLimit(): number {
  const machine = Math.min(totalmem(), process.constrainedMemory?.() || Infinity);
  const cage = !process.versions.electron ? Infinity : (process.platform === 'win32' ? 5 : 10) * 2 ** 30;
  return Math.min(machine / 2, cage);
}

/** What the threads, their code and the text that they are reading take, whatever the log. */
const OVERHEAD = 200 * 2 ** 20;
/** What is left is for one query's work, such as a sort. */
const HELD_SHARE = 0.6;
const LEAST_WORK = 4096;

/** The one limit on what a log holds in memory. What does not fit under it lies in files. */
export class Memory {
  private held = 0;
  private readonly holders: (() => number)[] = [];
  limit = defaultMemoryLimit();

  private get usable(): number {
    return Math.max(this.limit - OVERHEAD, this.limit / 8);
  }

  /** How much one query may take while it runs. */
  get forWork(): number {
    return Math.max(LEAST_WORK, (this.usable * (1 - HELD_SHARE)) / 2);
  }

  get bytes(): number {
    return this.holders.reduce((sum, bytes) => sum + bytes(), this.held);
  }

  fits(bytes: number): boolean {
    return this.bytes + bytes <= this.usable * HELD_SHARE;
  }

  /** For a holder that knows its own size. */
  count(bytes: () => number): void {
    this.holders.push(bytes);
  }

  /** With a negative number, gives back. */
  take(bytes: number): void {
    this.held += bytes;
  }
}
