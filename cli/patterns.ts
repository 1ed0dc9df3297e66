import { ERRORS_UNKNOWN, tellsErrors } from '../core/api/error-signs';
import { listsErrors } from '../core/api/patterns';
import type { Pattern } from '../core/api/patterns';
import type { Value } from '../core/fields/fields';
import { jsonText } from '../core/text/json-text';
import { instantText, TREND_BUCKETS } from '../core/text/pattern-table';
import { countOf } from '../core/text/quantity-text';
import { wallText, zoneNamed } from '../core/time/zone';
import { withProgress } from './opened-log';
import type { OpenedLog } from './opened-log';
import { table } from './table';
import type { Column } from './table';
import { print, printStyled, styled, warn } from './terminal';

const TABLE_ROWS = 50;
const SPARKS = ' ▁▂▃▄▅▆▇█';

function sparkText(counts: number[] = []): string {
  const most = Math.max(1, ...counts);
  return counts.map((count) => SPARKS[Math.ceil((count / most) * 8)]).join('');
}

const recordOf = ({
  pattern,
  label,
  count,
  errors,
  first,
  last,
  term,
  sparkline,
  isNew,
  example,
}: Pattern): object => ({
  pattern,
  count,
  errors,
  first: instantText(first),
  last: instantText(last),
  filter: term,
  label,
  trend: sparkline ?? null,
  ...(example && { new: isNew, example }),
});

function patternsText(found: Pattern[], { filter, zone, status }: OpenedLog): string {
  const clock = (time: number | null): string | null =>
    time === null ? null : wallText(time, zoneNamed(zone)).slice(0, 19).replace('T', ' ');
  const count = { heading: 'count', as: 'count' as const };
  const headed = (...headings: string[]): Column[] => headings.map((heading) => ({ heading }));
  const times = (each: Pattern): Value[] => [clock(each.first), clock(each.last), sparkText(each.sparkline)];
  if (listsErrors(filter))
    return table(
      [count, ...headed('new', 'first', 'last', 'over time', 'error', 'example')],
      found.map((each) => [
        each.count,
        each.isNew ? 'new' : '',
        ...times(each),
        each.label,
        each.example?.summary ?? null,
      ]),
    );
  const errorsOf = ({ errors }: Pattern): Value => (tellsErrors(status) ? errors : 'unknown');
  return table(
    [count, { ...count, heading: 'errors' }, ...headed('first', 'last', 'over time', 'pattern')],
    found.map((each) => [each.count, errorsOf(each), ...times(each), each.label]),
  );
}

export async function patterns(
  log: OpenedLog,
  options: { json?: boolean; csv?: boolean; limit?: number },
): Promise<void> {
  const { engine, id, filter, status, requires } = log;
  const { json, csv, limit = json || csv ? 0 : TABLE_ROWS } = options;
  const { from, to } = status;
  const sparkline = from === null || to === null ? undefined : { from, to: to + 1, buckets: TREND_BUCKETS };
  if (csv) {
    const request = { filter, requires, path: '-', as: 'csv' as const, patterns: { limit, sparkline } };
    await withProgress(log, 'Folding', (channel) => engine.export(id, { ...request, channel }));
    return;
  }
  const { patterns: found, total } = await withProgress(log, 'Folding', (channel) =>
    engine.patterns(id, { filter, limit, sparkline, channel }),
  );
  if (json) return print(jsonText(found.map(recordOf), 2));
  await printStyled(patternsText(found, log));
  if (!tellsErrors(status)) await printStyled(styled('dim', ERRORS_UNKNOWN));
  if (total > found.length) warn(`${found.length} of ${countOf(total, 'pattern')}; --limit 0 shows all.`);
}
