import { createStore } from 'zustand';
import type { StoreApi } from 'zustand';
import type { LogId, LogStatus } from '../../core/api/engine';
import { tellsErrors } from '../../core/api/error-signs';
import { toFailure } from '../../core/api/errors';
import type { Failure } from '../../core/api/errors';
import { sourceOf } from '../../core/api/log-source';
import type { LogSource } from '../../core/api/log-source';
import type { ReadOptions } from '../../core/api/options';
import type { Row, TimeRange } from '../../core/api/queries';
import type { Ability, SparkTarget } from '../../core/api/spark';
import type { Bookmark, Place, StoredLog, View } from '../../core/api/stored-state';
import { standardFirst } from '../../core/fields/names';
import type { Filter } from '../../core/filter/tree';
import { engine } from '../connection';
import { readFilter } from '../text/clauses';
import type { ParsedFilter } from '../text/clauses';
import { readerOf } from './abilities';
import { ClusterJobs, NO_JOBS } from './cluster-jobs';
import type { JobsState } from './cluster-jobs';
import { NO_FIELD_USE, watchFieldUse } from './field-use';
import type { FieldUseState } from './field-use';
import { NOT_FINDING } from './find-state';
import type { FindState } from './find-state';
import { Pacer } from './pacer';
import { rememberLog } from './stored';

/** Says why the user's own filter has been put aside, as when a line is shown in context. */
export interface Detour {
  /** Null once the user has moved on. */
  text: string | null;
  /** The row that it is about. */
  origin?: number;
  /** The filter that was put aside, whose matches stay marked. */
  marked?: Filter | null;
  /** The id that is being followed. */
  followed?: string;
}

/** One entry in the history, to which Back or Forward can return. */
export interface Step {
  place: Place;
  selected: Row | null;
  top: number;
  detour: Detour | null;
}

export interface LogState extends JobsState, FieldUseState, FindState {
  status: LogStatus | null;
  failure: Failure | null;
  /** Rises when the panels should ask again, because more has been read. 0 until there is something to ask. */
  revision: number;
  /** The log's fields and its stretch of time, as of this revision. */
  fields: string[];
  aliases: Record<string, string>;
  /** False for a log that has no way to mark an error. */
  errorsKnown: boolean;
  span: TimeRange | null;
  /** The first rows that were shown. Columns are sized to them, so widths stay fixed as the filter changes. */
  sampleRows: Row[];

  view: View;
  bookmarks: Bookmark[];
  /** Worked out from the view and the log. */
  zone: string;
  parsed: ParsedFilter;

  past: Step[];
  future: Step[];
  detour: Detour | null;
  selected: Row | null;
  /** Positions among the results: the keyboard's row, and the other end of the selection. */
  cursor: number | null;
  anchor: number | null;
  /** The line from which time is measured, in place of the line above. */
  measuredFrom: Row | null;
  /** The name of the file or table that is being written. */
  exporting: string | null;
}

const STATUS_PAUSE = 80;
const REMEMBER_PAUSE = 500;
const pause = (millis: number): Promise<void> => new Promise((done) => setTimeout(done, millis));
const keepIfEqual = <T>(old: T, fresh: T): T => (JSON.stringify(old) === JSON.stringify(fresh) ? old : fresh);
let lastKey = 0;

/** A log that the window has open: its handle in the engine, and all that the user has done with it. */
export class OpenLog {
  readonly key = ++lastKey;
  readonly storedPaths: string[];
  readonly paths: string[];
  readonly spark: SparkTarget | undefined;
  /** The options that the user asked to have remembered, which a command line may have overridden. */
  readonly chosenOptions: ReadOptions;
  readonly store: StoreApi<LogState>;
  readonly pacer = new Pacer(() => this.revise());
  /** Known once `revision` is above 0. */
  id: LogId = -1;
  /** The grid's first row. It changes with every frame of a scroll, so it is kept out of the store. */
  top = 0;
  /** Passes over the index on disk. */
  rereads = false;
  isStarted = false;
  closed = false;
  cluster: ClusterJobs | null = null;
  private rememberTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    { paths, options: chosenOptions, view, bookmarks, scroll }: StoredLog,
    readonly options: ReadOptions,
    token?: string,
  ) {
    const source = sourceOf(paths);
    this.storedPaths = paths;
    this.paths = source.paths;
    this.spark = source.spark && { ...source.spark, token };
    this.chosenOptions = chosenOptions;
    this.top = scroll?.top ?? 0;
    this.store = createStore<LogState>(() => ({
      status: null,
      failure: null,
      revision: 0,
      fields: [],
      aliases: {},
      errorsKnown: true,
      span: null,
      sampleRows: [],
      view,
      bookmarks,
      zone: 'UTC',
      parsed: readFilter('', { fields: null, zone: 'UTC' }),
      past: [],
      future: [],
      detour: null,
      selected: null,
      cursor: scroll?.cursor ?? null,
      anchor: scroll?.cursor ?? null,
      measuredFrom: null,
      exporting: null,
      ...NO_JOBS,
      ...NO_FIELD_USE,
      ...NOT_FINDING,
    }));
  }

  /** Nothing is read before this, so that a tab from the last run costs nothing until it is looked at. */
  start(): this {
    if (!this.isStarted)
      this.watch().catch((error) => this.closed || this.set({ failure: toFailure(error) }));
    this.isStarted = true;
    return this;
  }

  get state(): LogState {
    return this.store.getState();
  }

  get source(): LogSource {
    return { paths: this.paths, spark: this.spark };
  }

  can(ability: Ability): boolean {
    const { unable } = this.state.status ?? readerOf(this.source);
    return !unable[ability];
  }

  set(change: Partial<LogState>): void {
    const old = this.state;
    const next = { ...old, ...change };
    next.zone = next.view.zone ?? next.status?.zone ?? 'UTC';
    if (
      next.view.filter !== old.view.filter ||
      next.zone !== old.zone ||
      next.fields !== old.fields ||
      next.aliases !== old.aliases ||
      (next.span !== old.span && old.parsed.isRelative)
    ) {
      next.parsed = readFilter(next.view.filter, { ...next, unable: next.status?.unable });
      // As a filter such as `time>-15m` moves on, the selected row moves up.
      if (old.parsed.isRelative && old.selected && next.span !== old.span) next.cursor = next.anchor = null;
      // Every panel now asks again.
      next.jobsCancelled = false;
      next.lost = null;
    }
    this.store.setState(next);
    if (next.view !== old.view || next.bookmarks !== old.bookmarks) this.remember();
    else if (next.cursor !== old.cursor) this.rememberSoon();
  }

  /** For changes that Back does not undo, such as the width of a column. */
  arrange(change: Partial<View>): void {
    this.set({ view: { ...this.state.view, ...change } });
  }

  scrolledTo(top: number): void {
    if (top !== this.top) this.rememberSoon();
    this.top = top;
  }

  toStored(): StoredLog {
    const { view, bookmarks, cursor } = this.state;
    const scroll = { top: this.top, cursor };
    return { paths: this.storedPaths, options: this.chosenOptions, view, bookmarks, scroll };
  }

  /** For the place in the list, which changes too often to be saved each time. */
  private rememberSoon(): void {
    clearTimeout(this.rememberTimer);
    this.rememberTimer = setTimeout(() => this.remember(), REMEMBER_PAUSE);
  }

  /** Saves at once what `rememberSoon` is holding back. */
  flush(): void {
    if (this.rememberTimer) this.remember();
  }

  remember(): void {
    clearTimeout(this.rememberTimer);
    this.rememberTimer = undefined;
    if (!this.paths.includes('-')) rememberLog(this.toStored());
  }

  /** Settles when the state passes the test, which it may do already. */
  until(test: (state: LogState) => boolean): Promise<void> {
    return new Promise((done) => {
      const check = (): void => {
        if (!test(this.state)) return;
        unsubscribe();
        done();
      };
      const unsubscribe = this.store.subscribe(check);
      check();
    });
  }

  close(): void {
    this.flush();
    this.closed = true;
    this.pacer.cancel();
    this.cluster?.close();
    if (this.id >= 0) void engine.close(this.id);
  }

  private async watch(): Promise<void> {
    const { paths, spark } = this;
    this.id = await engine.open({
      ...this.options,
      paths,
      spark,
      follow: paths.includes('-'),
      reread: this.rereads,
    });
    if (this.closed) return engine.close(this.id);
    if (spark) this.cluster = new ClusterJobs(this.id, (change) => this.set(change));
    watchFieldUse(this);
    for (;;) {
      const before = this.state.status;
      const status = await engine.status(this.id, before?.version);
      if (this.closed) return;
      const failure = status.phase === 'failed' ? status.failure : null;
      const keptNothing = status.phase === 'stopped' && status.unable.partialRows;
      this.set({ status, failure: keptNothing ? { code: 'cancelled', message: '' } : failure });
      if (this.state.failure) return;
      const ended = status.phase !== 'reading' && status.phase !== before?.phase;
      if (ended || (status.rows > 0 && !before?.rows)) this.pacer.refreshNow();
      else if (status.revision !== (before?.revision ?? 0)) this.pacer.refreshSoon();
      if (this.state.revision > 0) await pause(STATUS_PAUSE);
      if (this.closed) return;
    }
  }

  private revise(): void {
    const { status, revision, fields, aliases, span } = this.state;
    if (!status) return;
    const { from, to } = status;
    this.set({
      revision: revision + 1,
      fields: keepIfEqual(fields, standardFirst(status.fields)),
      errorsKnown: tellsErrors(status),
      aliases: keepIfEqual(aliases, status.aliases),
      span: keepIfEqual(span, from === null || to === null ? null : { from, to: to + 1 }),
    });
  }
}
