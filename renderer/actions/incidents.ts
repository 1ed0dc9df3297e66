import type { Incident } from '../../core/api/insight';
import { formatDuration } from '../../core/text/quantity-text';
import { engine } from '../connection';
import type { OpenLog } from '../state/open-log';
import { linesQuery, moveCursor } from './lines';
import { navigate } from './navigation';

/** A silence has no lines to show, so it opens on the last one before it. */
export async function showIncident(log: OpenLog, { filter, lastBefore, from, to }: Incident): Promise<void> {
  if (!lastBefore) return navigate(log, { filter, tab: 'lines' });
  const detour = { text: `The last lines before a silence of ${formatDuration(to - from)}` };
  navigate(log, { filter: lastBefore, sort: null, tab: 'lines' }, { detour });
  const query = linesQuery(log.state);
  const { total } = await engine.rows(log.id, { ...query, offset: 0, limit: 0, channel: 'go to' });
  if (total > 0) moveCursor(log, query, total - 1);
}
