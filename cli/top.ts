import { ERRORS_UNKNOWN, tellsErrors } from '../core/api/error-signs';
import type { Measure } from '../core/api/queries';
import { groupTable } from '../core/text/group-table';
import { jsonText } from '../core/text/json-text';
import { withProgress } from './opened-log';
import type { OpenedLog } from './opened-log';
import { print, printStyled, styled, warn } from './terminal';

interface TopOptions {
  by: string[];
  sort: Measure | 'key';
  limit: number;
  json?: boolean;
}

export async function top(log: OpenedLog, { by, sort, limit, json }: TopOptions): Promise<void> {
  const { engine, id, filter, zone, status } = log;
  const { groups, total } = await withProgress(log, 'Grouping', (channel) =>
    engine.group(id, { filter, zone, by, sort, limit, channel }),
  );
  if (json) {
    const { headings, valuesOf } = groupTable({ by, zone });
    const record = (values: unknown[]): unknown =>
      Object.fromEntries(headings.map((name, i) => [name, values[i]]));
    return print(jsonText(groups.map(valuesOf).map(record), 2));
  }
  const { topText } = await import('./top-text');
  const errorsKnown = tellsErrors(status) || groups.some(({ errors }) => errors);
  await printStyled(topText(groups, by, sort, zone, errorsKnown));
  if (!errorsKnown) await printStyled(styled('dim', ERRORS_UNKNOWN));
  if (process.stdout.isTTY && total > groups.length)
    warn(`${groups.length} of ${total.toLocaleString('en-US')} groups; --limit 0 shows all.`);
}
