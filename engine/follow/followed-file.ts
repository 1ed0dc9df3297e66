import { closeSync, fstatSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { namesIn } from '../../store/files/file-names';
import { HEAD_SIZE } from '../../store/files/sniff';
import { TextSteps } from '../../store/files/text-steps';
import { POOLED_CALLS, readAt } from '../input/file-calls';
import { identityOf } from '../input/find-files';
import type { FoundFile, VetPath } from '../input/find-files';
import { endOf, lastBytes, withoutPadding } from '../input/origin';
import type { Origin } from '../input/origin';
import { likenessTo } from './likeness';
import type { LiveText } from './live-text';

const CHUNK = 2 ** 20;
/** The most that one poll reads from one file, so that a fast writer does not starve the others. */
const MAX_BYTES_PER_POLL = 64 * CHUNK;

/** A file on disk whose new bytes are passed on. It is known by its identity, since rotation changes its name. */
export class FollowedFile {
  /** When it last gained bytes. */
  activeAt = Date.now();
  private descriptor: number | null = null;
  private steps: TextSteps | null = null;

  constructor(
    readonly origin: Origin,
    readonly text: LiveText,
    /** A descriptor that the log holds anyway, and closes itself. */
    private borrowed: number | null,
    private readonly vetPath?: VetPath,
  ) {}

  get isOpen(): boolean {
    return (this.descriptor ?? this.borrowed) !== null;
  }

  /** What was wrong with a list of entries in its new text, if anything. */
  get problem(): string | null {
    return this.steps?.lists.problem(this.text.name) ?? null;
  }

  /** No more will be read, so what was held back for its end is passed on. */
  async end(): Promise<void> {
    this.close();
    if (this.steps) await this.text.append(this.steps.end());
    this.text.end();
  }

  /** Passes on what the file has gained. False if it no longer holds what was read from it. */
  async readNewBytes(): Promise<boolean> {
    const { origin } = this;
    const descriptor = await this.opened();
    for (const first = origin.offset; descriptor !== null && origin.offset - first < MAX_BYTES_PER_POLL;) {
      // Old and new bytes come in one read, so that no truncation can slip in between check and use.
      const wanted = Math.min(Math.max(fstatSync(descriptor).size - origin.offset, 0), CHUNK);
      const bytes = await readAt(descriptor, origin.offset - origin.last.length, origin.last.length + wanted);
      if (!bytes.subarray(0, origin.last.length).equals(origin.last)) return false;
      const all = bytes.subarray(origin.last.length);
      const fresh = origin.encoding === 'utf-8' && all.length < CHUNK ? withoutPadding(all) : all;
      if (fresh.length === 0) break;
      await this.text.append(await this.decoded(fresh));
      if (origin.head.length < HEAD_SIZE && origin.head.length >= origin.offset) {
        origin.head = Buffer.concat([origin.head.subarray(0, origin.offset), fresh]).subarray(0, HEAD_SIZE);
      }
      origin.last = lastBytes(bytes.subarray(0, origin.last.length + fresh.length));
      origin.offset += fresh.length;
      this.activeAt = Date.now();
    }
    return true;
  }

  /**
   * After `copytruncate`, continues in the copy beside the file, and gives its descriptor to `keep`. False if
   * there is no copy.
   */
  async moveToCopy(
    isKnown: (identity: string) => boolean,
    keep: (descriptor: number) => void,
  ): Promise<boolean> {
    const { origin } = this;
    const folder = dirname(origin.path);
    for (const name of await namesIn(folder).catch(() => [])) {
      const path = join(folder, name);
      const stats = await POOLED_CALLS.stat(path).catch(() => null);
      if (!stats?.isFile() || stats.size === 0n || isKnown(identityOf(stats))) continue;
      const descriptor = await this.open(path).catch(() => null);
      if (descriptor === null) continue;
      const likeness = await likenessTo(origin, Number(stats.size), POOLED_CALLS.reader(descriptor));
      // The last lines before the truncation may have been read, and yet be missing from the copy.
      const isShort = likeness === 'part';
      if (likeness) {
        this.close();
        keep((this.borrowed = descriptor));
        Object.assign(origin, { path, identity: identityOf(stats) });
        if (isShort)
          Object.assign(
            origin,
            await endOf(POOLED_CALLS.reader(descriptor), Number(stats.size), (end) => end),
          );
        this.text.move(descriptor);
        return true;
      }
      closeSync(descriptor);
    }
    return false;
  }

  /** Goes on in another file, which holds all that was read from this one. */
  continueIn({ path, identity }: FoundFile): void {
    this.close();
    this.borrowed = null;
    Object.assign(this.origin, { path, identity });
  }

  /** Whether it is shorter than it was and yet the same so far, as while a longer copy is written over it. */
  async mayBeRefilling(): Promise<boolean> {
    const descriptor = await this.opened();
    if (descriptor === null) return false;
    return (
      (await likenessTo(this.origin, fstatSync(descriptor).size, POOLED_CALLS.reader(descriptor))) === 'part'
    );
  }

  close(): void {
    if (this.descriptor !== null) closeSync(this.descriptor);
    this.descriptor = null;
  }

  private async open(path: string): Promise<number> {
    await this.vetPath?.(path);
    return POOLED_CALLS.open(path);
  }

  /** Null if the path has come to name another file since it was listed. */
  private async opened(): Promise<number | null> {
    if (this.isOpen) return this.descriptor ?? this.borrowed;
    this.descriptor = await this.open(this.origin.path);
    const stats = fstatSync(this.descriptor, { bigint: true });
    if (stats.ino !== 0n && identityOf(stats) !== this.origin.identity) this.close();
    return this.descriptor;
  }

  private async decoded(bytes: Buffer): Promise<Buffer> {
    const { encoding, lists } = this.origin;
    this.steps ??= await TextSteps.create({ encoding: encoding ?? 'utf-8', lists, live: true });
    return this.steps.write(bytes);
  }
}
