import { ERRORS_UNKNOWN, tellsErrors } from '../core/api/error-signs';
import type { Measure } from '../core/api/queries';
import { groupTable } from '../core/text/group-table';
import { jsonText } from '../core/text/json-text';
import { printable } from '../core/text/printable';
import { countOf } from '../core/text/quantity-text';
import { fieldNamed } from '../engine/query/query-rules';
import { withProgress } from './opened-log';
import type { OpenedLog } from './opened-log';
import { print, printStyled, styled, warn } from './terminal';

interface TopOptions {
  by: string[];
  of?: string;
  sort: Measure | 'key';
  limit: number;
  json?: boolean;
}

export async function top(log: OpenedLog, { by, of, sort, limit, json }: TopOptions): Promise<void> {
  const { engine, id, filter, zone, status } = log;
  const { groups, total, others } = await withProgress(log, 'Grouping', (channel) =>
    engine.group(id, { filter, zone, by, of, sort, limit, channel }),
  );
  const measured = of === undefined ? 'duration' : fieldNamed(status, of);
  if (others)
    warn(
      `"${measured}" is not a number in ${countOf(others, 'entry', 'entries')}, which avg, the percentiles and max leave out.`,
    );
  if (json) {
    const { headings, valuesOf } = groupTable({ by, zone });
    const record = (values: unknown[]): unknown =>
      Object.fromEntries(headings.map((name, i) => [name, values[i]]));
    return print(jsonText(groups.map(valuesOf).map(record), 2));
  }
  const { topText } = await import('./top-text');
  const errorsKnown = tellsErrors(status) || groups.some(({ errors }) => errors);
  await printStyled(topText(groups, { by, of: measured, sort, zone }, errorsKnown));
  if (of !== undefined)
    await printStyled(styled('dim', `avg, the percentiles and max are of ${printable(measured)}.`));
  if (!errorsKnown) await printStyled(styled('dim', ERRORS_UNKNOWN));
  if (process.stdout.isTTY && total > groups.length)
    warn(`${groups.length} of ${total.toLocaleString('en-US')} groups; --limit 0 shows all.`);
}
