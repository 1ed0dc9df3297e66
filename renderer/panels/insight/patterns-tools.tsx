import { Download } from 'lucide-react';
import type { ReactElement } from 'react';
import { ERRORS_TERM, listsErrors } from '../../../core/api/patterns';
import { TREND_BUCKETS } from '../../../core/text/pattern-table';
import { runExport } from '../../actions/exporting';
import { hasTerm, navigate, shownRange, toggleTerm } from '../../actions/navigation';
import { IconButton } from '../../controls/buttons';
import type { OpenLog } from '../../state/open-log';
import { useLog, useOpenLog } from '../../state/use-log';
import '../../styles/patterns.css';

function exportPatterns(log: OpenLog): Promise<void> {
  const { filter } = log.state.parsed;
  const range = shownRange(log.state);
  const patterns = { sparkline: range ? { ...range, buckets: TREND_BUCKETS } : undefined };
  return runExport(log, listsErrors(filter) ? 'errors' : 'patterns', { filter, as: 'csv', patterns });
}

export function PatternsTools(): ReactElement {
  const log = useOpenLog();
  const errorsKnown = useLog((state) => state.errorsKnown);
  return (
    <div className="tools">
      <span className="tool-label">Click a row to see its lines</span>
      {errorsKnown && <OnlyErrors />}
      <IconButton icon={Download} label="Export this table as CSV" onClick={() => void exportPatterns(log)} />
    </div>
  );
}

function OnlyErrors(): ReactElement {
  const log = useOpenLog();
  return (
    <button
      className="button small"
      aria-pressed={useLog((state) => hasTerm(state, ERRORS_TERM))}
      onClick={() => toggleTerm(log, ERRORS_TERM)}
    >
      Only errors
    </button>
  );
}

/** Offered on the Errors figure, once the filter keeps only errors. */
export function GroupErrors(): ReactElement | null {
  const log = useOpenLog();
  const isOffered = useLog(
    ({ parsed, view, status }) =>
      listsErrors(parsed.filter) && view.tab !== 'patterns' && !status?.unable.insight,
  );
  if (!isOffered) return null;
  return (
    <button
      className="link group-errors"
      title="List each distinct error once"
      onClick={() => navigate(log, { tab: 'patterns' })}
    >
      Group them
    </button>
  );
}
