import type { ReactElement } from 'react';
import type { LogStatus } from '../../core/api/engine';
import { CommandButton } from '../actions/command-controls';
import { navigate } from '../actions/navigation';
import { shortcutOf } from '../actions/shortcuts';
import { engine } from '../connection';
import { useLog, useOpenLog } from '../state/use-log';
import { countOf, formatBytes, formatCount } from '../text/quantities';
import { describeReading } from '../text/reading';
import { ClusterStatus } from './cluster';
import { Repairs } from './repairs';
import { WarningList } from './warnings';

export function StatusBar(): ReactElement {
  const status = useLog((state) => state.status);
  const selected = useLog(({ cursor, anchor }) => Math.abs((cursor ?? 0) - (anchor ?? cursor ?? 0)) + 1);
  return (
    <footer className="status-bar">
      {status && (status.unable.partialRows ? status.phase === 'ready' : status.phase !== 'failed') && (
        <Reading status={status} />
      )}
      <span className="spacer" />
      {selected > 1 && <span>{countOf(selected, 'line')} selected</span>}
      <ClusterStatus />
      <CommandButton command="help" className="text-button">
        Help
      </CommandButton>
      <CommandButton command="palette" className="text-button">
        Commands <kbd>{shortcutOf('palette')}</kbd>
      </CommandButton>
    </footer>
  );
}

function Reading({ status }: { status: LogStatus }): ReactElement {
  const log = useOpenLog();
  const { files, phase, progress, rows, repaired, unparsed } = status;
  const size = files.reduce((sum, file) => sum + file.size, 0);
  return (
    <>
      {files.length > 0 && (
        <>
          <CommandButton command="format" className="text-button shrinks">
            <span className="clip">{describeReading(files)}</span>
          </CommandButton>
          <span>{`${countOf(files.length, 'file')}, ${formatBytes(size)}`}</span>
        </>
      )}
      <Repairs count={repaired} files={files} />
      <button
        className={unparsed > 0 ? 'text-button warn' : 'text-button'}
        title="Lines that could not be read"
        disabled={unparsed === 0}
        onClick={() => navigate(log, { filter: 'is:unparsed', tab: 'lines' })}
      >
        {formatCount(unparsed)} unparsed
      </button>
      <WarningList />
      {phase === 'reading' && (
        <span className="reading">
          <progress aria-label="Reading" value={progress ?? undefined} />
          {countOf(rows, 'line')}
          <button
            className="text-button link"
            aria-label="Cancel reading"
            onClick={() => void engine.stop(log.id)}
          >
            Cancel
          </button>
        </span>
      )}
      {phase === 'stopped' && (
        <span className="reading warn">
          Stopped after {countOf(rows, 'line')}
          <CommandButton command="reload" className="text-button link">
            Read again
          </CommandButton>
        </span>
      )}
    </>
  );
}
