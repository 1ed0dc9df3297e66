import { write } from 'node:fs';
import { promisify } from 'node:util';
import { cannotWrite } from '../../store/files/system-errors';

/**
 * The text that a file has gained since it was read, kept in a temporary file. The original may be truncated at
 * any moment, and a line that was seen must not be lost with it.
 */
export class Tail {
  /** Where the text so far ends, and where its last whole line does. Both count from the start of the file. */
  size: number;
  whole: number;
  grewAt = Date.now();

  constructor(
    readonly descriptor: number,
    readonly from: number,
    private readonly name: string,
  ) {
    this.size = this.whole = from;
  }

  async append(text: Buffer): Promise<void> {
    try {
      for (let at = 0; at < text.length;) {
        at += (
          await promisify(write)(this.descriptor, text, at, text.length - at, this.size - this.from + at)
        ).bytesWritten;
      }
    } catch (error) {
      throw cannotWrite(`a temporary copy of ${this.name}`, error);
    }
    const feed = text.lastIndexOf(10);
    if (feed >= 0) this.whole = this.size + feed + 1;
    this.size += text.length;
    this.grewAt = Date.now();
  }

  /** No more will come, so a last line without an end counts as whole. */
  end(): void {
    this.whole = this.size;
  }
}
