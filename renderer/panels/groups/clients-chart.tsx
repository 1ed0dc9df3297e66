import { useMemo } from 'react';
import type { ReactElement } from 'react';
import type { TimeUnit } from '../../../core/time/zone';
import { Chart } from '../../charts/chart';
import { clientsModel } from '../../charts/clients-model';
import { useAnswer } from '../../state/use-answer';
import { useLog, useOpenLog } from '../../state/use-log';

export function ClientsChart({ unit }: { unit: TimeUnit }): ReactElement {
  const log = useOpenLog();
  const zone = useLog((state) => state.zone);
  const { value, failure, isBehind } = useAnswer('days', 'group', {
    by: [unit],
    zone,
    sort: 'key',
    measures: ['clients'],
    skipMissing: true,
  });
  const model = useMemo(() => value && clientsModel(log, value.groups, unit, zone), [log, value, unit, zone]);
  return (
    <Chart
      name="daily-clients"
      title={`Distinct clients per ${unit}`}
      axis="days"
      model={model}
      failure={failure}
      isBehind={isBehind}
    />
  );
}
