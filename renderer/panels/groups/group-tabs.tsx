import { ChevronDown, Download, Snail } from 'lucide-react';
import { useMemo } from 'react';
import type { ReactElement } from 'react';
import { FIRST_VIEW } from '../../../core/api/stored-state';
import { isTimeUnit, TIME_UNITS } from '../../../core/time/zone';
import { exportGroups } from '../../actions/exporting';
import { navigate, SLOWEST } from '../../actions/navigation';
import { Chart } from '../../charts/chart';
import { dailyClientsModel } from '../../charts/models';
import { IconButton, Segments } from '../../controls/buttons';
import { FieldPicker } from '../../controls/picker';
import { Split } from '../../controls/split';
import { offeredFields } from '../../state/default-fields';
import { useAnswer } from '../../state/use-answer';
import { useHasField, useLog, useOpenLog } from '../../state/use-log';
import { fieldTitle } from '../../text/values';
import { groupQuery, GroupTable, tableOf } from './group-table';
import type { TableKind } from './group-table';

function ExportTable({ kind }: { kind: TableKind }): ReactElement {
  const log = useOpenLog();
  const run = (): void => void exportGroups(log, groupQuery(log.state, kind));
  return <IconButton icon={Download} label="Export this table as CSV" onClick={run} />;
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
      <ExportTable kind="endpoints" />
    </div>
  );
}

export function ClientsTab(): ReactElement {
  const hasDays = useLog(({ fields, span }) => fields.includes('client') && span !== null);
  return (
    <Split name="days" pane={hasDays && <DailyClients />}>
      <GroupTable kind="clients" />
    </Split>
  );
}

function DailyClients(): ReactElement {
  const log = useOpenLog();
  const zone = useLog((state) => state.zone);
  const { value, failure, isBehind } = useAnswer('days', 'group', {
    by: ['day'],
    zone,
    sort: 'key',
    measures: ['clients'],
    skipMissing: true,
  });
  const model = useMemo(() => value && dailyClientsModel(log, value.groups, zone), [log, value, zone]);
  return (
    <Chart
      name="daily-clients"
      title="Distinct clients per day"
      axis="days"
      model={model}
      failure={failure}
      isBehind={isBehind}
    />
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
            clients: { by: field, sort: isTimeUnit(field) ? 'key' : 'count', reverse: false, limit: 0 },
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
      <ExportTable kind="clients" />
    </div>
  );
}
