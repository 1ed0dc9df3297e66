import type { ChartShape } from '../sql/ready-queries';
import type { ReadOptions } from './options';
import type { GroupQuery, Sort } from './queries';

export const STATE_VERSION = 1;

export interface TableView {
  /** A field, or `minute`, `hour` or `day`. */
  by: string;
  sort: NonNullable<GroupQuery['sort']>;
  reverse: boolean;
  /** 0 means all. */
  limit: number;
  /** The numeric field that is measured, in place of `duration`. */
  of?: string;
}

/** The part of a view that Back and Forward walk through. */
export interface Place {
  /** As typed. */
  filter: string;
  /** A name that the window does not know shows the lines. */
  tab: string;
  sort: Sort | null;
  endpoints: TableView;
  clients: TableView;
}

/** All that decides what the window shows of one log. Null stands for what suits the log. */
export interface View extends Place {
  zone: string | null;
  columns: string[] | null;
  /** Pixels, by field. */
  widths: Record<string, number>;
  facets: string[] | null;
  raw: boolean;
  wrap: boolean;
  /** How many entries are listed before and after each match. */
  context?: number;
  /** Shows the time between lines. */
  elapsed?: boolean;
  /** The charts that use a logarithmic scale. */
  logScales: string[];
  /** The width of the charts' buckets, in milliseconds. Default: what suits the range. */
  interval?: number;
  /** The numeric field that is charted, in place of `duration`. */
  charted?: string;
}

export interface Bookmark {
  file: string;
  line: number;
  /** The start of the entry, which names the bookmark and tells whether the file has changed under it. */
  text: string;
  note: string;
  /** What the list of bookmarks shows. One that lacks them shows its `text`. */
  time?: number;
  summary?: string;
}

export interface StoredLog {
  /** As `storedPaths` gives them. */
  paths: string[];
  /** What the user chose in the format dialog. */
  options: ReadOptions;
  view: View;
  bookmarks: Bookmark[];
  /** Where the list of lines stood: its first row and the selected one, as positions. */
  scroll?: { top: number; cursor: number | null };
}

export const HIGHLIGHT_COLOURS = ['green', 'blue', 'purple', 'pink', 'orange'] as const;

export interface Highlight {
  text: string;
  colour: (typeof HIGHLIGHT_COLOURS)[number];
}

/** What holds for every log. */
export interface Preferences {
  /** The stored paths of each log, newest first. */
  recent: string[][];
  filterHistory: string[];
  savedFilters: { name: string; filter: string }[];
  /** These two are absent until SQL has been used. */
  queryHistory?: string[];
  savedQueries?: { name: string; text: string; chart?: ChartShape }[];
  highlights: Highlight[];
  /** Each pane's share of its room, in percent; 0 is a closed pane. */
  panes: Record<string, number>;
  /** The stored paths of each open log, and which of them is in view. */
  tabs?: { logs: string[][]; active: number };
  /** Gives the lines the whole window. */
  readingLayout?: boolean;
  window: { width: number; height: number; maximized: boolean } | null;
}

export interface StoredState {
  version: typeof STATE_VERSION;
  preferences: Preferences;
  /** Most recently changed first. */
  logs: StoredLog[];
}

export const EMPTY_STATE: StoredState = {
  version: STATE_VERSION,
  preferences: { recent: [], filterHistory: [], savedFilters: [], highlights: [], panes: {}, window: null },
  logs: [],
};

export const FIRST_VIEW: View = {
  filter: '',
  tab: 'lines',
  sort: null,
  endpoints: { by: 'route', sort: 'count', reverse: false, limit: 0 },
  clients: { by: 'client', sort: 'count', reverse: false, limit: 0 },
  zone: null,
  columns: null,
  widths: {},
  facets: null,
  raw: false,
  wrap: true,
  logScales: [],
};

/** The same for the same paths in any order. */
export const logKey = (paths: readonly string[]): string => JSON.stringify([...paths].sort());

const REMEMBERED_VIEWS = 200;

/** Old views make way for new ones, but bookmarks and formats are the user's work and always stay. */
export function withLog(state: StoredState, log: StoredLog): StoredState {
  const key = logKey(log.paths);
  const logs = [log, ...state.logs.filter(({ paths }) => logKey(paths) !== key)].filter(
    ({ bookmarks, options }, at) =>
      at < REMEMBERED_VIEWS || bookmarks.length > 0 || Object.keys(options).length > 0,
  );
  return { ...state, logs };
}

export const withPreferences = (state: StoredState, change: Partial<Preferences>): StoredState => ({
  ...state,
  preferences: { ...state.preferences, ...change },
});
