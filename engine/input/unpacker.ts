import { SluiceError } from '../../core/api/errors';
import type { TextKind } from '../../store/files/sniff';
import { cannotRead } from '../../store/files/system-errors';
import { createProgress, PROGRESS_READ, PROGRESS_WRITTEN } from '../../store/files/unpack-progress';
import type { Damage, Listing, Packed } from '../../workers/unpack/packed';
import type { Spooling } from '../../workers/unpack/unpack';
import { WorkerThread } from '../pool/worker-thread';
import { isEmpty } from './input';
import type { Input, InputContext } from './input';
import type { Origin } from './origin';

/** A file on disk, or one inside it. */
export interface Opened extends Packed {
  name: string;
  modified: number;
  /** Of the file on disk. */
  origin?: Origin;
  /** How many bytes on disk it stands for. */
  weight: number;
  /** How many more bytes the file on disk may unpack to. All that is inside it shares this. */
  allowance: { left: number };
  /** How many archives it is in, and how many layers of compression were taken off it since the last. */
  depth: number;
  layers: number;
}

const DAMAGES: Record<Damage, [cause: string, rows?: string]> = {
  cut: ['is damaged: it ends early', 'If it was only cut short, the rows that were read are right.'],
  corrupt: ['is damaged: its data is corrupt', 'Any of its rows may be wrong, and some may be missing.'],
  trailing: ['is damaged: what follows its end was not read', 'The rows that were read are right.'],
  list: ['is damaged: the list of its files is not whole', 'Some of them may be missing.'],
  window: ['needs 2 GiB or more of memory to unpack, as after zstd --long=31; unpack it first'],
  sealed: ['is encrypted, or else the list of its files is damaged'],
  encrypted: ['is encrypted; unpack it first'],
};

export function damaged(name: string, damage: Damage, gaveNothing: boolean): SluiceError {
  const [cause, rows] = DAMAGES[damage];
  const outcome = rows && (gaveNothing ? 'Nothing could be read from it.' : rows);
  return new SluiceError('input', `${name} ${cause}.${outcome ? ` ${outcome}` : ''}`);
}

/** Unpacks on a thread of its own, so that text is parsed as it comes. All that it writes shares one temporary file. */
export class Unpacker {
  private worker: WorkerThread | null = null;
  private spool: Spooling['spool'] | null = null;

  constructor(private readonly context: InputContext) {}

  async close(): Promise<void> {
    await this.worker?.terminate();
  }

  /** Whether those bytes stay for as long as the log is open. */
  holds({ descriptor }: Packed): boolean {
    return descriptor === this.spool?.descriptor;
  }

  async headOf(file: Opened): Promise<Buffer> {
    return Buffer.from(await this.thread().run('head', [file]));
  }

  list(file: Opened, kind: 'zip' | 'tar' | '7z'): Promise<Listing> {
    if (kind !== '7z') return this.thread().run(kind === 'zip' ? 'listZip' : 'listTar', [file]);
    return this.spooled(file, (spooling) => this.thread().run('unpackSevenZip', [file, spooling]));
  }

  /** The file with its layer of compression undone, where that leaves an archive or another layer. */
  undo(file: Opened): Promise<Opened> {
    return this.spooled(file, async (spooling) => {
      const { damage } = await this.thread().run('unpack', [
        { ...spooling, packed: file, text: null, follow: false },
      ]);
      const size = Number(spooling.progress[PROGRESS_WRITTEN]);
      if (damage) this.context.report(damaged(file.name, damage, size === 0));
      const { descriptor, base: start } = spooling.spool;
      return { ...file, descriptor, start, size, coding: null, layers: file.layers + 1 };
    });
  }

  async *textOf(file: Opened, kind: TextKind, lists: boolean | null): AsyncGenerator<Input> {
    const { name, modified, origin, size, weight } = file;
    const { signal, report } = this.context;
    const follow = this.context.follow && Boolean(origin?.encoding);
    const spooling = this.spooling(file);
    const counter = (index: number): number => Number(Atomics.load(spooling.progress, index));
    let complete = false;
    const unpack = async (): Promise<void> => {
      const unpacked = await this.thread().run('unpack', [
        { ...spooling, packed: file, text: { ...kind, lists }, follow },
      ]);
      if (origin?.encoding) origin.lists = unpacked.lists;
      const gaveNothing = counter(PROGRESS_WRITTEN) === 0;
      if (unpacked.damage) throw damaged(name, unpacked.damage, gaveNothing);
      if (unpacked.listProblem) throw new SluiceError('input', unpacked.listProblem);
      if (gaveNothing) throw isEmpty(name);
    };
    const completed = this.spooled(file, unpack, spooling)
      .catch((error) => void (signal.aborted || report(cannotRead(name, error))))
      .finally(() => (complete = true));
    yield {
      origin,
      source: { name, file: spooling.spool.descriptor, mapping: null, base: spooling.spool.base },
      modified,
      encoding: kind.encoding,
      certain: () => kind.certain,
      weight,
      extent: () => ({ complete, size: counter(PROGRESS_WRITTEN) }),
      expectedSize: () =>
        counter(PROGRESS_WRITTEN) * (complete ? 1 : size / Math.max(counter(PROGRESS_READ), 1)),
      completed,
    };
    await completed;
  }

  private thread(): WorkerThread {
    this.context.signal.throwIfAborted();
    if (!this.worker?.alive) this.worker = new WorkerThread(this.context.setup);
    return this.worker;
  }

  private spooling({ name, allowance }: Opened): Spooling {
    this.spool ??= { descriptor: this.context.held.temporary(), base: 0 };
    return { name, spool: this.spool, allowance: allowance.left, progress: createProgress() };
  }

  /** Has the work write to the spool, and counts what it wrote, however it ends. */
  private async spooled<T>(
    file: Opened,
    work: (spooling: Spooling) => Promise<T>,
    spooling = this.spooling(file),
  ): Promise<T> {
    try {
      return await work(spooling);
    } finally {
      const written = Number(Atomics.load(spooling.progress, PROGRESS_WRITTEN));
      this.spool = { ...spooling.spool, base: spooling.spool.base + written };
      file.allowance.left -= written;
    }
  }
}
