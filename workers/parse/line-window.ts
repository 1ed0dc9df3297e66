import { cleanLine } from '../../formats/entries';
import { decodeLine } from '../../store/files/decode';
import type { SourceReader } from '../../store/files/source';
import { MAX_ROW_BYTES } from '../../store/shard';
import type { FileText } from '../log-data';

const LF = 10;

/** How much of a file's text there is. More may come while it is being unpacked or piped in. */
export interface Extent {
  size: number;
  complete: boolean;
}

/** Thrown when a line or entry runs into text that has not arrived yet. */
export class TextPending extends Error {}

export interface Line {
  at: number;
  /** Where the next line begins. */
  end: number;
  text: string;
}

/** Lines from a stretch of a file, which reads on when the last of them is cut. Positions count from `start`. */
export class LineWindow {
  /** Whether colour codes or NULs were taken out of a line. */
  noisy = false;
  private last: Line | null = null;

  constructor(
    public bytes: Buffer,
    private readonly start: number,
    private readonly extent: Extent,
    private readonly file: FileText,
    private readonly io: SourceReader,
  ) {}

  /** The clean line that begins at a position; null at the end of the file, or if it is over the limit. */
  lineAt(at: number): Line | null {
    if (this.last?.at === at) return this.last;
    let feed = this.bytes.indexOf(LF, at);
    while (feed < 0 && this.bytes.length - at <= MAX_ROW_BYTES && this.readMore())
      feed = this.bytes.indexOf(LF, at);
    const end = feed < 0 ? this.bytes.length : feed + 1;
    if (at >= end || end - at > MAX_ROW_BYTES) return null;
    const decoded = decodeLine(this.bytes, at, feed < 0 ? end : feed, this.file.guessEncoding);
    const text = cleanLine(decoded);
    if (text.length < decoded.length - 1 || !decoded.startsWith(text)) this.noisy = true;
    return (this.last = { at, end, text });
  }

  /** Where a line that is over the limit ends, found without keeping it. */
  endOfLongLine(at: number): number {
    const { size, complete } = this.extent;
    const block = Buffer.allocUnsafe(2 ** 20);
    for (let position = this.start + at; position < size; position += block.length) {
      const part = block.subarray(0, Math.min(block.length, size - position));
      this.io.read(this.file.source, position, part);
      const feed = part.indexOf(LF);
      if (feed >= 0) return position - this.start + feed + 1;
    }
    if (!complete) throw new TextPending();
    return size - this.start;
  }

  private readMore(): boolean {
    const position = this.start + this.bytes.length;
    const length = Math.min(this.extent.size - position, Math.max(this.bytes.length, 65_536));
    if (length <= 0 && !this.extent.complete) throw new TextPending();
    if (length > 0)
      this.bytes = Buffer.concat([this.bytes, this.io.bytes(this.file.source, position, length)]);
    return length > 0;
  }
}
