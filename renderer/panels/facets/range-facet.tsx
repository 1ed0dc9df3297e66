import { ChartLine } from 'lucide-react';
import type { ReactElement } from 'react';
import type { HistogramBar } from '../../../core/api/queries';
import { narrow } from '../../actions/navigation';
import { narrowToBars } from '../../actions/ranges';
import { IconButton } from '../../controls/buttons';
import { useAnswer } from '../../state/use-answer';
import { useLog, useOpenLog } from '../../state/use-log';
import { formatBars, formatMeasure, rangeTerms } from '../../text/number-terms';
import { countOf } from '../../text/quantities';
import { fieldTitle } from '../../text/values';
import { FacetFrame } from './facet-frame';
import type { FacetProps } from './facet-frame';
import { FacetRow } from './facet-row';
import { RangeLimits } from './range-limits';

const RANGES = 6;

/** A numeric field in a few ranges. Keeping one splits it into finer ones. */
export function RangeFacet({ field, tools }: FacetProps): ReactElement {
  const log = useOpenLog();
  const canChart = useLog(({ span }) => span !== null && field !== 'duration');
  const isCharted = useLog(({ view }) => view.charted === field);
  const answer = useAnswer(`facet ${field} ranges`, 'distribution', { of: field, bars: RANGES });
  const { value } = answer;
  const bars = value?.bars.filter(({ count }) => count > 0) ?? [];

  function choose(bar: HistogramBar, exclude: boolean): void {
    if (exclude) narrow(log, `-(${rangeTerms(field, bar).join(' ')})`);
    else narrowToBars(log, field, bar);
  }

  const chart = canChart && (
    <IconButton
      icon={ChartLine}
      label={`Chart ${fieldTitle(field)}`}
      aria-pressed={isCharted}
      onClick={() => log.arrange({ charted: isCharted ? undefined : field })}
    />
  );

  const rows =
    value &&
    bars.map((bar, at) => (
      <FacetRow
        key={bar.from}
        text={formatBars(field, bar, value)}
        count={bar.count}
        most={Math.max(...bars.map(({ count }) => count))}
        isFirst={at === 0}
        onChoose={(exclude) => choose(bar, exclude)}
      />
    ));

  return (
    <FacetFrame field={field} tools={tools} ownTools={chart} answer={answer} rows={rows} nothing="No numbers">
      <RangeLimits field={field} stats={value?.stats} />
      <p className="facet-note range-average">
        {value?.stats && `Average ${formatMeasure(field, value.stats.avg)}`}
        {value?.stats && value.others > 0 && `, without ${countOf(value.others, 'text value')}`}
      </p>
    </FacetFrame>
  );
}
