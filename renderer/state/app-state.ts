import { create } from 'zustand';
import { isCancelled, messageOf } from '../../core/api/errors';
import { EMPTY_STATE, withLog, withPreferences } from '../../core/api/stored-state';
import type { Preferences, StoredLog, StoredState } from '../../core/api/stored-state';
import { shell } from '../connection';
import type { OpenLog } from './open-log';

export interface Notice {
  id: number;
  /** A problem stays until it is dismissed. */
  kind: 'done' | 'working' | 'problem';
  text: string;
}

export type DialogName =
  'palette' | 'format' | 'goTo' | 'saveFilter' | 'zone' | 'help' | 'connect' | 'saveTable' | 'saveResult';

interface AppState {
  logs: OpenLog[];
  active: OpenLog | null;
  stored: StoredState;
  notices: Notice[];
  dialog: DialogName | null;
}

export const useApp = create<AppState>(() => ({
  logs: [],
  active: null,
  stored: EMPTY_STATE,
  notices: [],
  dialog: null,
}));

export const showDialog = (dialog: DialogName | null): void => useApp.setState({ dialog });

export const usePreference = <Name extends keyof Preferences>(name: Name): Preferences[Name] =>
  useApp(({ stored }) => stored.preferences[name]);

export function setPreference<Name extends keyof Preferences>(
  name: Name,
  change: (old: Preferences[Name]) => Preferences[Name],
): void {
  const { stored } = useApp.getState();
  const changed = { [name]: change(stored.preferences[name]) };
  useApp.setState({ stored: withPreferences(stored, changed) });
  void shell.savePreferences(changed);
}

export function rememberLog(log: StoredLog): void {
  useApp.setState(({ stored }) => ({ stored: withLog(stored, log) }));
  void shell.rememberLog(log);
}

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

const PATIENCE_MILLIS = 400;

/** Says what is going on, but only if it takes a while. */
export function explainingWait<T>(text: string, work: Promise<T>): Promise<T> {
  let id = 0;
  const timer = setTimeout(() => (id = notify('working', text)), PATIENCE_MILLIS);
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
