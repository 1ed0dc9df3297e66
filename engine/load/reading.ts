import { existsSync } from 'node:fs';
import type { LogStatus, OpenRequest } from '../../core/api/engine';
import { cancelled, isCancelled, SluiceError, toFailure } from '../../core/api/errors';
import type { Failure } from '../../core/api/errors';
import { loadMapping } from '../../store/files/mapping';
import { MAX_ROW_BYTES } from '../../store/shard';
import type { Follower } from '../follow/follower';
import type { IndexSettings, LogIndex } from '../index/log-index';
import { findFiles, vettingOddNames } from '../input/find-files';
import type { FoundFile, VetPath } from '../input/find-files';
import { mayBeGlob } from '../input/glob';
import { HeldFiles } from '../input/held-files';
import { Remark } from '../input/input';
import type { Input, InputContext } from '../input/input';
import { Inputs } from '../input/inputs';
import type { Pool } from '../pool/pool';
import type { StatusBoard } from '../tasks/status-board';
import { Loader } from './loader';
import type { LogStore } from './log-store';
import { describeFiles, NO_ENTRIES, shareRead, warningsOf } from './reading-status';

const MOST_EXTRA_MILLIS = 250;

export interface ReadingLimits {
  /** A fixed size for all shards. Results do not depend on it. */
  shardBytes?: number;
  /** The most bytes that one log's SQL may take. */
  sqlMemoryLimit?: number;
  /** Asked about each path as it is found, and again as it is opened. */
  vetPath?: VetPath;
  /** Whether a followed log's rows must never change, as when they are written out as they come. */
  finalRows?: boolean;
  /** Whether someone will be waiting for first rows and later queries. Idle time is then used to get ready for those. */
  interactive?: boolean;
  /** Without it, nothing is kept between runs. */
  index?: IndexSettings;
}

/** The reading of one log, from its paths to its last shard, and how that went. */
export class Reading {
  phase: LogStatus['phase'] = 'reading';
  /** Settles when the phase is no longer `reading`. It never rejects. */
  readonly done: Promise<void>;
  readonly held: HeldFiles;
  found: FoundFile[] = [];
  /** The files that Sluice exports to, which must not join a followed folder. */
  readonly written = new Set<string>();
  private follower: Follower | null = null;
  private following: AbortController | null = null;
  private followed: Promise<void> = Promise.resolve();
  private failure: Failure | null = null;
  private readonly problems: SluiceError[] = [];
  private readonly controller = new AbortController();
  private readonly loader: Loader;
  private readonly inputs: Inputs;
  private index: LogIndex | null = null;
  /** Settles when the index has been written. */
  indexed: Promise<void> = Promise.resolve();
  private readonly vetPath?: VetPath;

  constructor(
    private readonly request: OpenRequest,
    private readonly pool: Pool,
    private readonly store: LogStore,
    private readonly board: StatusBoard,
    private readonly limits: ReadingLimits,
  ) {
    const { shardBytes } = limits;
    const vetPath = (this.vetPath = limits.vetPath && vettingOddNames(limits.vetPath));
    const { signal } = this.controller;
    const report = (problem: SluiceError): void => this.report(problem);
    // The first rows are announced at once. A status describes every file, so that of thousands comes less often.
    const changed = (): void =>
      store.shards.length === 1
        ? board.changed()
        : board.changedSoon(Math.min(store.files.length / 10, MOST_EXTRA_MILLIS));
    this.held = new HeldFiles(request.noMmap ? null : loadMapping(pool.setup.root));
    const context = {
      setup: pool.setup,
      held: this.held,
      encoding: request.encoding,
      keepLists: request.format === 'plain' || Boolean(request.parser ?? request.logFormat),
      follow: request.follow ?? false,
      vetPath,
      signal,
      report,
    };
    this.inputs = new Inputs(context);
    store.places.files = {
      indexFor: (file) => this.index?.pagesFor(file) ?? null,
      temporary: () => this.scratch(),
    };
    this.loader = new Loader({
      pool,
      store,
      options: request,
      signal,
      shardBytes,
      report,
      changed,
    });
    this.done = this.run(context);
    this.follow(request.follow ?? false);
  }

  async stop(): Promise<void> {
    this.controller.abort(cancelled());
    this.following?.abort();
    await this.inputs.close();
    await this.done;
    await this.index?.close();
    this.follower?.close();
    await this.followed;
    this.follower?.close();
    await Promise.all([this.indexed, this.store.places.written]);
  }

  /** A temporary file for what does not fit in memory. The usual folder for those may itself lie in memory. */
  scratch(): number {
    try {
      return this.held.temporary(this.limits.index?.folder);
    } catch {
      return this.held.temporary();
    }
  }

  get isFollowing(): boolean {
    return this.following !== null;
  }

  follow(on: boolean): void {
    if (on && this.controller.signal.aborted)
      throw new SluiceError('usage', 'This log was not read to its end. Open it again to follow it.');
    if (on === this.isFollowing) return;
    this.following?.abort();
    const following = (this.following = on ? new AbortController() : null);
    if (following) this.followed = this.followed.then(() => this.runFollower(following));
    this.board.changed();
  }

  private async runFollower(following: AbortController): Promise<void> {
    const { loader, store, held, inputs, request, limits, written } = this;
    const report = (problem: SluiceError): void => this.report(problem);
    await this.done;
    try {
      const { Follower } = await import('../follow/follower');
      if (this.phase === 'ready' && !following.signal.aborted) {
        const { paths, encoding } = request;
        const final = limits.finalRows ?? false;
        this.follower ??= new Follower({
          loader,
          store,
          held,
          inputs,
          paths,
          encoding,
          found: this.found,
          vetPath: this.vetPath,
          final,
          written,
          report,
        });
        await this.follower.run(following.signal);
      }
    } catch (error) {
      const { code, message } = toFailure(error);
      if (code !== 'cancelled') report(new SluiceError(code, message));
      if (code !== 'cancelled') this.phase = 'stopped';
      this.controller.abort(cancelled());
    }
    if (this.following === following) this.following = null;
    this.board.changed();
  }

  status(): Pick<
    LogStatus,
    'phase' | 'failure' | 'warnings' | 'complete' | 'progress' | 'files' | 'zone' | 'following'
  > {
    const { phase, failure, loader, store } = this;
    const problems = this.problems
      .map(({ message }) => message)
      .filter((message) => message !== failure?.message);
    const { files, doubts } = describeFiles(store, loader.files, this.request.logZone !== undefined);
    const isBlank = phase === 'ready' && store.totals.rows === 0 && !this.following && problems.length === 0;
    return {
      phase,
      failure,
      warnings: warningsOf(store, loader.files, isBlank ? [NO_ENTRIES] : problems, doubts),
      complete: phase === 'ready' && this.problems.every((problem) => problem instanceof Remark),
      progress: phase === 'ready' ? 1 : shareRead(this.found, loader.files),
      files,
      following: this.isFollowing,
      zone: loader.zone ?? this.request.logZone ?? 'UTC',
    };
  }

  report(problem: SluiceError): void {
    if (this.problems.some(({ message }) => message === problem.message)) return;
    this.problems.push(problem);
    // A wrong option is wrong for every file.
    if (problem.code === 'usage') this.controller.abort(problem);
    this.board.changedSoon();
  }

  private async run(context: InputContext): Promise<void> {
    const { loader, inputs, problems, pool, store, request, vetPath } = this;
    const { signal } = this.controller;
    let stopped = false;
    try {
      this.found = await findFiles(this.request.paths, (problem) => this.report(problem), vetPath);
      // A worker takes longer to start than the first shard takes to read.
      const bytes = this.found.reduce((sum, { size }) => sum + (size ?? 0), 0);
      this.pool.warm(Math.ceil(bytes / MAX_ROW_BYTES));
      if (this.limits.index && !request.noCache) {
        const { LogIndex } = await import('../index/log-index');
        this.index = new LogIndex(this.limits.index, {
          ...context,
          options: request,
          pool,
          store,
          loader,
          inputs,
          problems,
        });
        await this.index.prepare(this.found);
      }
      const add = async (input: Input): Promise<void> => {
        await loader.add(input).catch((error) => this.controller.abort(error));
        signal.throwIfAborted();
      };
      // A follower takes streams as they come, and empty files once they have lines.
      for (const file of this.found.filter(({ size }) => size || !request.follow)) {
        if (this.index) await this.index.read(file, add);
        else for await (const input of inputs.of(file)) await add(input);
      }
      await loader.finish();
      signal.throwIfAborted();
    } catch (error) {
      stopped = true;
      const cause: unknown = signal.reason ?? error;
      const { code, message } = toFailure(cause);
      if (!isCancelled(cause)) this.failure = { code, message };
      if (!isCancelled(cause)) this.report(new SluiceError(code, message));
    }
    stopped ||= loader.files.some(({ failed }) => failed) || problems.some(({ code }) => code === 'output');
    if (this.index) this.indexed = this.index.finish(!stopped).catch(() => {});
    if (stopped) this.controller.abort(cancelled());
    await inputs.close();

    const { follow, paths } = this.request;
    const mayFill = follow && paths.some((path) => path === '-' || mayBeGlob(path) || existsSync(path));
    const hasNothing =
      this.store.totals.rows === 0 &&
      (this.failure !== null ||
        (problems.length > 0 && !mayFill && loader.files.every(({ failed }) => failed)));
    if (hasNothing || this.failure?.code === 'usage') {
      this.failure ??= toFailure(problems[0]);
      this.phase = 'failed';
    } else {
      this.failure = null;
      this.phase = stopped ? 'stopped' : 'ready';
    }
    this.board.changed();
  }
}
