// How the list of lines is shown.
import type { Row } from '../../core/api/queries';
import { togglePane } from '../controls/split';
import { shownColumns } from '../state/default-fields';
import type { OpenLog } from '../state/open-log';
import { setPreference, useStored } from '../state/stored';
import { navigate } from './navigation';

export const USUAL_CONTEXT = 2;

/** The selected line stays selected, wherever it then stands. */
export function setContext(log: OpenLog, context: number): void {
  const { view, parsed } = log.state;
  if (!parsed.filter || context === (view.context ?? 0)) return log.arrange({ context });
  // Neighbours mean nothing in another order.
  if (context > 0) navigate(log, { sort: null }, { row: log.state.selected });
  log.top = 0;
  log.set({ view: { ...log.state.view, context }, cursor: null, anchor: null });
}

export function toggleElapsed(log: OpenLog): void {
  const { view } = log.state;
  log.set({ view: { ...view, elapsed: !view.elapsed }, measuredFrom: null });
}

/** Choosing the same line again goes back to the time since the line above. */
export function measureFrom(log: OpenLog, row: Row): void {
  const { view, measuredFrom } = log.state;
  log.set({ view: { ...view, elapsed: true }, measuredFrom: measuredFrom?.id === row.id ? null : row });
}

export function toggleReadingLayout(log: OpenLog): void {
  const showsLines = log.state.view.tab === 'lines';
  navigate(log, { tab: 'lines' });
  setPreference('readingLayout', (isOn) => !(isOn && showsLines));
}

export function toggleColumn(log: OpenLog, field: string): void {
  const columns = shownColumns(log.state);
  const others = columns.filter((other) => other !== field);
  // A new column goes before the message, which would push it out of sight.
  const at = columns.at(-1) === 'message' ? -1 : columns.length;
  const added = [...columns.slice(0, at), field, ...columns.slice(at)];
  log.arrange({ raw: false, columns: others.length === 0 ? null : columns.includes(field) ? others : added });
}

/** The reading layout hides these panes, so asking for one leaves it. */
export function toggleSidePane(name: 'charts' | 'facets'): void {
  const { readingLayout, panes } = useStored.getState().preferences;
  if (readingLayout) setPreference('readingLayout', () => false);
  if (!readingLayout || panes[name] === 0) togglePane(name);
}
