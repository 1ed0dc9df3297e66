// What a file teaches about itself, such as its order of dates or the meaning of a column, is learnt from its rows.
// Some of the rows, or those of several files in one, can teach something else, and no header can say it.
import { stat } from 'node:fs/promises';
import type { ExportRequest, Summary } from '../../core/api/queries';
import type { OpenLog } from '../open-log';
import { summaryIn, summaryOf } from '../query/queries';
import type { Work } from '../tasks/growing-cache';
import { unlessCancelled } from '../tasks/unless-cancelled';

/** Reading a larger export again would take too much time and memory. */
export const MOST_CHECKED_BYTES = 256 * 2 ** 20;

/** The average is left out, since its last digits depend on the order of the rows. */
const FIGURES: Record<string, (summary: Summary) => unknown> = {
  entries: ({ entries, unparsed }) => [entries, unparsed],
  errors: ({ errors }) => errors,
  times: ({ from, to }) => [from, to],
  statuses: ({ status }) => Object.entries(status).sort(),
  levels: ({ levels }) => Object.entries(levels).sort(),
  clients: ({ clients }) => clients,
  sizes: ({ bytes }) => bytes,
  durations: ({ duration }) => duration && [duration.p50, duration.p95, duration.p99, duration.max],
};

/** Opens a finished export of original lines, and gives a warning if its figures are not those of the exported rows. */
export async function checkReopening(
  log: OpenLog,
  request: ExportRequest,
  open: () => OpenLog,
  work: Work,
): Promise<string | undefined> {
  const found = request.path === '-' ? null : await stat(request.path).catch(() => null);
  if (!found?.isFile()) return undefined;
  const reopened = open();
  try {
    const { selection } = await log.results.order(request, work);
    const wanted = await summaryIn(log, selection, work);
    await unlessCancelled(reopened.reading.done, work.signal);
    if (reopened.reading.phase !== 'ready') return undefined;
    const got = await summaryOf(reopened, {}, work);
    const differing = Object.entries(FIGURES)
      .filter(([, figure]) => JSON.stringify(figure(got)) !== JSON.stringify(figure(wanted)))
      .map(([name]) => name);
    if (differing.length === 0) return undefined;
    return (
      `${request.path} holds every exported line, but opens with other ${differing.join(', ')} than they have ` +
      'in the log. An export as JSON lines keeps the values as they were read.'
    );
  } finally {
    await reopened.close();
  }
}
