import { write } from 'node:fs';
import { promisify } from 'node:util';

const writeAt = promisify(write);

/** A file that is only added to, without holding up the thread. After one failure it takes nothing more. */
export class PageFile {
  size = 0;
  hasFailed = false;
  /** Settles when all that was added so far is written, or has failed. */
  written: Promise<void> = Promise.resolve();

  constructor(
    readonly descriptor: number,
    private readonly most = Infinity,
  ) {}

  /** Gives where the bytes will lie. They must not change until they are written. */
  add({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
    const at = this.size;
    const bytes = new Uint8Array(buffer, byteOffset, byteLength);
    this.size += byteLength;
    const isTooLarge = this.size > this.most;
    const writeAll = async (): Promise<void> => {
      this.hasFailed ||= isTooLarge;
      for (let done = 0; done < bytes.length && !this.hasFailed;)
        done += (
          await writeAt(this.descriptor, bytes, done, Math.min(bytes.length - done, 2 ** 30), at + done)
        ).bytesWritten;
    };
    this.written = this.written.then(writeAll).catch(() => void (this.hasFailed = true));
    return at;
  }
}
