import { useState } from 'react';
import type { ReactElement } from 'react';
import type { FileInfo } from '../../core/api/engine';
import { navigate } from '../actions/navigation';
import { Flyout } from '../controls/menu';
import { useOpenLog } from '../state/use-log';
import { countOf, formatCount } from '../text/quantities';
import { findingsOf } from '../text/reading';
import { ExampleLink } from './example-link';

/** The count of repaired lines, which opens to say what was repaired. */
export function Repairs({ count, files }: { count: number; files: FileInfo[] }): ReactElement {
  const log = useOpenLog();
  const [open, setOpen] = useState(false);
  const repairs = findingsOf(files, 'repairs').sort((a, b) => b.count - a.count);

  function showAll(): void {
    setOpen(false);
    navigate(log, { filter: 'is:repaired', tab: 'lines' });
  }

  const button = (
    <button
      className={count > 0 ? 'text-button warn' : 'text-button'}
      title="Lines that broke their format but could be read"
      disabled={count === 0}
      onClick={repairs.length === 0 ? showAll : undefined}
    >
      {formatCount(count)} repaired
    </button>
  );
  // A cluster gives no reasons.
  if (repairs.length === 0) return button;
  return (
    <Flyout label="What was repaired" align="start" trigger={button} open={open} onOpenChange={setOpen}>
      <ul className="warning-list">
        {repairs.map((repair) => (
          <li key={repair.text}>
            <b>{formatCount(repair.count)}</b> × {repair.text}{' '}
            <ExampleLink finding={repair} onGo={() => setOpen(false)} />
          </li>
        ))}
        <li>
          <button className="button small" onClick={showAll}>
            Show {countOf(count, 'repaired line')}
          </button>
        </li>
      </ul>
    </Flyout>
  );
}
