import { ImageDown } from 'lucide-react';
import { useEffect, useMemo, useRef, useState, useSyncExternalStore } from 'react';
import type { MouseEvent, ReactElement, ReactNode } from 'react';
import type { Failure } from '../../core/api/errors';
import { printable } from '../../core/text/printable';
import { suggestedName } from '../actions/exporting';
import { excludes, toggleTerm } from '../actions/navigation';
import { shell } from '../connection';
import { IconButton } from '../controls/buttons';
import { useSize } from '../controls/use-size';
import { notify } from '../state/app-state';
import { useLog, useOpenLog } from '../state/use-log';
import { negated } from '../text/clauses';
import { logName } from '../text/log-name';
import { formatStep } from '../text/times';
import { baseName } from '../text/values';
import { ChartCursor } from './chart-cursor';
import type { ChartModel, Series } from './chart-model';
import { IncidentMarks } from './incident-marks';
import { IntervalMenu } from './interval-menu';
import { darkTheme, drawPlot, pictureOf } from './plot';

interface Props {
  /** Under this name the log's view remembers the chart's scale. */
  name: string;
  title: string;
  /** For a chart over time: the width of its buckets, which ends the title and can be chosen there. */
  step?: number;
  /** Charts with the same axis share a cursor. */
  axis: string;
  /** Absent while the engine is working. */
  model?: ChartModel;
  failure?: Failure;
  isBehind?: boolean;
  /** Said in place of a chart with nothing in it. */
  nothing?: string;
  /** Said in a corner of the chart. */
  note?: string;
  children?: ReactNode;
}

function onThemeChange(listener: () => void): () => void {
  darkTheme.addEventListener('change', listener);
  return () => darkTheme.removeEventListener('change', listener);
}

const toggled = (names: string[], name: string): string[] =>
  names.includes(name) ? names.filter((other) => other !== name) : [...names, name];

export function Chart({
  name,
  title: subject,
  step,
  axis,
  model: full,
  failure,
  isBehind,
  nothing = 'No entries',
  note,
  children,
}: Props): ReactElement {
  const log = useOpenLog();
  // An average "per minute" would read as a rate.
  const interval = step && `${full?.shape === 'lines' ? 'by' : 'per'} ${formatStep(step)}`;
  const title = interval ? `${subject} ${interval}` : subject;
  const logScales = useLog(({ view }) => view.logScales);
  const logarithmic = logScales.includes(name) && !full?.signed;
  const isDark = useSyncExternalStore(onThemeChange, () => darkTheme.matches);
  const [hidden, setHidden] = useState<string[]>([]);
  const canvas = useRef<HTMLDivElement>(null);
  const size = useSize(canvas);

  const model = useMemo(() => {
    if (
      !full?.series.some(({ values }) =>
        values.some((value) => (full.shape === 'bars' ? value : value !== null)),
      )
    )
      return null;
    return { ...full, series: full.series.filter((series) => !hidden.includes(series.title)) };
  }, [full, hidden]);

  useEffect(() => {
    const element = canvas.current;
    if (!element || !model || size.width < 80 || size.height < 40) return;
    const plot = drawPlot(element, model, size, logarithmic);
    return () => plot.destroy();
  }, [model, size, logarithmic, isDark]);

  function onLegend({ title, term }: Series, click: MouseEvent): void {
    if (term) toggleTerm(log, excludes(click) ? negated(term) : term);
    else if (excludes(click))
      setHidden(legend.map((other) => other.title).filter((other) => other !== title));
    else setHidden(toggled(hidden, title));
  }

  async function save(): Promise<void> {
    if (!model) return;
    const { view, zone } = log.state;
    const caption = [logName(log.storedPaths), printable(view.filter), `times in ${zone}`]
      .filter(Boolean)
      .join('  ·  ');
    const picture = await pictureOf(model, title, caption, logarithmic);
    const path = await shell.saveFile(suggestedName(log, name, 'png'), picture, 'base64');
    if (path) notify('done', `Saved ${baseName(path)}.`);
  }

  const legend = model && full && (full.series.length > 1 || full.series[0].term) ? full.series : [];
  return (
    <section
      className="chart"
      data-chart={name}
      aria-label={title}
      aria-busy={isBehind || (!full && !failure)}
    >
      <div className="chart-head">
        <h2>
          <span className="clip" title={subject}>
            {subject}
          </span>
          {interval && ' '}
          {interval && <IntervalMenu text={interval} />}
        </h2>
        <div className="legend">
          {[...legend].reverse().map((series) => (
            <button
              key={series.title}
              title={
                series.term
                  ? 'Click to keep, Alt-click to exclude'
                  : 'Click to show or hide, Alt-click to show alone'
              }
              aria-pressed={series.term ? undefined : !hidden.includes(series.title)}
              onClick={(click) => onLegend(series, click)}
            >
              <i className="swatch" style={{ background: `var(--chart-${series.colour})` }} />
              {series.title}
            </button>
          ))}
        </div>
        {children}
        <button
          className="icon-button scale-button"
          title={full?.signed ? 'A logarithmic scale cannot show values below 0' : 'Logarithmic scale'}
          disabled={full?.signed}
          aria-label="Logarithmic scale"
          aria-pressed={logarithmic}
          onClick={() => log.arrange({ logScales: toggled(logScales, name) })}
        >
          <span>
            10<sup>n</sup>
          </span>
        </button>
        <IconButton icon={ImageDown} label="Save as PNG" disabled={!model} onClick={() => void save()} />
      </div>
      <div className="chart-body">
        {model?.range && <IncidentMarks range={model.range} />}
        <div ref={canvas} className="chart-canvas" style={{ visibility: model ? undefined : 'hidden' }} />
        {model && note && <p className="chart-aside">{note}</p>}
        {model ? (
          <ChartCursor model={model} axis={axis} title={title} />
        ) : (
          <p className={failure ? 'chart-note bad' : 'chart-note'}>{failure?.message ?? (full && nothing)}</p>
        )}
      </div>
    </section>
  );
}
