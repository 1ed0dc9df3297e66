import { ChevronDown, Download, Snail } from 'lucide-react';
import type { ReactElement } from 'react';
import { FIRST_VIEW } from '../../../core/api/stored-state';
import { isTimeUnit, TIME_UNITS } from '../../../core/time/zone';
import type { TimeUnit } from '../../../core/time/zone';
import { exportGroups } from '../../actions/exporting';
import { navigate, shownRange, SLOWEST } from '../../actions/navigation';
import { unitToChart } from '../../charts/intervals';
import { IconButton, Segments } from '../../controls/buttons';
import { NumberPicker } from '../../controls/number-picker';
import { FieldPicker } from '../../controls/picker';
import { Split } from '../../controls/split';
import { offeredFields } from '../../state/default-fields';
import type { LogState } from '../../state/open-log';
import { useHasField, useLog, useOpenLog } from '../../state/use-log';
import { fieldTitle } from '../../text/values';
import { ClientsChart } from './clients-chart';
import { groupQuery, GroupTable, tableOf } from './group-table';
import type { TableKind } from './group-table';

function ExportTable({ kind }: { kind: TableKind }): ReactElement {
  const log = useOpenLog();
  const run = (): void => void exportGroups(log, groupQuery(log.state, kind));
  return <IconButton icon={Download} label="Export this table as CSV" onClick={run} />;
}

function MeasuredField({ kind }: { kind: TableKind }): ReactElement {
  const log = useOpenLog();
  const of = useLog((state) => tableOf(state, kind).of);
  const hasDurations = useHasField('duration');
  const shown = of ?? (hasDurations ? 'duration' : undefined);
  return (
    <NumberPicker
      label="Average a numeric field"
      value={of}
      onChange={(field) => navigate(log, { [kind]: { ...log.state.view[kind], of: field, limit: 0 } })}
      trigger={
        <button
          className="button small measure-button"
          title="The field for the average, percentiles and maximum"
        >
          <span className="quiet">Measure</span>{' '}
          {shown !== undefined && <span className="clip">{fieldTitle(shown)}</span>}
          <ChevronDown />
        </button>
      }
    />
  );
}

export const EndpointsTab = (): ReactElement => <GroupTable kind="endpoints" />;

export function EndpointsTools(): ReactElement {
  const log = useOpenLog();
  const table = useLog(({ view }) => view.endpoints);
  const hasDurations = useHasField('duration');
  const showsSlowest = table.limit > 0;
  return (
    <div className="tools">
      {hasDurations && (
        <button
          className="button small"
          title="The 25 paths that are slowest on average"
          aria-pressed={showsSlowest}
          onClick={() => navigate(log, { endpoints: showsSlowest ? FIRST_VIEW.endpoints : SLOWEST })}
        >
          <Snail />
          25 slowest
        </button>
      )}
      <span className="tool-gap" />
      <Segments
        label="Group endpoints by"
        choices={[
          ['route', 'Route'],
          ['path', 'Path'],
        ]}
        value={table.by}
        onChange={(by) => navigate(log, { endpoints: { ...table, by } })}
      />
      <span className="tool-gap" />
      <MeasuredField kind="endpoints" />
      <ExportTable kind="endpoints" />
    </div>
  );
}

/** The unit in which clients are charted beside the table; null where the table is about something else. */
function chartedUnit(state: LogState): TimeUnit | null {
  const { by } = tableOf(state, 'clients');
  const range = shownRange(state);
  if (!range || !state.fields.includes('client')) return null;
  return by === 'client' || isTimeUnit(by)
    ? unitToChart(by === 'client' ? 'day' : by, range, state.zone)
    : null;
}

export function ClientsTab(): ReactElement {
  const unit = useLog(chartedUnit);
  return (
    <Split name="days" pane={unit && <ClientsChart unit={unit} />}>
      <GroupTable kind="clients" />
    </Split>
  );
}

export function ClientsTools(): ReactElement {
  const log = useOpenLog();
  const fields = useLog((state) => state.fields);
  const by = useLog((state) => tableOf(state, 'clients').by);
  const choices = offeredFields(fields).flatMap((field) =>
    field === 'time' ? TIME_UNITS : field === 'line' ? [] : field,
  );
  return (
    <div className="tools">
      <FieldPicker
        label="Group by"
        fields={choices}
        chosen={[by]}
        onPick={(field) =>
          navigate(log, {
            clients: {
              by: field,
              of: log.state.view.clients.of,
              sort: isTimeUnit(field) ? 'key' : 'count',
              reverse: false,
              limit: 0,
            },
          })
        }
        trigger={
          <button className="button small">
            <span className="quiet">Group by</span> {fieldTitle(by)}
            <ChevronDown />
          </button>
        }
      />
      <span className="tool-gap" />
      <MeasuredField kind="clients" />
      <ExportTable kind="clients" />
    </div>
  );
}
