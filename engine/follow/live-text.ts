import type { Source } from '../../store/files/source';
import type { HeldFiles } from '../input/held-files';
import type { Input } from '../input/input';
import { isReadInPlace } from '../input/origin';
import type { FileProgress } from '../load/file-progress';
import type { Loader } from '../load/loader';
import type { LogStore } from '../load/log-store';
import { Tail } from './tail';

export interface LiveContext {
  loader: Loader;
  store: LogStore;
  held: HeldFiles;
  /** Whether a row, once added, must stay as it is. An entry that may gain lines is then held back briefly. */
  final: boolean;
}

/** How long an entry that may gain lines is held back, where rows are final. */
const QUIET_MILLIS = 600;

/** One file of the log while it grows: takes its new text, and has the whole lines of it parsed. */
export class LiveText {
  private tail: Tail | null = null;
  private ended = false;

  constructor(
    private readonly context: LiveContext,
    readonly name: string,
    private readonly kind: { encoding: string; certain: boolean },
    /** Null until a new file has a whole line. */
    public file: FileProgress | null,
    /** The file that had this name before. Its format carries over, and with `headless` its directives too. */
    private readonly before?: { file: FileProgress; headless: boolean },
  ) {}

  async append(text: Buffer): Promise<void> {
    if (text.length > 0) await (this.tail ??= this.openTail()).append(text);
  }

  /** Says that the file's first part is now to be read from elsewhere. */
  move(file: Source['file']): void {
    const origin = this.file?.input.origin;
    if (this.file && origin && isReadInPlace(origin)) this.change(this.file, { file, mapping: null });
  }

  end(): void {
    this.ended = true;
    this.tail?.end();
  }

  async parse(): Promise<void> {
    const { loader, final } = this.context;
    const { tail } = this;
    if (!tail || tail.whole <= (this.file?.position ?? 0)) return;
    const file = (this.file ??= await loader.begin(this.inputOf(tail), this.before));
    const size = tail.whole;
    file.input = { ...file.input, extent: () => ({ size, complete: true }), expectedSize: () => size };
    const mayContinue = !this.ended && Date.now() - tail.grewAt < QUIET_MILLIS;
    await loader.catchUp(file, final ? (mayContinue ? 'hold' : 'append') : 'amend');
  }

  private openTail(): Tail {
    const { file } = this;
    const tail = new Tail(this.context.held.temporary(), file?.input.extent().size ?? 0, this.name);
    if (file) this.change(file, { tail: { from: tail.from, descriptor: tail.descriptor } });
    return tail;
  }

  private change({ index }: FileProgress, change: Partial<Source>): void {
    const { store } = this.context;
    store.changeSource(index, { ...store.files[index].source, ...change });
  }

  private inputOf({ descriptor, whole: size }: Tail): Input {
    return {
      source: { name: this.name, file: descriptor, mapping: null, base: 0 },
      modified: Date.now(),
      encoding: this.kind.encoding,
      certain: () => this.kind.certain,
      weight: 0,
      extent: () => ({ size, complete: true }),
      expectedSize: () => size,
      completed: Promise.resolve(),
    };
  }
}
