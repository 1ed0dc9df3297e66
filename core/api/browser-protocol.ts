// What passes between `sluice serve` and its page, besides the calls and events that every transport carries.
import type { HostShell } from './shell';

/** The server sends something at least this often, so that silence means a dead connection. */
export const BEAT_MILLIS = 2000;

/** Closes a socket that asks to resume a page which the server no longer knows. */
export const PAGE_FORGOTTEN = 4000;

/** A call may be sent again after a lost connection; it runs once, and its answer is kept until `received`. */
export interface PageMessage {
  id: number;
  request: string;
  received: number[];
}

export type ServerMessage = { id: number; outcome: string } | { event: string } | { beat: true };

export interface FolderEntry {
  name: string;
  path: string;
  /** Null for a folder. */
  size: number | null;
}

/** The server's half of the file dialogs, which the page draws. */
export interface Browsing {
  /** Null lists the paths that the server was given. */
  listFolder(path: string | null): Promise<FolderEntry[]>;
  /** As the shell's method, with what the user chose. */
  chooseFormatFile(path: string): ReturnType<HostShell['pickReader']>;
}
