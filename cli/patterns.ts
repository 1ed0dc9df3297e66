import { ERRORS_UNKNOWN, tellsErrors } from '../core/api/error-signs';
import { jsonText } from '../core/text/json-text';
import { countOf } from '../core/text/quantity-text';
import { wallText, zoneNamed } from '../core/time/zone';
import { withProgress } from './opened-log';
import type { OpenedLog } from './opened-log';
import { table } from './table';
import { print, printStyled, styled, warn } from './terminal';

const TABLE_ROWS = 50;
const SPARKS = ' ▁▂▃▄▅▆▇█';

function sparkText(counts: number[] = []): string {
  const most = Math.max(1, ...counts);
  return counts.map((count) => SPARKS[Math.ceil((count / most) * 8)]).join('');
}

export async function patterns(log: OpenedLog, options: { json?: boolean; limit?: number }): Promise<void> {
  const { engine, id, filter, zone, status } = log;
  const { json, limit = json ? 0 : TABLE_ROWS } = options;
  const { from, to } = status;
  const sparkline = json || from === null || to === null ? undefined : { from, to: to + 1, buckets: 12 };
  const { patterns: found, total } = await withProgress(log, 'Folding', (channel) =>
    engine.patterns(id, { filter, limit, sparkline, channel }),
  );
  if (json) {
    const instant = (time: number | null): string | null =>
      time === null ? null : new Date(time).toISOString();
    const records = found.map(({ pattern, count, errors, first, last, term }) => ({
      pattern,
      count,
      errors,
      first: instant(first),
      last: instant(last),
      filter: term,
    }));
    return print(jsonText(records, 2));
  }
  const clock = (time: number | null): string | null =>
    time === null ? null : wallText(time, zoneNamed(zone)).slice(0, 19).replace('T', ' ');
  const errorsKnown = tellsErrors(status);
  await printStyled(
    table(
      [
        ...['count', 'errors'].map((heading) => ({ heading, as: 'count' as const })),
        ...['first', 'last', 'over time', 'pattern'].map((heading) => ({ heading })),
      ],
      found.map((each) => [
        each.count,
        errorsKnown ? each.errors : 'unknown',
        clock(each.first),
        clock(each.last),
        sparkText(each.sparkline),
        each.pattern,
      ]),
    ),
  );
  if (!errorsKnown) await printStyled(styled('dim', ERRORS_UNKNOWN));
  if (total > found.length) warn(`${found.length} of ${countOf(total, 'pattern')}; --limit 0 shows all.`);
}
