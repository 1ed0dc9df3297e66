import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import { ENGINE_METHODS } from '../core/api/engine';
import type { Engine, LogId, OpenRequest } from '../core/api/engine';
import { SluiceError, toOutcome } from '../core/api/errors';
import { SHELL_METHODS } from '../core/api/shell';
import type { HostShell, Launch, ShellEvent } from '../core/api/shell';
import { withLog, withPreferences } from '../core/api/stored-state';
import type { Preferences } from '../core/api/stored-state';
import { writeAtomically } from '../store/files/atomic-file';
import { Grants } from './grants';
import { ensureSampleLogs } from './sample-log';
import { StateFile } from './state-file';
import { preferencesSchema, readOptionsSchema, sparkTargetSchema, storedLogSchema } from './state-schema';

/** How the user is asked for paths. */
export interface Dialogs extends Pick<HostShell, 'pickLogs' | 'pickReader'> {
  pickSavePath(suggestedName: string): Promise<string | null>;
}

export interface HostParts {
  engine: Engine;
  dialogs: Dialogs;
  /** Holds the stored state and the sample log. */
  dataFolder: string;
  /** Delivers an event, as JSON text, to the page. */
  send(event: string): void;
  onPreferences?(change: Partial<Preferences>): void;
}

const openRequestSchema = readOptionsSchema.extend({
  paths: z.array(z.string()),
  follow: z.boolean().optional(),
  reread: z.boolean().optional(),
  spark: sparkTargetSchema.optional(),
});

/** Serves one page over any transport: it admits only the listed methods, and only paths that were granted. */
export class Host {
  readonly state: StateFile;
  private readonly grants = new Grants();
  private readonly openLogs = new Map<LogId, OpenRequest>();
  /** The tokens that came with launches, by address. The page is never given one. */
  private readonly tokens = new Map<string, string>();
  private readonly methods = new Map<unknown, (...args: never[]) => Promise<unknown>>();
  /** Events wait here until a page has started. */
  private waiting: ShellEvent[] | null = [];

  constructor(private readonly parts: HostParts) {
    this.state = new StateFile(join(parts.dataFolder, 'state.json'), (notice) => this.emit({ notice }));
    const { engine } = parts;
    const guarded = this.guardedEngine();
    const shell = this.shell();
    for (const name of ENGINE_METHODS) this.methods.set(name, guarded[name] ?? engine[name].bind(engine));
    for (const name of SHELL_METHODS) this.methods.set(name, shell[name]);
  }

  /** Takes `[method, ...arguments]` and gives an `Outcome`, both as JSON text. Never rejects. */
  async call(request: string): Promise<string> {
    const outcome = await toOutcome(() => {
      const [name, ...args] = JSON.parse(request) as never[];
      const method = this.methods.get(name);
      if (!method) throw new SluiceError('usage', `There is no method "${name}".`);
      return method(...args);
    });
    return JSON.stringify(outcome);
  }

  /** A launch comes from the user, so the parser and format file that it names are granted. */
  emit(given: ShellEvent): void {
    if ('launch' in given) this.grants.allowReaders(given.launch.options);
    const event = 'launch' in given ? this.launchWithoutToken(given.launch) : given;
    if (this.waiting) this.waiting.push(event);
    else this.parts.send(JSON.stringify(event));
  }

  /** Closes the page's logs. The next page to start is asked to open them again. */
  async detach(): Promise<void> {
    const logs = [...this.openLogs];
    this.openLogs.clear();
    const launches = logs.map(([, { paths, spark, ...options }]) =>
      this.launchWithoutToken({ paths, spark, options }),
    );
    this.waiting = [...launches, ...(this.waiting ?? [])];
    await Promise.allSettled(logs.map(([log]) => this.parts.engine.close(log)));
  }

  private launchWithoutToken({ spark, ...launch }: Launch): ShellEvent {
    if (spark?.token) this.tokens.set(spark.address, spark.token);
    return { launch: { ...launch, spark: spark && { address: spark.address } } };
  }

  private validated(request: OpenRequest): OpenRequest {
    const checked = openRequestSchema.parse(request);
    this.grants.checkReaders(checked);
    if (checked.spark) checked.spark.token ??= this.tokens.get(checked.spark.address);
    return checked;
  }

  private guardedEngine(): Partial<Engine> {
    const { engine } = this.parts;
    return {
      open: async (request) => {
        const validated = this.validated(request);
        const log = await engine.open(validated);
        this.openLogs.set(log, { ...validated, follow: undefined, reread: undefined });
        return log;
      },
      close: (log) => {
        this.openLogs.delete(log);
        return engine.close(log);
      },
      preview: (request) => engine.preview(this.validated(request)),
      export: async (log, request) => {
        this.grants.useWriting(request.path);
        await this.refuseOpenLog(request.path);
        return engine.export(log, request);
      },
    };
  }

  private shell(): HostShell {
    const { dialogs, dataFolder, onPreferences } = this.parts;
    return {
      start: async () => {
        await this.detach();
        const state = await this.state.read();
        for (const { options } of state.logs) this.grants.allowReaders(options);
        const events = this.waiting ?? [];
        this.waiting = null;
        return { state, events };
      },
      pickLogs: (kind) => dialogs.pickLogs(kind),
      pickReader: async (kind) => {
        const path = await dialogs.pickReader(kind);
        if (path) this.grants.allowReaders(kind === 'parser' ? { parser: path } : { format: path });
        return path;
      },
      pickExportPath: async (name) => {
        const path = await dialogs.pickSavePath(name);
        if (path) this.grants.allowWriting(path);
        return path;
      },
      saveFile: async (name, content, encoding) => {
        const path = await dialogs.pickSavePath(name);
        if (!path) return null;
        await this.refuseOpenLog(path);
        await writeAtomically(path, Buffer.from(content, encoding));
        return path;
      },
      sampleLog: async () => (await ensureSampleLogs(dataFolder))[0],
      sampleLogs: () => ensureSampleLogs(dataFolder),
      cacheUse: async () => (await import('../engine/index/cache-use')).cacheUse(),
      clearCache: async () => (await import('../engine/index/cache-use')).clearCache(),
      rememberLog: (log) => {
        const checked = storedLogSchema.parse(log);
        // What is remembered is granted at the next start, so it must be granted now.
        this.grants.checkReaders(checked.options);
        return this.state.update((state) => withLog(state, checked));
      },
      savePreferences: (change) => {
        const checked = preferencesSchema.partial().parse(change);
        onPreferences?.(checked);
        return this.state.update((state) => withPreferences(state, checked));
      },
    };
  }

  /** Compares the files themselves, since links give one file many names. */
  private async refuseOpenLog(path: string): Promise<void> {
    const target = await identityOf(path);
    if (!target) return;
    for (const [log, request] of this.openLogs) {
      const { files } = await this.parts.engine.status(log);
      const sources = await Promise.all(
        [...request.paths, ...files.map((file) => file.path)].map(identityOf),
      );
      if (sources.includes(target)) {
        throw new SluiceError(
          'output',
          `${path} is an open log, and is never written to. Choose another name.`,
        );
      }
    }
  }
}

const identityOf = (path: string): Promise<string | null> =>
  stat(path, { bigint: true }).then(
    (file) => (file.isFile() ? `${file.dev}:${file.ino}` : null),
    () => null,
  );
