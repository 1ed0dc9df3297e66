import { closeSync, createReadStream, fstatSync } from 'node:fs';
import { addAbortSignal } from 'node:stream';
import type { Readable } from 'node:stream';
import { SluiceError } from '../../core/api/errors';
import { MIXED } from '../../store/files/mixed-text';
import { HEAD_SIZE, isReadableInPlace, packingOf, textKindOf } from '../../store/files/sniff';
import { cannotRead } from '../../store/files/system-errors';
import {
  createProgress,
  PROGRESS_CERTAIN,
  PROGRESS_READ,
  PROGRESS_WRITTEN,
} from '../../store/files/unpack-progress';
import type { WorkerSetup } from '../../workers/setup';
import type { Packed, ZipMember } from '../../workers/unpack/zip';
import { Tail } from '../follow/tail';
import { WorkerThread } from '../pool/worker-thread';
import { CallChooser, POOLED_CALLS } from './file-calls';
import type { ReadAt } from './file-calls';
import { identityOf } from './find-files';
import type { FoundFile, VetPath } from './find-files';
import type { HeldFiles } from './held-files';
import type { Input } from './input';
import { endOfLines, hasUtf16Below, holdsLists } from './look-inside';
import { endOf, withoutPadding } from './origin';
import type { Origin } from './origin';

export interface InputContext {
  setup: WorkerSetup;
  held: HeldFiles;
  encoding: string | undefined;
  /** Whether JSON stays as it is written, even where it holds lists of entries. */
  keepLists?: boolean;
  /** Whether a last line without its end is left for later. */
  follow: boolean;
  signal: AbortSignal;
  vetPath?: VetPath;
  /** For a file that could not be read, or not all of it. */
  report(problem: SluiceError): void;
}

interface Opened extends Packed {
  name: string;
  modified: number;
  identity?: string;
  origin?: Origin;
}

export const nameOfStream = (path: string): string => (path === '-' ? 'stdin' : path);
export const openStream = (path: string): Readable => (path === '-' ? process.stdin : createReadStream(path));

const wholeLines = (bytes: Buffer): Buffer => bytes.subarray(0, bytes.lastIndexOf(10) + 1);

/** Turns files into text that workers can read at any position, unpacking those that need it. */
export class Inputs {
  /** Unpacking has a thread of its own, so that its text is parsed as it comes. */
  private unpacker: WorkerThread | null = null;
  /** All unpacked text shares one temporary file. */
  private spool: { descriptor: number; base: number } | null = null;
  private readonly chooser = new CallChooser();

  constructor(private readonly context: InputContext) {}

  /** Whether lists of entries are opened; null where each file's text decides. */
  get lists(): false | null {
    return this.context.keepLists ? false : null;
  }

  /** Each input is complete before the next is begun. */
  async *of(file: FoundFile): AsyncGenerator<Input> {
    try {
      await this.context.vetPath?.(file.path);
      yield* file.size === null ? this.ofStream(file) : this.ofFile(file);
    } catch (error) {
      this.context.signal.throwIfAborted();
      this.context.report(cannotRead(file.path, error));
    }
  }

  async close(): Promise<void> {
    await this.unpacker?.terminate();
  }

  private async *ofFile({ path, modified }: FoundFile): AsyncGenerator<Input> {
    const calls = await this.chooser.callsFor(path);
    const descriptor = await calls.open(path);
    let isHeld = false;
    try {
      const stats = fstatSync(descriptor, { bigint: true });
      const [size, identity] = [Number(stats.size), stats.ino === 0n ? path : identityOf(stats)];
      yield* this.ofOpened(
        { name: path, descriptor, size, modified, identity },
        calls.reader(descriptor),
        () => {
          isHeld = true;
          return this.context.held.hold(path, descriptor, size);
        },
      );
    } finally {
      // The unpacker may still be reading from the descriptor.
      if (this.context.signal.aborted) await this.close();
      if (!isHeld) closeSync(descriptor);
    }
  }

  private async *ofStream({ path }: FoundFile): AsyncGenerator<Input> {
    yield* this.ofChunks(path, addAbortSignal(this.context.signal, openStream(path)));
  }

  /** Reads a stream to its end first. */
  async *ofChunks(path: string, chunks: AsyncIterable<Buffer>): AsyncGenerator<Input> {
    const name = nameOfStream(path);
    const copy = new Tail(this.context.held.temporary(), 0, name);
    for await (const chunk of chunks) await copy.append(chunk);
    const { descriptor, size } = copy;
    yield* this.ofOpened(
      { name, descriptor, size, modified: Date.now() },
      POOLED_CALLS.reader(descriptor),
      () => ({
        name,
        file: descriptor,
        mapping: null,
        base: 0,
      }),
    );
  }

  private async *ofOpened(file: Opened, read: ReadAt, hold: () => Input['source']): AsyncGenerator<Input> {
    const { name, modified, identity } = file;
    const { follow, encoding } = this.context;
    if (file.size === 0) throw new SluiceError('input', `${name} is empty.`);
    const head = await read(0, Math.min(file.size, HEAD_SIZE));
    const packing = packingOf(head);
    const kind = packing ? null : textKindOf(name, head, encoding);
    if (kind?.encoding === 'utf-8' && (await hasUtf16Below(read, Math.max(0, head.length - 32), file.size)))
      kind.encoding = MIXED;
    const isUtf8 = kind !== null && isReadableInPlace(kind);
    const lists = this.lists ?? (isUtf8 ? await holdsLists(read, head, file.size) : null);
    const inPlace = isUtf8 && !lists;
    const whole = lists && follow && identity ? await endOfLines(read, file.size) : file.size;
    if (whole === 0) return;
    const end = await endOf(read, whole, (bytes) =>
      !inPlace ? bytes : follow ? wholeLines(bytes) : withoutPadding(bytes),
    );
    const origin = identity
      ? { path: name, identity, encoding: kind && !kind.bareCr ? kind.encoding : null, lists, head, ...end }
      : undefined;
    if (packing === 'zip') return yield* this.ofZip({ ...file, origin });
    if (!inPlace) return yield* this.unpacked({ ...file, size: whole, origin }, null);
    const size = end.offset;
    yield {
      origin,
      source: hold(),
      modified,
      encoding: kind.encoding,
      certain: () => kind.certain,
      weight: size,
      extent: () => ({ size, complete: true }),
      expectedSize: () => size,
      completed: Promise.resolve(),
    };
  }

  private thread(): WorkerThread {
    this.context.signal.throwIfAborted();
    if (!this.unpacker?.alive) this.unpacker = new WorkerThread(this.context.setup);
    return this.unpacker;
  }

  private async *ofZip(file: Opened): AsyncGenerator<Input> {
    const { members, damaged } = await this.thread().run('members', [file]);
    if (damaged)
      this.context.report(
        new SluiceError('input', `${file.name} is damaged: the list of its files is missing.`),
      );
    else if (members.length === 0) throw new SluiceError('input', `The archive ${file.name} holds no files.`);
    for (const member of members)
      yield* this.unpacked({ ...file, name: `${file.name}!${member.name}` }, member);
  }

  private async *unpacked(file: Opened, member: ZipMember | null): AsyncGenerator<Input> {
    const { name, modified, origin } = file;
    const { held, encoding, signal, report } = this.context;
    const follow = this.context.follow && Boolean(origin?.encoding);
    const spool = (this.spool ??= { descriptor: held.temporary(), base: 0 });
    const progress = createProgress();
    const counter = (index: number): number => Number(Atomics.load(progress, index));
    const weight = member?.size ?? file.size;
    let complete = false;
    const completed = this.thread()
      .run('unpack', [
        { name, packed: file, member, encoding, lists: origin?.lists ?? this.lists, follow, spool, progress },
      ])
      .then((unpacked) => {
        input.encoding = origin?.encoding ?? unpacked.encoding;
        if (origin) origin.lists = unpacked.lists;
        const isEmpty = counter(PROGRESS_WRITTEN) === 0;
        const outcome = isEmpty ? 'Nothing could be read from it.' : 'What comes before the damage was read.';
        if (unpacked.damage)
          throw new SluiceError('input', `${name} is damaged: ${unpacked.damage}. ${outcome}`);
        if (unpacked.listProblem) throw new SluiceError('input', unpacked.listProblem);
        if (isEmpty) throw new SluiceError('input', `${name} is empty.`);
      })
      .catch((error) => void (signal.aborted || report(cannotRead(name, error))))
      .finally(() => (complete = true));
    const input: Input = {
      origin,
      source: { name, file: spool.descriptor, mapping: null, base: spool.base },
      modified,
      encoding: 'utf-8',
      certain: () => counter(PROGRESS_CERTAIN) === 1,
      weight,
      extent: () => ({ complete, size: counter(PROGRESS_WRITTEN) }),
      expectedSize: () =>
        counter(PROGRESS_WRITTEN) * (complete ? 1 : weight / Math.max(counter(PROGRESS_READ), 1)),
      completed,
    };
    yield input;
    await completed;
    spool.base += counter(PROGRESS_WRITTEN);
  }
}
