import { create } from 'zustand';
import { isCancelled, messageOf } from '../../core/api/errors';
import type { OpenLog } from './open-log';

export interface Notice {
  id: number;
  /** A problem stays until it is dismissed. */
  kind: 'done' | 'working' | 'problem';
  text: string;
}

export type DialogName =
  | 'cache'
  | 'palette'
  | 'format'
  | 'goTo'
  | 'saveFilter'
  | 'zone'
  | 'help'
  | 'connect'
  | 'saveTable'
  | 'saveResult';

interface AppState {
  logs: OpenLog[];
  active: OpenLog | null;
  notices: Notice[];
  dialog: DialogName | null;
  editsHighlights: boolean;
}

export const useApp = create<AppState>(() => ({
  logs: [],
  active: null,
  notices: [],
  dialog: null,
  editsHighlights: false,
}));

export const showDialog = (dialog: DialogName | null): void => useApp.setState({ dialog });

const DONE_MILLIS = 5000;
let lastNotice = 0;

export function notify(kind: Notice['kind'], text: string): number {
  const id = ++lastNotice;
  useApp.setState(({ notices }) => ({
    notices: [...notices.filter((old) => old.kind === 'problem' && old.text !== text), { id, kind, text }],
  }));
  if (kind === 'done') setTimeout(() => dismiss(id), DONE_MILLIS);
  return id;
}

const NOTICE_DELAY_MILLIS = 400;

/** Shows a notice about the work, but only if it takes a while. */
export function withWaitNotice<T>(text: string, work: Promise<T>): Promise<T> {
  let id = 0;
  const timer = setTimeout(() => (id = notify('working', text)), NOTICE_DELAY_MILLIS);
  return work.finally(() => {
    clearTimeout(timer);
    if (id) dismiss(id);
  });
}

export const dismiss = (id: number): void =>
  useApp.setState(({ notices }) => ({ notices: notices.filter((notice) => notice.id !== id) }));

export function reportFailure(error: unknown): void {
  if (!isCancelled(error)) notify('problem', messageOf(error));
}
