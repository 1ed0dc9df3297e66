// A log often lies beside its own .gz, or a copy of itself, and would then count twice.
// Only texts that begin alike are compared, so other files cost one short read.
import { createHash } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { HEAD_SIZE } from '../../store/files/sniff';
import { SourceReader } from '../../store/files/source';
import type { FoundFile } from './find-files';
import { reach, Remark } from './input';
import type { Input, InputContext } from './input';
import { isReadInPlace, LAST_SIZE, withoutPadding } from './origin';

const CHUNK = 2 ** 20;
/** Of the files that begin alike, as after a long banner, only the latest are looked at for being a part of another. */
const MOST_COMPARED = 32;

interface Text {
  input: Input;
  file: FoundFile;
}

export class Repeats {
  /** The identities of the files that were left out. */
  readonly skipped = new Set<string>();
  /** The files that were found to repeat another. */
  readonly repeating = new Set<FoundFile>();
  /** The start of each text that had to be unpacked. */
  readonly heads = new WeakMap<Input, Buffer>();
  private readonly byHead = new Map<string, Text[]>();
  private readonly reader: SourceReader;

  constructor(private readonly context: InputContext) {
    this.reader = new SourceReader(context.setup.root);
  }

  /** The start of a text, or all of a short one. */
  async headOf(input: Input): Promise<Buffer> {
    if (input.waiting) return input.waiting.head;
    const { size } = await reach(input, HEAD_SIZE, this.context.signal);
    const { origin } = input;
    return origin && isReadInPlace(origin)
      ? origin.head.subarray(0, size)
      : this.bytes(input, 0, Math.min(size, HEAD_SIZE));
  }

  bytes({ source }: Input, at: number, length: number): Buffer {
    try {
      return this.reader.bytes({ ...source, mapping: null }, at, length);
    } finally {
      this.reader.release();
    }
  }

  /** Whether to read a text. Warns of one that an earlier text has already given. */
  async admits(input: Input, file: FoundFile): Promise<boolean> {
    const whole = await this.headOf(input);
    if (!input.origin || !isReadInPlace(input.origin)) this.heads.set(input, whole);
    const head = withoutPadding(whole);
    if (head.length === 0) return true;
    const key = createHash('sha1').update(head).digest('base64');
    const alike = this.byHead.get(key) ?? [];
    if (alike.length > 0) await input.completed;
    const size = input.extent().size;
    const latest = new Set(alike.slice(-MOST_COMPARED));
    for (const earlier of alike.filter((text) => latest.has(text) || text.input.extent().size === size)) {
      // A file that can no longer be read is reported when its rows are.
      const overlap = await this.overlapOf(earlier.input, input).catch(() => null);
      if (!overlap) continue;
      this.repeating.add(file);
      const [first, name] = [earlier.input.source.name, input.source.name];
      const warn = (text: string): void => this.context.report(new Remark(text));
      if (overlap === 'start') {
        const [part, whole] = earlier.input.extent().size < size ? [first, name] : [name, first];
        warn(`${whole} begins with all of ${part}, so those entries count twice.`);
      } else if (file !== earlier.file && file.isNamed && earlier.file.isNamed) {
        warn(`${name} has the same content as ${first}. Both were named, so those entries count twice.`);
      } else {
        warn(`${name} has the same content as ${first}, and is read once.`);
        if (file !== earlier.file) this.skipped.add(file.identity);
        // It now stands for the named file too.
        if (file.isNamed) earlier.file = file;
        return false;
      }
      break;
    }
    this.byHead.set(key, alike);
    alike.push({ input, file });
    return true;
  }

  /** `start`: one is the start of the other. */
  private async overlapOf(a: Input, b: Input): Promise<'same' | 'start' | null> {
    for (const { waiting } of [a, b]) await waiting?.reach(Infinity);
    const [short, long] = [a, b].sort((x, y) => x.extent().size - y.extent().size);
    const [size, longSize] = [short.extent().size, long.extent().size];
    const agree = (at: number, length: number): boolean =>
      this.bytes(a, at, length).equals(this.bytes(b, at, length));
    if (!agree(Math.max(0, size - LAST_SIZE), Math.min(size, LAST_SIZE))) return null;
    for (let at = 0; at < size; at += CHUNK) {
      if (!agree(at, Math.min(CHUNK, size - at))) return null;
      await nextTurn(undefined, { signal: this.context.signal });
    }
    const rest = this.bytes(long, size, Math.min(longSize - size, CHUNK));
    return longSize - size < CHUNK && !rest.some(Boolean) ? 'same' : 'start';
  }
}
