import { useMemo, useState } from 'react';
import type { KeyboardEvent, MouseEvent, ReactElement } from 'react';
import { listsErrors } from '../../../core/api/patterns';
import type { Pattern } from '../../../core/api/patterns';
import { code } from '../../../core/text/insight-markdown';
import { excludes, narrow, shownRange } from '../../actions/navigation';
import { engine } from '../../connection';
import { Grid } from '../../grid/grid';
import type { GridTarget } from '../../grid/grid';
import { rowAt } from '../../grid/row-window';
import { useRows } from '../../grid/use-rows';
import type { OpenLog } from '../../state/open-log';
import { useLog, useOpenLog } from '../../state/use-log';
import { negated } from '../../text/clauses';
import { countOf } from '../../text/quantities';
import { formatTime } from '../../text/times';
import { NoMatch } from '../no-match';
import { bothFilters, copyFinding } from './copy-finding';
import { patternColumns } from './pattern-columns';
import type { Order } from './pattern-columns';

const MARGIN_ROWS = 200;
const SPARKLINE_BUCKETS = 32;

function copyPattern(log: OpenLog, { label, count, errors, first, last, term }: Pattern): void {
  const { zone, view, errorsKnown } = log.state;
  const errorsText = errorsKnown ? countOf(errors, 'error') : 'errors unknown';
  const times =
    first === null || last === null
      ? []
      : [`From ${formatTime(first, zone)} to ${formatTime(last, zone)} (${zone})`];
  void copyFinding(log, {
    title: `Pattern ${code(label)}`,
    figures: [`${countOf(count, 'entry', 'entries')}, ${errorsText}`, ...times],
    filter: bothFilters(view.filter, term),
  });
}

function PatternGrid({ order, onOrder }: { order: Order; onOrder(order: Order): void }): ReactElement {
  const log = useOpenLog();
  const zone = useLog((state) => state.zone);
  const hasTimes = useLog(({ span }) => span !== null);
  const errorsKnown = useLog((state) => state.errorsKnown);
  const [{ filter }] = useState(log.state.parsed);
  const areErrors = listsErrors(filter);
  const [cursor, setCursor] = useState<number | null>(null);
  const source = useRows('patterns', MARGIN_ROWS, async (offset, limit) => {
    const range = shownRange(log.state);
    const sparkline = range ? { ...range, buckets: SPARKLINE_BUCKETS } : undefined;
    const query = { ...order, filter, offset, limit, sparkline, channel: 'patterns' };
    const { total, patterns } = await engine.patterns(log.id, query);
    return { total, rows: patterns };
  });
  const columns = useMemo(
    () => patternColumns(order, zone, hasTimes, errorsKnown, areErrors),
    [order, zone, hasTimes, errorsKnown, areErrors],
  );

  function onActivate({ row, column }: GridTarget<Pattern>, event: MouseEvent | KeyboardEvent): void {
    if (column === 'copy') copyPattern(log, row);
    else if (column === 'hide' || excludes(event)) narrow(log, negated(row.term));
    else narrow(log, column === 'errors' && row.errors ? `${row.term} is:error` : row.term, { tab: 'lines' });
  }

  function onKeyDown({ key }: KeyboardEvent): void {
    const row = cursor === null ? undefined : rowAt(source, cursor);
    if (row && key === 'Delete') narrow(log, negated(row.term));
    if (row && key === 'm') copyPattern(log, row);
  }

  return (
    <Grid
      label={areErrors ? 'Distinct errors' : 'Patterns'}
      className="groups patterns"
      empty={<NoMatch />}
      onCursor={setCursor}
      onSort={(sort) =>
        onOrder({ sort: sort as Order['sort'], reverse: sort === order.sort && !order.reverse })
      }
      columns={columns}
      source={source}
      cursor={cursor}
      onActivate={onActivate}
      onKeyDown={onKeyDown}
    />
  );
}

export function PatternsView(): ReactElement {
  const [order, setOrder] = useState<Order>({ sort: 'count', reverse: false });
  const filter = useLog(({ parsed }) => parsed.filter);
  return <PatternGrid key={JSON.stringify([filter, order])} order={order} onOrder={setOrder} />;
}
