import { ZoomOut } from 'lucide-react';
import { useMemo } from 'react';
import type { ReactElement } from 'react';
import { MOST_BUCKETS } from '../../core/api/queries';
import { CommandButton } from '../actions/command-controls';
import { shownRange } from '../actions/navigation';
import { isWebLog } from '../state/default-fields';
import { useAnswer } from '../state/use-answer';
import { useHasField, useLog, useOpenLog } from '../state/use-log';
import { timeBounds } from '../text/clauses';
import { Chart } from './chart';
import { bytesModel, histogramModel, latencyModel, volumeModel } from './models';

/** Only the charts that the log has the fields for. */
export function Charts(): ReactElement {
  const hasTimes = useLog(({ span }) => span !== null);
  const hasDurations = useHasField('duration');
  return (
    <div className="charts">
      {hasTimes && <TimeCharts />}
      {hasDurations && <Histogram />}
    </div>
  );
}

const USUAL_BUCKETS = 150;

function TimeCharts(): ReactElement {
  const log = useOpenLog();
  const zone = useLog((state) => state.zone);
  const fields = useLog((state) => state.fields);
  const span = useLog((state) => state.span);
  const parsed = useLog((state) => state.parsed);
  const interval = useLog(({ view }) => view.interval);
  const range = shownRange({ span, parsed }) ?? undefined;
  const {
    value: timeline,
    failure,
    isBehind,
  } = useAnswer(
    'timeline',
    'timeline',
    { buckets: interval ? MOST_BUCKETS : USUAL_BUCKETS, step: interval, zone, range },
    ['range', 'buckets', 'step'],
  );
  const beside = ['duration', 'bytes', 'level'].find((field) => fields.includes(field));

  const [volume, second] = useMemo(() => {
    if (!timeline) return [];
    const problems = volumeModel(log, timeline, zone, ['fatal', 'error', 'warn']);
    // Beside a chart of nothing else, or where there are none, a chart of problems would say nothing new.
    const isInformative =
      problems.series.length > 0 && problems.series.length < Object.keys(timeline.classes).length;
    const draw = beside === 'duration' ? latencyModel : beside === 'bytes' ? bytesModel : null;
    return [
      volumeModel(log, timeline, zone),
      draw?.(log, timeline, zone) ?? (isInformative ? problems : undefined),
    ];
  }, [log, timeline, zone, beside]);

  const step = timeline?.entries.length ? timeline.step : undefined;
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
        {timeBounds(parsed.clauses) && <CommandButton command="widenTime" icon={ZoomOut} />}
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
