import type { FindQuery } from '../../core/api/queries';
import { HIGHLIGHT_COLOURS } from '../../core/api/stored-state';
import type { Highlight } from '../../core/api/stored-state';
import type { Filter } from '../../core/filter/tree';
import { engine } from '../connection';
import { selectedText } from '../controls/text-selection';
import { notify, useApp, withWaitNotice } from '../state/app-state';
import type { OpenLog } from '../state/open-log';
import { setPreference, useStored } from '../state/stored';
import { formatCount } from '../text/quantities';
import { linesQuery, moveCursor, positionPast } from './lines';
import { navigate } from './navigation';

const highlights = (): Highlight[] => useStored.getState().preferences.highlights;

export const hasHighlights = (): boolean => highlights().length > 0;

export function addHighlight(text: string): void {
  const colour = HIGHLIGHT_COLOURS[highlights().length % HIGHLIGHT_COLOURS.length];
  const isNew = text.trim() && !highlights().some((other) => other.text === text);
  if (isNew) setPreference('highlights', (all) => [...all, { text, colour }]);
}

/** Highlights the selected text or, with none, opens the list of highlights. */
export function askForHighlight(log: OpenLog): void {
  if (selectedText()) return addHighlight(selectedText());
  navigate(log, { tab: 'lines' });
  useApp.setState({ editsHighlights: true });
}

export async function goToHighlight(
  log: OpenLog,
  direction: FindQuery['direction'],
  among = highlights(),
): Promise<void> {
  navigate(log, { tab: 'lines' });
  const query = linesQuery(log.state);
  const sought: Filter = { kind: 'or', parts: among.map(({ text }) => ({ kind: 'contains', text })) };
  const position = positionPast(log, direction);
  const { count, nearest } = await withWaitNotice(
    'Looking for the line…',
    engine.find(log.id, { ...query, sought, position, direction, channel: 'go to' }),
  );
  if (!nearest) return void notify('done', 'None of these lines has that highlight.');
  moveCursor(log, query, nearest.position);
  notify('done', `Highlighted line ${formatCount(nearest.ordinal)} of ${formatCount(count)}.`);
}
