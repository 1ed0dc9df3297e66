import { ChevronDown } from 'lucide-react';
import { useEffect, useMemo, useState } from 'react';
import type { ReactElement } from 'react';
import { isCancelled, toFailure } from '../../../core/api/errors';
import type { SqlRow } from '../../../core/api/sql';
import type { ChartShape } from '../../../core/sql/ready-queries';
import { printable } from '../../../core/text/printable';
import { Chart } from '../../charts/chart';
import { engine } from '../../connection';
import { Menu, MenuItem } from '../../controls/menu';
import { Message } from '../../controls/message';
import type { Answer } from '../../state/use-answer';
import { useOpenLog } from '../../state/use-log';
import { formatCount } from '../../text/quantities';
import { MAX_POINTS, MAX_SERIES, resultModel } from './result-model';
import type { Answered } from './sql-state';

const MAX_BARS = 200;
const PAGE_CELLS = 20_000;

function useFirstRows({ result }: Answered, count: number): Answer<SqlRow[]> {
  const log = useOpenLog();
  const [answer, setAnswer] = useState<Answer<SqlRow[]>>({});
  useEffect(() => {
    let current = true;
    async function fetchRows(): Promise<SqlRow[]> {
      const rows: SqlRow[] = [];
      for (const step = Math.ceil(PAGE_CELLS / result.columns.length); current && rows.length < count;) {
        const page = { offset: rows.length, limit: Math.min(step, count - rows.length), longest: 120 };
        rows.push(...(await engine.sqlRows(log.id, { result: result.id, ...page })));
      }
      return rows;
    }
    fetchRows().then(
      (value) => current && setAnswer({ value }),
      (error) => current && !isCancelled(error) && setAnswer({ failure: toFailure(error) }),
    );
    return () => void (current = false);
  }, [log, result, count]);
  return answer;
}

/** The first column runs along the bottom. Lines show the columns of numbers together, and bars one of them. */
export function ResultChart({ answered, shape }: { answered: Answered; shape: ChartShape }): ReactElement {
  const { result, zone } = answered;
  const { columns } = result;
  const [chosen, choose] = useState<number | null>(null);
  const numeric = useMemo(
    () => columns.flatMap(({ kind }, at) => (at > 0 && kind === 'number' ? at : [])),
    [columns],
  );
  const drawn = useMemo(
    () =>
      chosen !== null && shape === 'bars' ? [chosen] : numeric.slice(0, shape === 'bars' ? 1 : MAX_SERIES),
    [chosen, numeric, shape],
  );
  const most =
    shape === 'bars' && columns[0].kind !== 'time' ? MAX_BARS : Math.floor(MAX_POINTS / drawn.length);
  const count = drawn.length > 0 ? Math.min(result.rows, most) : 0;
  const { value: rows, failure } = useFirstRows(answered, count);
  const model = useMemo(
    () => (rows?.length === count ? resultModel({ columns, rows, drawn, shape, zone }) : undefined),
    [columns, rows, count, drawn, shape, zone],
  );

  if (drawn.length === 0) {
    return (
      <div className="sql-answer">
        <Message
          kind="nothing"
          title="There is nothing to draw"
          text="A chart needs a column of labels or times, and then one of numbers."
        />
      </div>
    );
  }
  const nameOf = (column: number): string => printable(columns[column].name);
  const hasNegatives = model?.series.some(({ values }) => values.some((value) => Number(value) < 0));
  return (
    <Chart
      name="query"
      axis="query"
      title={`${drawn.map(nameOf).join(', ')} by ${nameOf(0)}`}
      nothing="No values"
      model={model}
      failure={failure}
    >
      {hasNegatives && <span className="tool-label">Values below 0 are not drawn</span>}
      {count < result.rows && <span className="tool-label">The first {formatCount(count)} rows</span>}
      {shape === 'bars' && numeric.length > 1 && (
        <Menu
          align="end"
          trigger={
            <button className="button small" title="The column to draw">
              {nameOf(drawn[0])}
              <ChevronDown />
            </button>
          }
        >
          {numeric.map((column) => (
            <MenuItem key={column} onSelect={() => choose(column)}>
              {nameOf(column)}
            </MenuItem>
          ))}
        </Menu>
      )}
    </Chart>
  );
}
