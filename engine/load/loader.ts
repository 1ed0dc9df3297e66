// Plans shards, has the pool parse them, and adds them to the store in file order.
//
// Shards are parsed ahead on a guess of where their first row begins and which directives are in force (see
// shard-parser.ts). Each is checked against the one before as it is added, and parsed again if the guess was wrong.
// A small file is one shard, which needs no guess. So many of those are detected, parsed and learnt from at a time.
import { SluiceError } from '../../core/api/errors';
import type { ReadOptions } from '../../core/api/options';
import { FIRST_LOOK, LONGEST_LOOK, OVERREAD } from '../../store/limits';
import { lastRowStart, linesBefore, MAX_ROW_BYTES } from '../../store/shard';
import type { FileText } from '../../workers/log-data';
import type { Detection } from '../../workers/parse/detect-file';
import type { ParsedShard, ShardRequest } from '../../workers/parse/shard-parser';
import type { OpenedFile } from '../../workers/parse/small-file';
import { reach } from '../input/input';
import type { Input } from '../input/input';
import type { Pool, TaskOptions } from '../pool/pool';
import { awaitLater, inOrder } from '../tasks/in-order';
import { FileLearning } from './file-learning';
import type { EarlierReading, FileProgress } from './file-progress';
import type { LogStore } from './log-store';
import { Lookahead } from './lookahead';
import { firstShardBytes, nextShardBytes } from './shard-size';

/** How far back the start of an entry that may yet go on is looked for. */
const LONGEST_HELD = 256 * 1024;
/** How many shards are under way for each worker, and how many small files count as one. */
const SHARDS_AHEAD = 2;
const FILES_A_SHARD = 32;

export interface LoaderContext {
  pool: Pool;
  store: LogStore;
  options: ReadOptions;
  signal: AbortSignal;
  /** A fixed size for all shards. */
  shardBytes?: number;
  /** For a file that could not be read to its end. */
  report(problem: SluiceError): void;
  changed(): void;
}

const isWholeFile = ({ from, to, extent }: ShardRequest): boolean => from === 0 && to === extent.size;

export class Loader {
  readonly files: FileProgress[] = [];
  zone: string | null = null;
  /** The planning of each file that is under way, in order. */
  private readonly planning: Lookahead;
  /** The adding of each shard that is under way, in order. */
  private readonly pending: Lookahead;

  /** The files that have gained shards since the last `finish`. */
  private readonly grown = new Set<FileProgress>();

  constructor(private readonly context: LoaderContext) {
    this.planning = new Lookahead(context.pool.size * FILES_A_SHARD);
    this.pending = new Lookahead(context.pool.size * SHARDS_AHEAD * FILES_A_SHARD);
  }

  /** Returns when the file's last shard is under way, or sooner for a small file: those are detected several at a time. */
  async add(input: Input): Promise<void> {
    const { size, complete } = await reach(input, LONGEST_LOOK + OVERREAD, this.context.signal);
    if (size === 0) return;
    const detecting = this.open(input).catch((error) => this.giveUp(error));
    const planning = this.planning.last.then(async () => {
      const opened = await detecting;
      if (!opened) return;
      const file = this.join(input, opened, '');
      if (!opened.parsed) return this.plan(file, 0);
      opened.parsed.shard.file = file.index;
      const request = {
        file: file.index,
        from: 0,
        to: size,
        exact: true,
        context: '',
        extent: input.extent(),
      };
      await this.addInTurn(file, request, Promise.resolve(opened.parsed));
    });
    awaitLater(detecting, planning);
    await this.planning.add(planning, 1);
    // The log's first rows must not queue behind the detection of other files.
    if (!complete || size > MAX_ROW_BYTES || this.files.length === 0) await planning;
  }

  /** Takes a text's shards from an earlier reading, and reads only what it has gained since. */
  async resume(
    input: Input,
    { format, detected, lessons, shards, last, ...progress }: EarlierReading,
  ): Promise<FileProgress> {
    const { store } = this.context;
    await this.planning.last;
    await this.pending.last;
    const file = Object.assign(this.join(input, { format, zone: detected.zone }, ''), progress, { detected });
    const first = store.shards.length;
    for (const { shard, names } of shards) {
      store.add({ ...shard, file: file.index }, names);
      store.totals.resumedRows += shard.rows;
    }
    file.learning.resume(lessons, first);
    file.last = last && { ...last, index: store.shards.length - 1 };
    this.context.changed();
    if (input.extent().size > file.position) {
      this.grown.add(file);
      await this.amend(file).catch((error) => this.giveUp(error));
      await this.plan(file, file.position);
    }
    return file;
  }

  /** Makes a followed file part of the log. One that comes after another by rotation is read in that one's format. */
  async begin(input: Input, before?: { file: FileProgress; headless: boolean }): Promise<FileProgress> {
    const format = before && this.context.store.files[before.file.index].format;
    if (!format || format.name === 'plain') return this.join(input, await this.detect(input), '');
    const facts = { ...format.facts, yearSteps: [], repeats: [] };
    return this.join(
      input,
      { format: { ...format, facts }, zone: null },
      before.headless ? before.file.context : '',
    );
  }

  private textOf(input: Input): FileText {
    const { logZone = 'UTC', durationUnit = null } = this.context.options;
    return {
      source: input.source,
      modified: input.modified,
      logZone,
      durationUnit,
      guessEncoding: !input.certain(),
    };
  }

  /** Detects the file's format. If the file is one shard, the same task parses it. */
  private async open(input: Input): Promise<OpenedFile> {
    const { pool, store, options, shardBytes } = this.context;
    const { size, complete } = input.extent();
    const task = this.taskOptions(input.source.name, size);
    const most = Math.min(shardBytes ?? firstShardBytes(this.files.length, size), LONGEST_LOOK);
    if (!complete || size > most || task.timeout) return this.detect(input);
    const opened = await pool.run(
      'readSmallFile',
      [this.textOf(input), size, options, this.zone === null || Boolean(input.isIndexed)],
      task,
    );
    // As in `parse`, and with no wait between, so that values are taken in the order in which the worker numbered them.
    if (opened.parsed) store.takeValues(opened.parsed);
    return opened;
  }

  detect(input: Input): Promise<Detection> {
    const { pool, options } = this.context;
    return pool.run(
      'detect',
      [
        this.textOf(input),
        input.extent().size,
        options,
        input.isInPlace ?? false,
        this.zone === null || Boolean(input.isIndexed),
      ],
      this.taskOptions(input.source.name, FIRST_LOOK),
    );
  }

  private join(input: Input, { format, zone }: Detection, context: string): FileProgress {
    const { size } = input.extent();
    this.zone ??= zone;
    const index = this.context.store.addFile(this.textOf(input), format);
    const shardBytes = this.context.shardBytes ?? firstShardBytes(index, size);
    const learning = new FileLearning(this.context.store, index, {
      parse: (from, to, context) =>
        this.parse({ file: index, from, to, exact: true, context, extent: file.input.extent() }),
      settle: (choice, counts) =>
        this.context.pool.run('settle', [choice, counts], { signal: this.context.signal, bytes: FIRST_LOOK }),
    });
    const file: FileProgress = {
      input,
      index,
      position: 0,
      lines: 0,
      context,
      mixed: false,
      failed: false,
      shardBytes,
      learning,
      detected: { format, zone },
    };
    this.files.push(file);
    return file;
  }

  /**
   * Reads what a followed file has gained. Lines that belong to the last entry so far join it with `amend`, and
   * are unparsed rows with `append`. `hold` is `append`, but leaves out a last entry that may yet go on.
   */
  async catchUp(file: FileProgress, mode: 'amend' | 'append' | 'hold'): Promise<void> {
    // The entry's start may have gone with a truncation. The new lines then stand alone.
    if (mode === 'amend') await this.amend(file).catch((error) => this.giveUp(error, false));
    const holds = mode === 'hold' && file.last?.multiline !== false;
    await this.plan(file, file.position, holds ? await this.lastEntryStart(file) : Infinity);
    await this.finish();
  }

  async finish(): Promise<void> {
    await this.planning.last;
    await this.pending.last;
    const { store, pool } = this.context;
    const grown = [...this.grown];
    this.grown.clear();
    const amended = store.amended.length;
    // The text of a followed file may have gone with a truncation. Its rows then stay as they are.
    const finish = ({ learning }: FileProgress): Promise<boolean | null> =>
      learning.finish().catch((error) => this.giveUp(error, false));
    let hasChanged = false;
    try {
      for await (const changed of inOrder(grown, pool.size * FILES_A_SHARD, finish)) hasChanged ||= !!changed;
    } finally {
      if (hasChanged || store.amended.length > amended) {
        store.recount();
        this.context.changed();
      }
    }
  }

  private taskOptions(name: string, bytes?: number): TaskOptions {
    const { options, signal } = this.context;
    if (!(options.parser ?? options.format ?? options.formatText ?? options.logFormat))
      return { signal, bytes };
    const error = new SluiceError(
      'input',
      `The format or parser hung twice on a part of ${name}, and was stopped. The rest of that file was not read.`,
    );
    return { signal, timeout: { error, retry: true } };
  }

  /** Passes on every failure but that of one file's input, which need not stop the others. */
  private giveUp(error: unknown, report = true): null {
    if (!(error instanceof SluiceError) || error.code !== 'input') throw error;
    if (report) this.context.report(error);
    return null;
  }

  private async amend(file: FileProgress): Promise<void> {
    if (!file.last) return;
    const { store } = this.context;
    const shard = store.shards[file.last.index];
    const start = lastRowStart(shard);
    const request = { file: file.index, to: start + 1, exact: true, extent: file.input.extent() };
    const { context } = shard.contexts.filter(({ row }) => row < shard.rows).at(-1) ?? shard.contexts[0];
    const entry = await this.parse({ ...request, from: start, context });
    if (!entry || entry.to <= file.position) return;
    const parsed = await this.parse({ ...request, from: file.last.from, context: shard.contexts[0].context });
    if (parsed?.shard.rows !== shard.rows) return;
    store.amend(file.last.index, parsed, await store.places.place(parsed.shard, true));
    file.learning.added(file.last.index, parsed);
    Object.assign(file, {
      position: parsed.to,
      lines: linesBefore(shard) + parsed.lines,
      context: parsed.context,
    });
    this.context.changed();
  }

  private async lastEntryStart(file: FileProgress): Promise<number> {
    const extent = file.input.extent();
    const from = Math.max(file.position, extent.size - LONGEST_HELD);
    const parsed = await this.parse({
      file: file.index,
      from,
      to: extent.size,
      exact: from === file.position,
      context: file.context,
      extent,
    });
    return parsed?.multiline && parsed.shard.rows > 0 ? lastRowStart(parsed.shard) : Infinity;
  }

  /** Starts on the rows that begin in `[start, end)`. */
  private async plan(file: FileProgress, start: number, end = Infinity): Promise<void> {
    const { signal } = this.context;
    for (let from = start, to; !file.failed && from < end; from = to) {
      const extent = await reach(file.input, from + file.shardBytes + OVERREAD, signal);
      if (from >= extent.size) return;
      to = Math.min(end, from + file.shardBytes, extent.complete ? extent.size : extent.size - OVERREAD);
      const request = { file: file.index, from, to, exact: from === start, context: file.context, extent };
      await this.addInTurn(file, request, this.parse({ ...request, room: this.context.store.places.room() }));
    }
  }

  /** Returns when there is room for another shard. */
  private async addInTurn(
    file: FileProgress,
    request: ShardRequest,
    parsing: Promise<ParsedShard | null>,
  ): Promise<void> {
    const { pending } = this;
    // A file's first shard follows from nothing, and need not wait for the files before it.
    const turn = request.from === 0 ? Promise.resolve() : pending.last;
    const learning = turn.then(() => this.learnt(file, request, parsing));
    const adding = pending.last.then(async () => this.commit(file, await learning));
    awaitLater(parsing, learning, adding);
    await pending.add(adding, isWholeFile(request) ? 1 : FILES_A_SHARD);
    // The first shard brings the directives and the length of lines, on which later guesses rest.
    if (request.from === 0 && !isWholeFile(request)) await adding;
  }

  /** A worker's numbering of values goes on from its last shard, so each is taken in as it comes, in use or not. */
  private async parse(request: ShardRequest): Promise<ParsedShard | null> {
    const { name } = this.files[request.file].input.source;
    const bytes = request.extent.size <= LONGEST_LOOK ? request.to - request.from : undefined;
    const parsed = await this.context.pool.run('parse', [request], this.taskOptions(name, bytes));
    if (parsed) this.context.store.takeValues(parsed);
    return parsed;
  }

  /** The shard as it reads by all that the file has taught with it; null if there is none to add. */
  private learnt(
    file: FileProgress,
    request: ShardRequest,
    parsing: Promise<ParsedShard | null>,
  ): Promise<ParsedShard | null> {
    return this.checked(file, request, parsing)
      .then((read) => read && file.learning.learnFrom(read, request.to, file.lines))
      .catch((error) => {
        this.giveUp(error);
        file.failed = true;
        return null;
      });
  }

  private async commit(file: FileProgress, parsed: ParsedShard | null): Promise<void> {
    const { store, signal } = this.context;
    signal.throwIfAborted();
    if (!parsed) return;
    const { shard } = parsed;
    const placement = shard.rows > 0 ? await store.places.place(shard) : null;
    signal.throwIfAborted();
    if (store.memory.bytes > store.ceiling) {
      store.isFull = true;
      const rows = store.totals.rows.toLocaleString('en-US');
      throw new SluiceError(
        'input',
        `Reading stopped after ${rows} rows, since memory is nearly used up. Those rows are kept.`,
      );
    }
    if (placement) {
      store.add({ ...shard, ...placement, firstLine: file.lines + shard.leadingLines }, parsed.names);
      store.totals.kernelRows += parsed.kernelRows;
      file.last = { index: store.shards.length - 1, from: parsed.from, multiline: parsed.multiline };
      file.learning.added(file.last.index, parsed);
      this.grown.add(file);
    }
    file.position = parsed.to;
    file.lines += parsed.lines;
    file.context = parsed.context;
    file.mixed ||= shard.text === 'mixed';
    if (!this.context.shardBytes && parsed.lines > 0)
      file.shardBytes = nextShardBytes(parsed, store.totals.rows);
    this.context.changed();
  }

  /** The shard as one pass from the top would have read it; null if the entry before it covers its range. */
  private async checked(
    file: FileProgress,
    request: ShardRequest,
    parsing: Promise<ParsedShard | null>,
  ): Promise<ParsedShard | null> {
    const { signal } = this.context;
    if (file.failed || file.position >= request.to) return null;
    let parsed = await parsing;
    if (parsed && parsed.from === file.position && request.context === file.context) return parsed;
    for (let wanted = 0; ;) {
      const extent = await reach(file.input, wanted, signal);
      const exact = { ...request, from: file.position, exact: true, context: file.context, extent };
      parsed = await this.parse(exact);
      if (parsed) return parsed;
      wanted = extent.size + (extent.size - file.position);
    }
  }
}
