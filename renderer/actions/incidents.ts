import type { Incident } from '../../core/api/insight';
import { writeTimeRange } from '../../core/filter/write';
import type { OpenLog } from '../state/open-log';
import { navigate } from './navigation';

/** A silence has no lines to show, so the view takes in what came before and after it. */
export function showIncident(log: OpenLog, { filter, entries, from, to }: Incident): void {
  const around = { from: from - (to - from), to: to + (to - from) };
  navigate(log, { filter: entries > 0 ? filter : writeTimeRange(around, log.state.zone), tab: 'lines' });
}
