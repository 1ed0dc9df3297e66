import { ClipboardCopy, EyeOff } from 'lucide-react';
import { useMemo, useState } from 'react';
import type { KeyboardEvent, MouseEvent, ReactElement } from 'react';
import type { Pattern, PatternQuery } from '../../../core/api/patterns';
import { BLANK } from '../../../core/fields/pattern';
import { code } from '../../../core/text/insight-markdown';
import { excludes, narrow, shownRange } from '../../actions/navigation';
import { engine } from '../../connection';
import { IconButton } from '../../controls/buttons';
import { UnknownErrors } from '../../controls/unknown-errors';
import type { Column } from '../../grid/column';
import { Grid } from '../../grid/grid';
import type { GridTarget } from '../../grid/grid';
import { rowAt } from '../../grid/row-window';
import { useRows } from '../../grid/use-rows';
import type { OpenLog } from '../../state/open-log';
import { useLog, useOpenLog } from '../../state/use-log';
import { negated } from '../../text/clauses';
import { countOf, formatCount } from '../../text/quantities';
import { formatTime, fullTime } from '../../text/times';
import { formatValue } from '../../text/values';
import { Sparkline } from '../groups/group-columns';
import { NoMatch } from '../no-match';
import { bothFilters, copyFinding } from './copy-finding';

type Order = Required<Pick<PatternQuery, 'sort' | 'reverse'>>;

const MARGIN_ROWS = 200;
const SPARKLINE_BUCKETS = 32;

function templateCell({ pattern }: Pattern): ReactElement {
  const text = formatValue('pattern', pattern, 'UTC');
  return (
    <span title={text}>
      {text.split(BLANK).flatMap((part, at) => (at === 0 ? part : [<var key={at}>{BLANK}</var>, part]))}
    </span>
  );
}

function patternColumns(
  { sort, reverse }: Order,
  zone: string,
  hasTimes: boolean,
  errorsKnown: boolean,
): Column<Pattern>[] {
  const sortable = (id: Order['sort'], title: string, width: number): Omit<Column<Pattern>, 'cell'> => ({
    id,
    title,
    width,
    sortable: true,
    sorted: id !== sort ? undefined : reverse ? 'ascending' : 'descending',
  });
  const clock = (time: number | null): string => (time === null ? '' : fullTime(time, zone).slice(5, 19));
  const timed: Column<Pattern>[] = [
    {
      id: 'sparkline',
      title: 'Over time',
      width: 96,
      cell: ({ sparkline = [] }) => <Sparkline counts={sparkline} />,
    },
    { ...sortable('first', 'First', 120), cell: ({ first }) => clock(first) },
    { ...sortable('last', 'Last', 120), cell: ({ last }) => clock(last) },
  ];
  return [
    { id: 'pattern', title: 'Pattern', width: 380, grows: true, cell: templateCell },
    { ...sortable('count', 'Count', 80), numeric: true, cell: ({ count }) => formatCount(count) },
    {
      ...sortable('errors', 'Errors', 72),
      numeric: true,
      cell: ({ errors }) =>
        errorsKnown ? (
          <span className={errors ? 'bad' : 'quiet'}>{formatCount(errors)}</span>
        ) : (
          <UnknownErrors />
        ),
    },
    {
      id: 'hide',
      title: 'Hide',
      width: 44,
      cell: () => <IconButton icon={EyeOff} label="Hide as noise (Delete)" tabIndex={-1} />,
    },
    {
      id: 'copy',
      title: 'Copy',
      width: 50,
      cell: () => <IconButton icon={ClipboardCopy} label="Copy as Markdown (M)" tabIndex={-1} />,
    },
    ...(hasTimes ? timed : []),
  ];
}

function copyPattern(log: OpenLog, { pattern, count, errors, first, last, term }: Pattern): void {
  const { zone, view, errorsKnown } = log.state;
  const errorsText = errorsKnown ? countOf(errors, 'error') : 'errors unknown';
  const times =
    first === null || last === null
      ? []
      : [`From ${formatTime(first, zone)} to ${formatTime(last, zone)} (${zone})`];
  void copyFinding(log, {
    title: `Pattern ${code(pattern)}`,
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
  const [cursor, setCursor] = useState<number | null>(null);
  const source = useRows('patterns', MARGIN_ROWS, async (offset, limit) => {
    const range = shownRange(log.state);
    const sparkline = range ? { ...range, buckets: SPARKLINE_BUCKETS } : undefined;
    const query = { ...order, filter, offset, limit, sparkline, channel: 'patterns' };
    const { total, patterns } = await engine.patterns(log.id, query);
    return { total, rows: patterns };
  });
  const columns = useMemo(
    () => patternColumns(order, zone, hasTimes, errorsKnown),
    [order, zone, hasTimes, errorsKnown],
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
      label="Patterns"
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
