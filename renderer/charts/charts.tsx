import { ChartLine, ZoomOut } from 'lucide-react';
import { useMemo } from 'react';
import type { ReactElement } from 'react';
import { CommandButton } from '../actions/command-controls';
import { IconButton } from '../controls/buttons';
import { NumberPicker } from '../controls/number-picker';
import { isWebLog } from '../state/default-fields';
import { measurable } from '../state/numeric-fields';
import { useAnswer } from '../state/use-answer';
import { useHasField, useLog, useOpenLog } from '../state/use-log';
import { timeBounds } from '../text/clauses';
import { Chart } from './chart';
import { FieldChart, FieldHistogram } from './field-charts';
import { bytesModel, histogramModel, measureModel, volumeModel } from './models';
import { useTimeline } from './use-timeline';

/** Only the charts that the log has the fields for. A field that the user charts takes the place of `duration`. */
export function Charts(): ReactElement {
  const hasTimes = useLog(({ span }) => span !== null);
  const hasDurations = useHasField('duration');
  const charted = useLog((state) => (hasTimes ? measurable(state, state.view.charted) : undefined));
  return (
    <div className="charts">
      {hasTimes && <TimeCharts charted={charted} />}
      {charted !== undefined && <FieldChart field={charted} />}
      {charted !== undefined ? <FieldHistogram field={charted} /> : hasDurations && <Histogram />}
    </div>
  );
}

function TimeCharts({ charted }: { charted: string | undefined }): ReactElement {
  const log = useOpenLog();
  const fields = useLog((state) => state.fields);
  const isNarrowed = useLog(({ parsed }) => timeBounds(parsed.clauses) !== null);
  const { value: timeline, failure, isBehind, zone, step } = useTimeline('timeline');
  const beside =
    charted === undefined && ['duration', 'bytes', 'level'].find((field) => fields.includes(field));

  const [volume, second] = useMemo(() => {
    if (!timeline) return [];
    const problems = volumeModel(log, timeline, zone, ['fatal', 'error', 'warn']);
    // Beside a chart of nothing else, or where there are none, a chart of problems would say nothing new.
    const isInformative =
      problems.series.length > 0 && problems.series.length < Object.keys(timeline.classes).length;
    const draw = beside === 'duration' ? measureModel : beside === 'bytes' ? bytesModel : null;
    return [
      volumeModel(log, timeline, zone),
      draw?.(log, timeline, zone) ?? (isInformative ? problems : undefined),
    ];
  }, [log, timeline, zone, beside]);

  const shared = { axis: 'time', failure, isBehind };
  return (
    <>
      <Chart
        name="volume"
        title={isWebLog(fields) && !fields.includes('level') ? 'Requests' : 'Entries'}
        step={step}
        model={volume}
        {...shared}
      >
        {isNarrowed && <CommandButton command="widenTime" icon={ZoomOut} />}
        <NumberPicker
          label="Chart a numeric field"
          trigger={<IconButton icon={ChartLine} label="Chart a numeric field" />}
          value={charted}
          onChange={(field) => log.arrange({ charted: field })}
        />
      </Chart>
      {beside === 'duration' && (
        <Chart name="latency" title="Latency" step={step} model={second} nothing="No durations" {...shared} />
      )}
      {beside === 'bytes' && (
        <Chart
          name="bytes"
          title="Bytes sent"
          step={step}
          model={second}
          nothing="Nothing sent"
          {...shared}
        />
      )}
      {beside === 'level' && second && (
        <Chart name="troubles" title="Warnings and errors" model={second} {...shared} />
      )}
    </>
  );
}

function Histogram(): ReactElement {
  const log = useOpenLog();
  const { value: bars, failure, isBehind } = useAnswer('histogram', 'histogram', {});
  const model = useMemo(() => bars && histogramModel(log, bars), [log, bars]);
  return (
    <Chart
      name="histogram"
      title="Durations"
      axis="duration"
      model={model}
      failure={failure}
      isBehind={isBehind}
      nothing="No durations"
    />
  );
}
