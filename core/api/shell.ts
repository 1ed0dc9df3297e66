import type { CommandId } from './commands';
import type { LogSource } from './log-source';
import type { ReadOptions } from './options';
import type { Preferences, StoredLog, StoredState } from './stored-state';

/** A request to show a log. */
export interface Launch extends LogSource {
  options?: ReadOptions;
  filter?: string;
  zone?: string;
}

/** What the index on disk holds. */
export interface CacheUse {
  folder: string;
  bytes: number;
  limit: number;
  files: number;
  rows: number;
}

export type ShellEvent = { launch: Launch } | { command: CommandId } | { notice: string };

/** The part of the shell that runs beside the engine. As there, arguments and results are plain JSON. */
export interface HostShell {
  /** The first call of each page. `events` are those that came before it, such as the command line's paths. */
  start(): Promise<{ state: StoredState; events: ShellEvent[] }>;
  /** Empty if the user cancels. */
  pickLogs(kind: 'files' | 'folder'): Promise<string[]>;
  /** The only way for a page to get a path that `ReadOptions.parser` or `.format` may name. */
  pickReader(kind: 'parser' | 'format'): Promise<string | null>;
  /** The only way for a page to get a path that it may export to, once. */
  pickExportPath(suggestedName: string): Promise<string | null>;
  /** Asks where to save a small file, and saves it. Gives the path, or null if the user cancels. */
  saveFile(suggestedName: string, content: string, encoding: 'utf8' | 'base64'): Promise<string | null>;
  /** The path of the sample log, which is written when first asked for. */
  sampleLog(): Promise<string>;
  /** The same, followed by the log of the application behind it. */
  sampleLogs(): Promise<string[]>;
  /** Null where the index on disk is turned off. */
  cacheUse(): Promise<CacheUse | null>;
  clearCache(): Promise<void>;
  rememberLog(log: StoredLog): Promise<void>;
  savePreferences(change: Partial<Preferences>): Promise<void>;
}

export const SHELL_METHODS = [
  'start',
  'pickLogs',
  'pickReader',
  'pickExportPath',
  'saveFile',
  'sampleLog',
  'sampleLogs',
  'cacheUse',
  'clearCache',
  'rememberLog',
  'savePreferences',
] as const satisfies readonly (keyof HostShell)[];

/** All that the window needs of its surroundings, apart from the engine. */
export interface Shell<DroppedFile> extends HostShell {
  listen(listener: (event: ShellEvent) => void): void;
  /** Empty where the file has no path that the engine can read. */
  pathOf(file: DroppedFile): string;
  copyText(text: string): Promise<void>;
  setTitle(title: string): void;
}

/** What a transport gives the page. Calls and events travel as JSON text, which is quickest to hand over. */
export interface Bridge<DroppedFile> extends Pick<Shell<DroppedFile>, 'pathOf' | 'copyText'> {
  /** Takes `[method, ...arguments]` and gives an `Outcome`. */
  call(request: string): Promise<string>;
  listen(listener: (event: string) => void): void;
}
