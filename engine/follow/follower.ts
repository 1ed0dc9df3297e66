// Keeps a log up to date with its files, by polling them a few times a second.
//
// Polling works on every file system, and holds no lock. Files are known by identity, not name: one that is renamed
// is still read, and whatever then takes its name is a new file. One that no longer holds the bytes last read from it
// was truncated: its end is sought in a copy beside it, and what it holds now is a new file too. But a file that
// comes back with all that was read from it, as after a longer copy has replaced it, goes on where it was.
import { closeSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { SluiceError } from '../../core/api/errors';
import { HEAD_SIZE, packingOf, textKindOf } from '../../store/files/sniff';
import { cannotRead, systemCode } from '../../store/files/system-errors';
import { POOLED_CALLS } from '../input/file-calls';
import { findFiles } from '../input/find-files';
import type { FoundFile, VetPath } from '../input/find-files';
import type { Input } from '../input/input';
import type { Inputs } from '../input/inputs';
import { isReadInPlace, withoutPadding } from '../input/origin';
import type { Origin } from '../input/origin';
import { FollowedFile } from './followed-file';
import { FollowedStream } from './followed-stream';
import { likenessTo } from './likeness';
import type { ReadText } from './likeness';
import { LiveText } from './live-text';
import type { LiveContext } from './live-text';

const POLL_MILLIS = 150;
/** A file that has been quiet for this long is closed. If it is gone by then, it has ended. */
const IDLE_MILLIS = 30_000;

/** How long a file that may be a copy in the making is given to grow again. */
const REFILL_MILLIS = 1000;

export interface FollowContext extends LiveContext {
  paths: string[];
  /** The files as they were when the log was opened. */
  found: FoundFile[];
  inputs: Inputs;
  encoding: string | undefined;
  vetPath?: VetPath;
  /** The paths or identities of Sluice's own exports, which must not come back as new files. */
  written: ReadonlySet<string>;
  report(problem: SluiceError): void;
}

/** A file that was read, and how a new one stands to it. */
interface Like {
  file: FollowedFile;
  likeness: 'part' | 'whole';
}

const stampOf = ({ size, modified }: FoundFile): string => `${size} ${modified}`;
const startsWith = (bytes: Buffer, start: Buffer): boolean => bytes.subarray(0, start.length).equals(start);

export class Follower {
  /** By identity. */
  private readonly files = new Map<string, FollowedFile>();
  /** Every file that was read, the latest last. */
  private readonly history: FollowedFile[] = [];
  /** Each file's size and modification time when it was last handled, by identity. */
  private readonly stamps = new Map<string, string>();
  private readonly streams: FollowedStream[];
  /** The size of each file that may be a copy in the making, and since when it has had that. */
  private readonly refills = new Map<string, { size: number; since: number }>();
  private previous = new Map<string, string>();

  constructor(private readonly context: FollowContext) {
    const { loader, found, encoding, report, paths } = context;
    for (const file of loader.files) {
      const { origin, source, certain } = file.input;
      if (!origin?.encoding) continue;
      const text = new LiveText(
        context,
        origin.path,
        { encoding: origin.encoding, certain: certain() },
        file,
      );
      const isHeld = isReadInPlace(origin) && typeof source.file === 'number';
      this.add(new FollowedFile(origin, text, isHeld ? (source.file as number) : null, context.vetPath));
    }
    const packed = new Set(
      loader.files
        .map(({ input }) => input.origin)
        .flatMap((origin) => (origin && !origin.encoding ? origin.identity : [])),
    );
    for (const file of found)
      if (packed.has(file.identity) || context.inputs.repeats.skipped.has(file.identity))
        this.stamps.set(file.identity, stampOf(file));
    const waiting = found.filter(({ size, path }) => size === null && paths.includes(path));
    this.streams = waiting.map(
      ({ path }) => new FollowedStream(path, context, { encoding, lists: context.inputs.lists }, report),
    );
  }

  /** Follows until the signal, or until all that there is to follow are streams that have ended. */
  async run(signal: AbortSignal): Promise<void> {
    const { paths, found } = this.context;
    const onDisk = paths.filter((path) => !found.some((file) => file.size === null && file.path === path));
    while (!signal.aborted) {
      const began = Date.now();
      const isLast = onDisk.length === 0 && this.streams.every(({ ended }) => ended);
      const listed = await this.list(onDisk);
      const listing = Date.now() - began;
      await this.readFiles(listed);
      for (const stream of this.streams) await this.readStream(stream);
      if (isLast) return;
      // A folder of thousands takes a while to list, and must not keep a core busy.
      await sleep(Math.max(POLL_MILLIS, listing * 2), undefined, { signal }).catch(() => {});
    }
  }

  close(): void {
    for (const file of this.history) file.close();
    for (const stream of this.streams) stream.close();
  }

  private add(file: FollowedFile): void {
    this.files.set(file.origin.identity, file);
    this.history.push(file);
  }

  private async list(paths: string[]): Promise<Map<string, FoundFile>> {
    const { vetPath, written } = this.context;
    // In the midst of a rotation there is no file, which is not an error.
    const found = await findFiles(paths, () => {}, vetPath);
    const files = found.filter(({ identity }) => !written.has(identity));
    return new Map(
      files
        .filter(({ size, path }) => size !== null && !written.has(resolve(path)))
        .map((file) => [file.identity, file]),
    );
  }

  /** Older files first, so that the last lines of a rotated file come before the first of the next. */
  private async readFiles(listed: Map<string, FoundFile>): Promise<void> {
    for (const [identity, file] of [...this.files]) {
      const found = listed.get(identity);
      await this.reportingErrors(file.origin.path, () => this.readKnown(file, found));
    }
    for (const found of listed.values()) {
      if (this.files.has(found.identity) || this.stamps.get(found.identity) === stampOf(found)) continue;
      await this.reportingErrors(found.path, () => this.readNew(found, listed));
    }
    this.previous = new Map([...listed].map(([identity, found]) => [identity, stampOf(found)]));
  }

  /** A file that cannot be read now is reported, and tried again. */
  private async reportingErrors(path: string, read: () => Promise<void>): Promise<void> {
    try {
      await read();
    } catch (error) {
      if (error instanceof SluiceError && (error.code !== 'input' || this.context.store.isFull)) throw error;
      if (systemCode(error) !== 'ENOENT') this.context.report(cannotRead(path, error));
    }
  }

  private async readKnown(file: FollowedFile, found: FoundFile | undefined): Promise<void> {
    const { origin, text } = file;
    const { identity } = origin;
    if (found && found.path !== origin.path) {
      origin.path = found.path;
      if (typeof text.file?.input.source.file === 'string') text.move(found.path);
    }
    const hasChanged =
      found && (found.size !== origin.offset || this.stamps.get(identity) !== stampOf(found));
    const isIntact = file.isOpen || hasChanged ? await file.readNewBytes() : true;
    if (found) this.stamps.set(identity, stampOf(found));
    const isIdle = Date.now() - file.activeAt > IDLE_MILLIS;
    if (isIntact) this.refills.delete(identity);
    if (!isIntact) await this.afterTruncation(file, found);
    else if (isIdle && !found) await this.retire(file, identity);
    // An old file among thousands holds no descriptor; one that is being written to does, to outlive a rename.
    else if (isIdle || (found && Date.now() - found.modified > IDLE_MILLIS)) file.close();
    if (file.problem) this.context.report(new SluiceError('input', file.problem));
    await text.parse();
  }

  private async retire(file: FollowedFile, identity: string): Promise<void> {
    this.files.delete(identity);
    this.stamps.delete(identity);
    await file.end();
  }

  private async afterTruncation(file: FollowedFile, found: FoundFile | undefined): Promise<void> {
    const { held, report } = this.context;
    const { identity, path } = file.origin;
    const hasCopy = await file.moveToCopy(
      (other) => this.files.has(other),
      (descriptor) => held.keep(descriptor),
    );
    if (hasCopy) {
      await file.readNewBytes();
      this.files.set(file.origin.identity, file);
    } else if (found && (await file.mayBeRefilling()) && this.isGrowing(found)) {
      // So that the next poll looks at it again.
      return void this.stamps.delete(identity);
    } else {
      report(
        new SluiceError(
          'input',
          `${path} was truncated or rewritten, and no copy of it was found. It is read again from its start.`,
        ),
      );
    }
    await this.retire(file, identity);
  }

  private isGrowing({ identity, size }: FoundFile): boolean {
    if (this.refills.get(identity)?.size !== size)
      this.refills.set(identity, { size: size ?? 0, since: Date.now() });
    return Date.now() - (this.refills.get(identity)?.since ?? 0) < REFILL_MILLIS;
  }

  private async readNew(found: FoundFile, listed: Map<string, FoundFile>): Promise<void> {
    const { context } = this;
    const { path, identity } = found;
    await context.vetPath?.(path);
    const descriptor = await POOLED_CALLS.open(path);
    const read = POOLED_CALLS.reader(descriptor);
    let head: Buffer, like: Like[];
    try {
      head = await read(0, HEAD_SIZE);
      const size = head.length < HEAD_SIZE ? withoutPadding(head).length : (found.size ?? 0);
      like = size === 0 || packingOf(head) ? [] : await this.filesLike(size, read);
    } finally {
      closeSync(descriptor);
    }
    if (packingOf(head)) return this.readPacked(found);
    const before = this.history
      .filter(({ text, origin }) => text.name === path || origin.path === path)
      .at(-1);
    const isLive = (file: FollowedFile): boolean => this.files.get(file.origin.identity) === file;
    const replaced = like.find(
      ({ file }) => file === before && isLive(file) && !listed.has(file.origin.identity),
    );
    if (replaced?.likeness === 'part' && this.isGrowing(found)) return;
    // Of two files that were the same at first, the one that was left out may be the one that is written to.
    const outgrown = like.find(
      ({ file }) =>
        context.inputs.repeats.skipped.has(identity) &&
        isLive(file) &&
        (found.size ?? 0) > file.origin.offset,
    );
    const continued = replaced?.likeness === 'whole' ? replaced.file : outgrown?.file;
    if (continued) {
      this.files.delete(continued.origin.identity);
      continued.continueIn(found);
      this.files.set(identity, continued);
      return this.readKnown(continued, found);
    }
    this.stamps.set(identity, stampOf(found));
    // What a rotation has copied is not new. A file that only begins alike will differ soon, and join then.
    const isCopy = ({ file: { origin } }: Like): boolean =>
      origin.path !== path && (found.size ?? 0) <= origin.offset;
    if (head.length === 0 || (!before && like.some(isCopy))) return;

    const kind = textKindOf(path, head, context.encoding);
    const firstLine = before?.origin.head.subarray(0, before.origin.head.indexOf(10) + 1);
    const predecessor = before?.text.file && {
      file: before.text.file,
      headless: !startsWith(head, firstLine ?? head),
    };
    const origin: Origin = {
      path,
      identity,
      encoding: kind.encoding,
      lists: context.inputs.lists,
      offset: 0,
      head: Buffer.alloc(0),
      last: Buffer.alloc(0),
    };
    const file = new FollowedFile(
      origin,
      new LiveText(context, path, kind, null, predecessor ?? undefined),
      null,
      context.vetPath,
    );
    this.add(file);
    await this.readKnown(file, found);
  }

  private async filesLike(size: number, read: ReadText): Promise<Like[]> {
    const head = await read(0, Math.min(size, HEAD_SIZE));
    const cached: ReadText = async (at, length) =>
      at + length <= head.length ? head.subarray(at, at + length) : read(at, length);
    const like: Like[] = [];
    for (const file of this.history) {
      const likeness = await likenessTo(file.origin, size, cached);
      if (likeness) like.push({ file, likeness });
    }
    return like;
  }

  /** A compressed file joins once it has stopped growing, unless it is a followed file, rotated. */
  private async readPacked(found: FoundFile): Promise<void> {
    const { inputs, loader } = this.context;
    if (this.previous.get(found.identity) !== stampOf(found)) return;
    this.stamps.set(found.identity, stampOf(found));
    const mayBeRotated = ({ text }: FollowedFile): boolean =>
      basename(found.path).startsWith(basename(text.name));
    const isNew = async (input: Input): Promise<boolean> => {
      await input.completed;
      const { size } = input.extent();
      // The bytes of a file in another encoding are not those of its text, so only its name and folder can tell.
      const isConverted = (file: FollowedFile): boolean =>
        file.origin.encoding !== 'utf-8' && dirname(file.text.name) === dirname(found.path);
      const like =
        size > 0
          ? await this.filesLike(size, async (at, length) => inputs.repeats.bytes(input, at, length))
          : [];
      return (
        !like.some(({ file }) => size <= file.origin.offset || mayBeRotated(file)) &&
        !this.history.some((file) => isConverted(file) && mayBeRotated(file))
      );
    };
    for await (const input of inputs.of(found, isNew)) await loader.add(input);
    await loader.finish();
  }

  private async readStream(stream: FollowedStream): Promise<void> {
    const { inputs, loader } = this.context;
    const { packed } = stream;
    stream.packed = null;
    if (packed) for await (const input of inputs.ofChunks(stream.path, packed)) await loader.add(input);
    await loader.finish();
    await stream.text?.parse();
  }
}
