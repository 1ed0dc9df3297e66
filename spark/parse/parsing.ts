import { randomBytes } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import type { OpenRequest } from '../../core/api/engine';
import { SluiceError } from '../../core/api/errors';
import { zoneNamed } from '../../core/time/zone';
import { LogStore } from '../../engine/load/log-store';
import { firstWarnings } from '../../engine/load/reading-status';
import { Pool } from '../../engine/pool/pool';
import { workerSetup } from '../../engine/pool/start-worker';
import type { Work } from '../../engine/tasks/growing-cache';
import type { FileClock } from '../../formats/file-clock';
import type { TaskArguments, TaskResult } from '../../workers/tasks';
import type { Cell, Session } from '../client/session';
import { prepareSession, WHOLE_FILES } from './settings';

export interface ParseOptions {
  /** The folder of the built files. */
  root: string;
  /** How long the user's pattern may work on one batch of lines here. */
  timeoutMillis?: number;
  /** How many lines that SQL cannot read may be fetched and read here. */
  mostHandedBack?: number;
}

const SLICE_MILLIS = 20;

/** What all the steps of parsing one log share. */
export class Parsing {
  complete = true;
  /** The cache is the whole server's, and is searched by name and by plan. This tag makes both unique. */
  readonly tag = randomBytes(6).toString('hex');
  readonly logZone: string;
  private readonly pool: Pool;
  private readonly messages = new Set<string>();
  private readonly workWithoutProgress: Work;
  private splitting: Record<string, string> = {};
  private views = 0;
  private stage = { from: 0, to: 0 };
  private reported = 0;
  private lastPause = performance.now();

  constructor(
    readonly session: Session,
    readonly request: OpenRequest,
    private readonly outer: Work,
    readonly options: ParseOptions,
  ) {
    if (request.paths.length === 0) throw new SluiceError('usage', 'Name at least one file or folder.');
    if (request.paths.includes('-')) throw new SluiceError('usage', 'A cluster cannot read standard input.');
    if (request.parser)
      throw new SluiceError(
        'usage',
        'A parser module is JavaScript, which a cluster cannot run. Use a format file.',
      );
    this.workWithoutProgress = { signal: outer.signal, report() {} };
    this.logZone = request.logZone ?? 'UTC';
    zoneNamed(this.logZone);
    this.pool = new Pool(workerSetup(options.root, false), 1, new LogStore(), options.timeoutMillis);
    this.pool.warm(1);
  }

  get warnings(): string[] {
    return firstWarnings(this.messages);
  }

  async prepare(): Promise<void> {
    this.splitting = await prepareSession(this.session, this.workWithoutProgress);
    await this.session.configure(this.splitting);
  }

  /** Runs a step with file splitting turned off, so that it can read the first lines of files. */
  async withWholeFiles<T>(step: () => Promise<T>): Promise<T> {
    await this.session.configure(WHOLE_FILES);
    const result = await step();
    await this.session.configure(this.splitting);
    return result;
  }

  warn(message: string): void {
    this.messages.add(message);
  }

  /** Warns of a file or path that is not read. */
  leaveOut(message: string): void {
    this.complete = false;
    this.warn(message);
  }

  newView(): string {
    return `sluice_${this.tag}_${this.views++}`;
  }

  /** Runs a step whose job moves the progress from where it is to `share`. */
  async withProgressTo<T>(share: number, step: () => Promise<T>): Promise<T> {
    this.stage = { from: this.reported, to: share };
    const result = await step();
    this.stage = { from: 0, to: 0 };
    this.outer.report((this.reported = share));
    return result;
  }

  async query(sql: string): Promise<Cell[][]> {
    const { from, to } = this.stage;
    const report = (share: number): void =>
      this.outer.report((this.reported = Math.max(this.reported, from + (to - from) * share)));
    return (await this.session.query(sql, { signal: this.outer.signal, report })).rows;
  }

  async upload(columns: string[], rows: (string | number | boolean | null)[][]): Promise<string> {
    const view = this.newView();
    const texts = rows.map((row) => row.map((value) => (value === null ? null : String(value))));
    await this.session.upload(view, columns, texts, this.workWithoutProgress);
    return view;
  }

  clock(modified: number): FileClock {
    return { logZone: this.logZone, durationUnit: this.request.durationUnit ?? null, modified };
  }

  /** Runs Sluice's own reader, in a thread, since it may hold the user's pattern. */
  inWorker<N extends 'detectHead' | 'readLines'>(name: N, args: TaskArguments<N>): Promise<TaskResult<N>> {
    const error = new SluiceError('input', 'The format’s pattern takes too long on some lines of this log.');
    return this.pool.run(name, args, { signal: this.outer.signal, timeout: { error, retry: false } });
  }

  /** Yields to the event loop, if a long loop has held it for a time slice. */
  async yieldIfDue(): Promise<void> {
    if (performance.now() - this.lastPause < SLICE_MILLIS) return;
    await setImmediate();
    this.lastPause = performance.now();
  }

  end(): Promise<void> {
    return this.pool.close();
  }
}
