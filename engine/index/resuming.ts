import { SluiceError } from '../../core/api/errors';
import { Remark } from '../input/input';
import type { Input } from '../input/input';
import { Inputs } from '../input/inputs';
import { isReadInPlace } from '../input/origin';
import { placeOf } from '../load/file-progress';
import type { EarlierReading, FileProgress } from '../load/file-progress';
import { inOrder, ranges } from '../tasks/in-order';
import { NAME } from './entry';
import type { Entry, IndexContext } from './entry';
import { beginsAndEndsAsBefore, hasOnlyGrown } from './freshness';
import type { FileRecord, StoredText } from './records';
import { Segments } from './segments';
import { WaitingArchives } from './waiting-archive';

const CHECKED_AT_ONCE = 48;

/** Adds a file to the log from its record, if the file and the index are still as the record says. */
export class Resuming {
  private readonly archives: WaitingArchives;
  private nothing?: number;

  constructor(
    private readonly segments: Segments,
    private readonly context: IndexContext,
  ) {
    const { held, signal } = context;
    const quiet = new Inputs({
      ...context,
      report: (problem) => problem.code === 'output' && context.report(problem),
    });
    this.archives = new WaitingArchives(quiet, signal, () => (this.nothing ??= held.temporary()));
  }

  close(): Promise<void> {
    return this.archives.close();
  }

  /** The text's shards, if all their bytes are as they were written. */
  private async checked(record: FileRecord, { shards, ...text }: StoredText): Promise<EarlierReading | null> {
    const { pool, signal } = this.context;
    const pages = shards.map(({ columns }) =>
      this.segments.pageOf(columns, record.values.get(columns.segment) ?? []),
    );
    const stored = shards.map(({ columns }, at) => ({ ...columns, descriptor: pages[at].descriptor }));
    const check = ([from, to]: [number, number]): Promise<boolean> =>
      pool.run('areIntact', [stored.slice(from, to)], { signal });
    for await (const isIntact of inOrder(ranges(0, stored.length, CHECKED_AT_ONCE), pool.size * 2, check))
      if (!isIntact) return null;
    const placed = shards.map(({ shard, names }, at) => ({
      shard: { ...shard, digest: shard.digest?.slice() ?? null, buffer: null, page: pages[at] },
      names,
    }));
    return { ...placeOf(text), format: text.format, lessons: text.lessons, shards: placed };
  }

  async text(entry: Entry, record: FileRecord, input: Input): Promise<boolean> {
    const { pool, loader, signal } = this.context;
    const [text] = record.texts;
    const check = async (): Promise<EarlierReading | null> => {
      if (!input.isIndexed || !input.origin || !isReadInPlace(input.origin)) return null;
      const isSame = entry.isUnchanged && input.extent().size === text.size;
      if (!isSame && !(await hasOnlyGrown(text, input, loader))) return null;
      const stretches = text.shards.map(({ shard: { start, size, fingerprint } }) => ({
        start,
        size,
        fingerprint,
      }));
      const [isThere, earlier] = await Promise.all([
        pool.run('holdsShards', [input.source, stretches], { signal }),
        this.checked(record, text),
      ]);
      return isThere ? earlier : null;
    };
    const earlier = await check().catch(() => null);
    if (earlier) await loader.resume(input, earlier);
    return (entry.isResumed = earlier !== null);
  }

  async archive(entry: Entry, record: FileRecord): Promise<boolean> {
    const { loader, store, inputs, follow, vetPath, report } = this.context;
    const { file } = entry;
    const progress = new Map<Input, FileProgress>();
    const onSource = (input: Input): void => {
      const index = progress.get(input)?.index;
      if (index !== undefined) store.changeSource(index, { ...store.files[index].source, ...input.source });
    };
    const check = async (): Promise<[Input, EarlierReading][] | null> => {
      await vetPath?.(file.path);
      // A followed file that is converted must be cut at a line's end.
      if ((follow && record.origin.encoding) || !(await beginsAndEndsAsBefore(record, file))) return null;
      const standIns = this.archives.textsOf(
        file,
        record.texts,
        { ...record.origin, path: file.path },
        onSource,
      );
      const texts: [Input, EarlierReading][] = [];
      for (const [at, text] of record.texts.entries()) {
        const earlier = await this.checked(record, text);
        if (!earlier) return null;
        texts.push([standIns[at], earlier]);
      }
      return texts;
    };
    const texts = await check().catch(() => null);
    if (!texts) return false;
    entry.isResumed = true;
    for (const { message, isRemark } of record.problems) {
      const text = message.replaceAll(NAME, file.path);
      entry.problems.push(isRemark ? new Remark(text) : new SluiceError('input', text));
    }
    entry.problems.forEach(report);
    for (const [input, earlier] of texts) {
      if (!(await inputs.repeats.admits(input, file))) continue;
      entry.inputs.push(input);
      const resumed = await loader.resume(input, earlier);
      progress.set(input, resumed);
      onSource(input);
      if (input.waiting) store.texts.add(resumed.index, input.waiting.reach);
    }
    return true;
  }
}
