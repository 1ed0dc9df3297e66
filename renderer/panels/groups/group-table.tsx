import { useMemo, useState } from 'react';
import type { KeyboardEvent, MouseEvent, ReactElement } from 'react';
import { isOfField } from '../../../core/api/queries';
import type { Group, GroupQuery } from '../../../core/api/queries';
import type { TableView } from '../../../core/api/stored-state';
import { isTimeUnit } from '../../../core/time/zone';
import { excludes, narrow, navigate, shownRange } from '../../actions/navigation';
import { engine } from '../../connection';
import { Grid } from '../../grid/grid';
import type { GridTarget } from '../../grid/grid';
import { useRows } from '../../grid/use-rows';
import { offeredFields, defaultFacets } from '../../state/default-fields';
import { measurable } from '../../state/numeric-fields';
import type { LogState } from '../../state/open-log';
import { useLog, useOpenLog } from '../../state/use-log';
import { slowerThanTerm, valueTerms } from '../../text/clauses';
import { boundTerm } from '../../text/number-terms';
import { countOf } from '../../text/quantities';
import { fieldTitle } from '../../text/values';
import { NoMatch } from '../no-match';
import { groupColumns, measuresFor } from './group-columns';

export type TableKind = 'endpoints' | 'clients';

/** Each page costs a pass over the log, so pages are large. */
const MARGIN_ROWS = 200;
const SPARKLINE_BUCKETS = 32;

/** The table as chosen or, where the log lacks its field or measure, the nearest that it can give. */
export function tableOf(state: LogState, kind: TableKind): TableView {
  const { view, fields } = state;
  const table = view[kind];
  const isKnown = isTimeUnit(table.by) || offeredFields(fields).includes(table.by);
  const by = isKnown
    ? table.by
    : (defaultFacets(fields, false)[0] ?? (fields.includes('time') ? 'hour' : 'message'));
  const of = measurable(state, table.of);
  const sorts: string[] = ['key', 'errorRate', ...measuresFor(fields, { by, of }, kind)];
  return { ...table, by, of, sort: sorts.includes(table.sort) ? table.sort : 'count' };
}

export function groupQuery(state: LogState, kind: TableKind): GroupQuery {
  const { by, of, sort, reverse, limit } = tableOf(state, kind);
  const measures = measuresFor(state.fields, { by, of }, kind);
  const skipMissing = kind === 'endpoints' || by === 'client' || isTimeUnit(by);
  return { by: [by], of, zone: state.zone, sort, reverse, limit, measures, skipMissing };
}

export function GroupTable({ kind }: { kind: TableKind }): ReactElement {
  const query = useLog((state) =>
    JSON.stringify({ ...groupQuery(state, kind), filter: state.parsed.filter }),
  );
  return <GroupGrid key={query} kind={kind} query={JSON.parse(query)} />;
}

function GroupGrid({ kind, query: asked }: { kind: TableKind; query: GroupQuery }): ReactElement {
  const log = useOpenLog();
  const fields = useLog((state) => state.fields);
  const errorsKnown = useLog((state) => state.errorsKnown);
  const [{ query, table }] = useState({ query: asked, table: tableOf(log.state, kind) });
  const [cursor, setCursor] = useState<number | null>(null);
  const [widths, setWidths] = useState<Record<string, number | null>>({});

  const [others, setOthers] = useState(0);

  const source = useRows(kind, MARGIN_ROWS, async (offset, wanted) => {
    const range = isTimeUnit(table.by) ? null : shownRange(log.state);
    const sparkline = range ? { ...range, buckets: SPARKLINE_BUCKETS } : undefined;
    const limit = Math.min(wanted, table.limit || Infinity);
    const {
      total,
      groups,
      others = 0,
    } = await engine.group(log.id, {
      ...query,
      offset,
      limit,
      sparkline,
      channel: kind,
    });
    setOthers(others);
    return { total: Math.min(total, table.limit || Infinity), rows: groups };
  });

  const columns = useMemo(
    () =>
      groupColumns(table, query.measures ?? [], fields, query.zone, errorsKnown).map((column) => {
        const width = widths[column.id];
        return width ? { ...column, width, grows: false } : column;
      }),
    [table, query, fields, widths, errorsKnown],
  );

  /** A click leads to the lines behind the very number that was clicked. */
  function onActivate({ row, column }: GridTarget<Group>, event: MouseEvent | KeyboardEvent): void {
    const terms = valueTerms(table.by, row.key[0], query.zone, excludes(event));
    if (excludes(event)) return narrow(log, terms);
    const figure = isOfField(column) ? row[column] : null;
    const atLeast = (value: number): string =>
      table.of === undefined ? slowerThanTerm(value) : boundTerm(table.of, '>=', value);
    const isAboutErrors = (column === 'errors' || column === 'errorRate') && row.errors;
    const more = isAboutErrors ? 'is:error' : figure == null ? '' : atLeast(figure);
    narrow(log, `${terms} ${more}`, { tab: 'lines', replacing: isTimeUnit(table.by) ? 'time' : undefined });
  }

  function onSort(column: string): void {
    const sort = column as TableView['sort'];
    navigate(log, { [kind]: { ...table, sort, reverse: sort === table.sort && !table.reverse, limit: 0 } });
  }

  return (
    <>
      <Grid
        label={kind === 'endpoints' ? 'Endpoints' : 'Groups'}
        className="groups"
        empty={<NoMatch />}
        onCursor={setCursor}
        onResize={(id, width) => setWidths({ ...widths, [id]: width })}
        columns={columns}
        source={source}
        cursor={cursor}
        onActivate={onActivate}
        onSort={onSort}
      />
      {table.of !== undefined && others > 0 && (
        <p className="table-note">
          The figures of {fieldTitle(table.of)} are without {countOf(others, 'text value')}.
        </p>
      )}
    </>
  );
}
