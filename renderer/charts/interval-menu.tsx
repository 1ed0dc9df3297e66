import { ChevronDown } from 'lucide-react';
import type { ReactElement } from 'react';
import { shownRange } from '../actions/navigation';
import { Menu, MenuChoices, MenuLabel } from '../controls/menu';
import { useLog, useOpenLog } from '../state/use-log';
import { formatStep } from '../text/times';
import { fitsChart, INTERVALS } from './intervals';

/** Ends a chart's title with the width of its buckets, and sets that for all charts over time. */
export function IntervalMenu({ text }: { text: string }): ReactElement {
  const log = useOpenLog();
  const interval = useLog(({ view }) => view.interval);
  const span = useLog((state) => state.span);
  const parsed = useLog((state) => state.parsed);
  const range = shownRange({ span, parsed });
  const offered = INTERVALS.filter((size) => !range || fitsChart(size, range));
  return (
    <Menu
      trigger={
        <button className="text-button interval-button" title="Choose the interval">
          {text}
          <ChevronDown />
        </button>
      }
    >
      <MenuChoices
        label="Interval"
        choices={[
          ['', 'Automatic'],
          ...offered.map((size): [string, string] => [
            String(size),
            formatStep(size).replace(/^(?=\D)/, '1 '),
          ]),
        ]}
        value={String(interval ?? '')}
        onChange={(size) => log.arrange({ interval: Number(size) || undefined })}
      />
      {offered.length < INTERVALS.length && (
        <MenuLabel>For finer ones, drag across a shorter time.</MenuLabel>
      )}
    </Menu>
  );
}
