// The window's copy of state.json. Each change is also sent to the host, which saves it.
import { create } from 'zustand';
import { EMPTY_STATE, withLog, withPreferences } from '../../core/api/stored-state';
import type { Preferences, StoredLog, StoredState } from '../../core/api/stored-state';
import { shell } from '../connection';

export const useStored = create<StoredState>(() => EMPTY_STATE);

export const usePreference = <Name extends keyof Preferences>(name: Name): Preferences[Name] =>
  useStored((stored) => stored.preferences[name]);

export function setPreference<Name extends keyof Preferences>(
  name: Name,
  change: (old: Preferences[Name]) => Preferences[Name],
): void {
  const stored = useStored.getState();
  const changed = { [name]: change(stored.preferences[name]) };
  useStored.setState(withPreferences(stored, changed));
  void shell.savePreferences(changed);
}

export function rememberLog(log: StoredLog): void {
  useStored.setState((stored) => withLog(stored, log));
  void shell.rememberLog(log);
}
