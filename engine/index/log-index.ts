// One log's use of the index on disk: it takes what is still good from there, and adds what it had to read.
// Whatever goes wrong with the index, the file is read as if there were none.
import { utimes } from 'node:fs/promises';
import type { FoundFile } from '../input/find-files';
import type { Input } from '../input/input';
import type { PageFile } from '../load/page-file';
import { inOrder } from '../tasks/in-order';
import { filesIn, limitOf, remove, trim } from './cache-folder';
import type { Entry, IndexContext } from './entry';
import { isUnchanged, mayChangeUnseen } from './freshness';
import { recordOf } from './record-of';
import { prepareRecord, readHeading, readingKey, readRecord, recordPath, segmentsOf } from './records';
import type { FileRecord } from './records';
import { Resuming } from './resuming';
import { Segments } from './segments';

export interface IndexSettings {
  folder: string;
  /** The least bytes of a file that is worth it, and the most that the folder may hold. */
  smallest?: number;
  most?: number;
}

const SMALLEST = 2 * 2 ** 20;
/** An archive holds about so many times its size. */
const USUAL_RATIO = 10;
/** Each reading of a grown file adds one, and each is held open. Past so many, the file is read afresh. */
const MOST_SEGMENTS = 64;

export class LogIndex {
  private readonly entries = new Map<FoundFile, Entry>();
  private readonly segments: Segments;
  private readonly resuming: Resuming;
  private key = '';
  private limit = 0;
  private isOver = false;

  constructor(
    private readonly settings: IndexSettings,
    private readonly context: IndexContext,
  ) {
    this.segments = new Segments(settings.folder, context.store, context.held);
    this.resuming = new Resuming(this.segments, context);
  }

  /** Looks for the records of the log's files. It must come before anything is read. */
  async prepare(files: FoundFile[]): Promise<void> {
    const { folder, smallest = SMALLEST, most } = this.settings;
    const { pool, options } = this.context;
    const large = files.filter(
      (file) => file.size && file.size * USUAL_RATIO >= smallest && !mayChangeUnseen(file),
    );
    const key = large.length > 0 && (await readingKey(pool.setup.root, options).catch(() => null));
    if (!key) return;
    this.key = key;
    this.limit = most ?? (await limitOf(folder, await filesIn(folder)));
    const look = async (file: FoundFile): Promise<Entry> => {
      const old = await readRecord(recordPath(folder, key, file));
      return {
        file,
        old,
        isUnchanged: old !== null && (await isUnchanged(old, file)),
        isResumed: false,
        inputs: [],
        problems: [],
      };
    };
    for await (const entry of inOrder(large, 16, look)) this.entries.set(entry.file, entry);
    const chains = [...this.entries.values()].flatMap((entry) => [
      ...(this.candidate(entry)?.values.values() ?? []),
    ]);
    const longest = chains.reduce((best, chain) => (chain.length > best.length ? chain : best), []);
    try {
      if (longest.length < MOST_SEGMENTS) this.segments.adopt(longest);
    } catch {
      // The records that need those values then fail too.
    }
  }

  /** Adds a file to the log, from the index as far as that goes. */
  async read(file: FoundFile, add: (input: Input) => Promise<void>): Promise<void> {
    const { inputs, problems, signal } = this.context;
    const entry = this.entries.get(file);
    const record = entry ? this.candidate(entry) : null;
    if (entry && record && !record.isInPlace && (await this.resuming.archive(entry, record))) return;
    const known = problems.length;
    for await (const input of inputs.of(file)) {
      const isPacked = input.origin?.encoding === null;
      if (entry && (isPacked || (file.size ?? 0) >= (this.settings.smallest ?? SMALLEST))) {
        input.isIndexed = true;
        entry.inputs.push(input);
      }
      if (!entry || !record?.isInPlace || !(await this.resuming.text(entry, record, input))) await add(input);
      signal.throwIfAborted();
    }
    entry?.problems.push(...problems.slice(known));
  }

  /** Where the new shards of a file go. */
  pagesFor(file: number): PageFile | null {
    return !this.isOver && this.context.loader.files[file].input.isIndexed
      ? this.segments.writable(this.limit)
      : null;
  }

  /** Keeps what was read if `isWhole`. All that it needs is taken at once, since a follower may go on. Never rejects. */
  async finish(isWhole: boolean): Promise<void> {
    const { segments, settings } = this;
    this.isOver = true;
    const values = isWhole && segments.own ? segments.addValues(segments.own) : [];
    const records = [...(isWhole ? this.entries.values() : [])].flatMap((entry) => {
      const path = recordPath(settings.folder, this.key, entry.file);
      const isAsItWas =
        entry.isResumed &&
        entry.old?.times.any === entry.file.times?.any &&
        entry.old?.size === entry.file.size;
      const record = isAsItWas ? null : recordOf(entry, this.context, segments, values);
      const write = record && prepareRecord(settings.folder, path, record);
      return { entry, path, write, isAsItWas, needsOwn: record?.values.has(segments.name) };
    });
    const hasOwn = await segments.finish(records.some(({ needsOwn }) => needsOwn));
    await segments.markUsed();
    for (const { path, write, isAsItWas, needsOwn } of records) {
      if (isAsItWas) await utimes(path, new Date(), new Date()).catch(() => {});
      else if (hasOwn || !needsOwn) await write?.();
    }
    if (!hasOwn) return;
    await this.removeUnused(
      records.flatMap(({ entry }) => (entry.old && !entry.isResumed ? segmentsOf(entry.old) : [])),
    );
    await trim(settings.folder, this.limit);
  }

  close(): Promise<void> {
    return this.resuming.close();
  }

  private candidate({ file, old, isUnchanged }: Entry): FileRecord | null {
    if (!old || this.context.options.reread || segmentsOf(old).length >= MOST_SEGMENTS) return null;
    // Only its text can tell whether a file that was padded with NULs has grown.
    const mayHaveGrown = old.isInPlace && (file.size ?? 0) > old.texts[0].size;
    return isUnchanged || mayHaveGrown ? old : null;
  }

  /** Of these segments, removes those that no record names any more. */
  private async removeUnused(segments: string[]): Promise<void> {
    const unused = new Set(segments);
    for (const { path } of unused.size > 0 ? await filesIn(this.settings.folder) : []) {
      if (path.endsWith('.record'))
        for (const segment of (await readHeading(path))?.segments ?? []) unused.delete(segment);
    }
    for (const segment of unused) await remove(this.segments.pathOf(segment));
  }
}
