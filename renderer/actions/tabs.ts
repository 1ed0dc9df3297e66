// The open tabs outlast the window.
import type { ShellEvent } from '../../core/api/shell';
import { keepsTabs } from '../connection';
import { useApp } from '../state/app-state';
import { setPreference, useStored } from '../state/stored';
import { mayShowUnasked, waitingLog } from './opening';

function saveTabs(): void {
  const { logs, active } = useApp.getState();
  const tabs = {
    logs: logs.map(({ storedPaths }) => storedPaths),
    active: active ? logs.indexOf(active) : -1,
  };
  if (
    JSON.stringify(tabs) !== JSON.stringify(useStored.getState().preferences.tabs ?? { logs: [], active: -1 })
  )
    setPreference('tabs', () => tabs);
}

/** Brings back the tabs of the last run, and then handles the events that this run began with. */
export function startTabs(events: ShellEvent[], handle: (event: ShellEvent) => void): void {
  useApp.subscribe(({ active }) => active?.start());
  // Standard input has a window of its own, beside the one that holds the tabs.
  const keeps = keepsTabs && !events.some((event) => 'launch' in event && event.launch.paths.includes('-'));
  const tabs = keeps ? useStored.getState().preferences.tabs : undefined;
  const logs = tabs?.logs.map(waitingLog) ?? [];
  useApp.setState({ logs });
  events.forEach(handle);
  if (!useApp.getState().active)
    useApp.setState({
      active: [logs[tabs?.active ?? 0], ...logs].find((log) => log && mayShowUnasked(log)) ?? null,
    });
  if (!keeps) return;
  saveTabs();
  useApp.subscribe((state, old) => (state.logs !== old.logs || state.active !== old.active) && saveTabs());
  addEventListener('beforeunload', () => useApp.getState().logs.forEach((log) => log.flush()));
}
