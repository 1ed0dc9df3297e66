import { closeSync, createReadStream, fstatSync } from 'node:fs';
import { addAbortSignal } from 'node:stream';
import type { Readable } from 'node:stream';
import { SluiceError } from '../../core/api/errors';
import { MIXED } from '../../store/files/mixed-text';
import { HEAD_SIZE, isReadableInPlace, packingOf, textKindOf } from '../../store/files/sniff';
import type { Packing } from '../../store/files/sniff';
import { cannotRead } from '../../store/files/system-errors';
import { mostUnpacked, tooLarge } from '../../store/files/unpack-progress';
import { Tail } from '../follow/tail';
import { CallChooser, POOLED_CALLS, readAt } from './file-calls';
import type { ReadAt } from './file-calls';
import { identityOf } from './find-files';
import type { FoundFile } from './find-files';
import { isEmpty, Remark } from './input';
import type { Input, InputContext } from './input';
import { endOfLines, hasUtf16Below, holdsLists } from './look-inside';
import { endOf, withoutPadding } from './origin';
import { Repeats } from './repeats';
import { damaged, Unpacker } from './unpacker';
import type { Opened } from './unpacker';

/** How many archives may lie in one another, and how many layers of compression on one file. */
const MAX_NESTING = 3;
/** A member counts as no less than this, so that an archive cannot list the same bytes without end. */
const LEAST_MEMBER = 1024;

/** Folders, and what macOS adds. */
const isClutter = (name: string): boolean => /[\\/]$|^__MACOSX\/|(?:^|\/)\.(?:DS_Store$|_)/.test(name);

const wholeFile = (name: string, descriptor: number, size: number, modified: number): Opened => ({
  name,
  descriptor,
  start: 0,
  size,
  coding: null,
  modified,
  weight: size,
  allowance: { left: mostUnpacked(size) },
  depth: 0,
  layers: 0,
});

export const nameOfStream = (path: string): string => (path === '-' ? 'stdin' : path);
export const openStream = (path: string): Readable => (path === '-' ? process.stdin : createReadStream(path));

const wholeLines = (bytes: Buffer): Buffer => bytes.subarray(0, bytes.lastIndexOf(10) + 1);

/** Turns files into text that workers can read at any position, unpacking those that need it. */
export class Inputs {
  readonly repeats: Repeats;
  private readonly unpacker: Unpacker;
  private readonly chooser = new CallChooser();

  constructor(private readonly context: InputContext) {
    this.unpacker = new Unpacker(context);
    this.repeats = new Repeats(context);
  }

  /** Whether lists of entries are opened; null where each file's text decides. */
  get lists(): false | null {
    return this.context.keepLists ? false : null;
  }

  /** Each input is complete before the next is begun. */
  async *of(
    file: FoundFile,
    isWanted: (input: Input) => boolean | Promise<boolean> = () => true,
  ): AsyncGenerator<Input> {
    try {
      await this.context.vetPath?.(file.path);
      for await (const input of this.textsOf(file))
        if ((await isWanted(input)) && (await this.repeats.admits(input, file))) yield input;
    } catch (error) {
      this.context.signal.throwIfAborted();
      this.context.report(cannotRead(file.path, error));
    }
  }

  /** The same, with copies, and failing where the file cannot be opened. */
  textsOf(file: FoundFile): AsyncGenerator<Input> {
    return file.size === null ? this.ofStream(file) : this.ofFile(file);
  }

  async close(): Promise<void> {
    await this.unpacker.close();
  }

  private async *ofFile({ path, modified }: FoundFile): AsyncGenerator<Input> {
    const calls = await this.chooser.callsFor(path);
    const descriptor = await calls.open(path);
    let isHeld = false;
    try {
      const stats = fstatSync(descriptor, { bigint: true });
      const [size, identity] = [Number(stats.size), stats.ino === 0n ? path : identityOf(stats)];
      yield* this.ofOpened(
        wholeFile(path, descriptor, size, modified),
        calls.reader(descriptor),
        () => {
          isHeld = true;
          return this.context.held.hold(path, descriptor, size);
        },
        identity,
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
      wholeFile(name, descriptor, size, Date.now()),
      POOLED_CALLS.reader(descriptor),
      () => ({
        name,
        file: descriptor,
        mapping: null,
        base: 0,
      }),
    );
  }

  /** `hold` keeps the bytes where they lie for as long as the log is open; without it, text is copied. */
  private async *ofOpened(
    file: Opened,
    read: ReadAt,
    hold: (() => Input['source']) | null,
    identity?: string,
  ): AsyncGenerator<Input> {
    const { name, modified } = file;
    const { encoding } = this.context;
    const follow = this.context.follow && file.depth + file.layers === 0;
    if (file.size === 0) throw isEmpty(name);
    const head = await read(0, Math.min(file.size, HEAD_SIZE));
    const packing = packingOf(head);
    const kind = packing ? null : textKindOf(name, head, encoding);
    if (kind?.encoding === 'utf-8' && (await hasUtf16Below(read, Math.max(0, head.length - 32), file.size)))
      kind.encoding = MIXED;
    const isUtf8 = kind !== null && isReadableInPlace(kind);
    const lists = this.lists ?? (isUtf8 ? await holdsLists(read, head, file.size) : null);
    const inPlace = isUtf8 && !lists && hold !== null;
    const whole = lists && follow && identity ? await endOfLines(read, file.size) : file.size;
    if (whole === 0) return;
    const end = await endOf(read, whole, (bytes) =>
      !inPlace ? bytes : follow ? wholeLines(bytes) : withoutPadding(bytes),
    );
    const origin = identity
      ? { path: name, identity, encoding: kind && !kind.bareCr ? kind.encoding : null, lists, head, ...end }
      : file.origin;
    if (!kind) return yield* this.ofPacked({ ...file, origin }, packing as Packing);
    if (!inPlace) return yield* this.unpacker.textOf({ ...file, size: whole, origin }, kind, lists);
    const size = end.offset;
    yield {
      origin,
      source: hold(),
      modified,
      encoding: kind.encoding,
      certain: () => kind.certain,
      weight: file.weight,
      isInPlace: true,
      extent: () => ({ size, complete: true }),
      expectedSize: () => size,
      completed: Promise.resolve(),
    };
  }

  private async *ofPacked(file: Opened, packing: Packing): AsyncGenerator<Input> {
    const isArchive = packing === 'zip' || packing === 'tar' || packing === '7z';
    if ((isArchive ? file.depth : file.layers) >= MAX_NESTING)
      throw new SluiceError(
        'input',
        `${file.name} is packed more than ${MAX_NESTING} times over; unpack it first.`,
      );
    yield* isArchive ? this.ofArchive(file, packing) : this.ofInner({ ...file, coding: packing });
  }

  /** For bytes inside a file, which may have a layer of compression on them. */
  private async *ofInner(file: Opened): AsyncGenerator<Input> {
    const { unpacker } = this;
    const { name, descriptor, start, size } = file;
    if (file.coding === null) {
      const read: ReadAt = (at, length, into) =>
        readAt(descriptor, start + at, Math.min(length, size - at), into);
      const hold = (): Input['source'] => ({ name, file: descriptor, mapping: null, base: start });
      return yield* this.ofOpened(file, read, unpacker.holds(file) ? hold : null);
    }
    const head = await unpacker.headOf(file);
    if (packingOf(head)) yield* this.ofInner(await unpacker.undo(file));
    else yield* unpacker.textOf(file, textKindOf(name, head, this.context.encoding), this.lists);
  }

  private async *ofArchive(archive: Opened, kind: 'zip' | 'tar' | '7z'): AsyncGenerator<Input> {
    const { signal, report } = this.context;
    const listing = await this.unpacker.list(archive, kind);
    const members = listing.members.filter(({ name }) => !isClutter(name));
    if (listing.damage) report(damaged(archive.name, listing.damage, members.length === 0));
    else if (members.length === 0) throw new Remark(`The archive ${archive.name} holds no files.`);
    const total = members.reduce((sum, { size }) => sum + size, 0);
    for (const { refusal, damage, modified = archive.modified, ...member } of members) {
      const name = `${archive.name}!${member.name}`;
      if ((archive.allowance.left -= LEAST_MEMBER) < 0) throw tooLarge(archive.name);
      try {
        if (refusal) throw new SluiceError('input', `${name} ${refusal}.`);
        if (damage) report(damaged(name, damage, member.size === 0));
        if (damage === 'encrypted' || (damage && member.size === 0)) continue;
        const weight = (archive.weight * member.size) / (total || 1);
        yield* this.ofInner({
          ...archive,
          ...member,
          name,
          modified,
          weight,
          depth: archive.depth + 1,
          layers: 0,
        });
      } catch (error) {
        signal.throwIfAborted();
        report(cannotRead(name, error));
      }
    }
  }
}
