import { useMemo, useState } from 'react';
import type { KeyboardEvent, MouseEvent, ReactElement } from 'react';
import type { Group, GroupQuery } from '../../../core/api/queries';
import type { TableView } from '../../../core/api/stored-state';
import { isTimeUnit } from '../../../core/time/zone';
import { excludes, narrow, navigate, shownRange } from '../../actions/navigation';
import { engine } from '../../connection';
import { Grid } from '../../grid/grid';
import type { GridTarget } from '../../grid/grid';
import { useRows } from '../../grid/use-rows';
import { offeredFields, defaultFacets } from '../../state/default-fields';
import type { LogState } from '../../state/open-log';
import { useLog, useOpenLog } from '../../state/use-log';
import { slowerThanTerm, valueTerms } from '../../text/clauses';
import { NoMatch } from '../no-match';
import { DURATION_MEASURES, groupColumns, measuresFor } from './group-columns';

export type TableKind = 'endpoints' | 'clients';

/** Each page costs a pass over the log, so pages are large. */
const MARGIN_ROWS = 200;
const SPARKLINE_BUCKETS = 32;

/** The table as chosen or, where the log lacks its field or measure, the nearest that it can give. */
export function tableOf({ view, fields }: LogState, kind: TableKind): TableView {
  const table = view[kind];
  const isKnown = isTimeUnit(table.by) || offeredFields(fields).includes(table.by);
  const by = isKnown
    ? table.by
    : (defaultFacets(fields, false)[0] ?? (fields.includes('time') ? 'hour' : 'message'));
  const sorts: string[] = ['key', 'errorRate', ...measuresFor(fields, by, kind)];
  return { ...table, by, sort: sorts.includes(table.sort) ? table.sort : 'count' };
}

export function groupQuery(state: LogState, kind: TableKind): GroupQuery {
  const { by, sort, reverse, limit } = tableOf(state, kind);
  const measures = measuresFor(state.fields, by, kind);
  const skipMissing = kind === 'endpoints' || by === 'client' || isTimeUnit(by);
  return { by: [by], zone: state.zone, sort, reverse, limit, measures, skipMissing };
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

  const source = useRows(kind, MARGIN_ROWS, async (offset, wanted) => {
    const range = isTimeUnit(table.by) ? null : shownRange(log.state);
    const sparkline = range ? { ...range, buckets: SPARKLINE_BUCKETS } : undefined;
    const limit = Math.min(wanted, table.limit || Infinity);
    const { total, groups } = await engine.group(log.id, {
      ...query,
      offset,
      limit,
      sparkline,
      channel: kind,
    });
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
    const duration = row[DURATION_MEASURES.find((measure) => measure === column) as 'avg'];
    const isAboutErrors = (column === 'errors' || column === 'errorRate') && row.errors;
    const more = isAboutErrors ? 'is:error' : duration == null ? '' : slowerThanTerm(duration);
    narrow(log, `${terms} ${more}`, { tab: 'lines', replacing: isTimeUnit(table.by) ? 'time' : undefined });
  }

  function onSort(column: string): void {
    const sort = column as TableView['sort'];
    navigate(log, { [kind]: { ...table, sort, reverse: sort === table.sort && !table.reverse, limit: 0 } });
  }

  return (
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
  );
}
