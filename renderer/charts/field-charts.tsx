import { X } from 'lucide-react';
import { useMemo } from 'react';
import type { ReactElement } from 'react';
import { IconButton } from '../controls/buttons';
import { useAnswer } from '../state/use-answer';
import { useOpenLog } from '../state/use-log';
import { countOf } from '../text/quantities';
import { fieldTitle } from '../text/values';
import { Chart } from './chart';
import { distributionModel, measureModel } from './models';
import { useTimeline } from './use-timeline';

const BARS = 40;
const NOTHING = 'No numbers';

/** A numeric field over time. It has a timeline of its own, so that the other charts need not wait for its column. */
export function FieldChart({ field }: { field: string }): ReactElement {
  const log = useOpenLog();
  const { value: timeline, zone, ...state } = useTimeline('field timeline', field);
  const model = useMemo(
    () => timeline && measureModel(log, timeline, zone, field),
    [log, timeline, zone, field],
  );
  return (
    <Chart name="field" title={fieldTitle(field)} axis="time" model={model} nothing={NOTHING} {...state}>
      <IconButton
        icon={X}
        label={`Stop charting ${fieldTitle(field)}`}
        onClick={() => log.arrange({ charted: undefined })}
      />
    </Chart>
  );
}

export function FieldHistogram({ field }: { field: string }): ReactElement {
  const log = useOpenLog();
  const { value, ...state } = useAnswer('field histogram', 'distribution', { of: field, bars: BARS });
  const model = useMemo(() => value && distributionModel(log, value, field), [log, value, field]);
  return (
    <Chart
      name="field-histogram"
      title={fieldTitle(field)}
      axis="field"
      model={model}
      nothing={NOTHING}
      note={value?.others ? `Without ${countOf(value.others, 'text value')}` : undefined}
      {...state}
    />
  );
}
