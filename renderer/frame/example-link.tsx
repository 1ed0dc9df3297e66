import type { ReactElement } from 'react';
import { goToLine } from '../actions/lines';
import { focusResults } from '../controls/focus';
import { useLog, useOpenLog } from '../state/use-log';
import { formatCount } from '../text/quantities';
import type { LogFinding } from '../text/reading';
import { baseName, formatValue } from '../text/values';

/** Goes to the first line that has a doubt or a repair. */
export function ExampleLink({ finding, onGo }: { finding: LogFinding; onGo?(): void }): ReactElement {
  const log = useOpenLog();
  const hasSeveralFiles = useLog(({ status }) => (status?.files.length ?? 0) > 1);
  const { file, line, example } = finding;

  async function go(): Promise<void> {
    onGo?.();
    log.set({ selected: await goToLine(log, line, file) });
    focusResults();
  }

  return (
    <button className="text-button link" title={formatValue('raw', example, 'UTC')} onClick={() => void go()}>
      Go to line {formatCount(line)}
      {hasSeveralFiles && ` of ${baseName(file)}`}
    </button>
  );
}
