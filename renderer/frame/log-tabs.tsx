import { Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { printable } from '../../core/text/printable';
import { CommandButton } from '../actions/command-controls';
import { closeLog } from '../actions/opening';
import { IconButton } from '../controls/buttons';
import { useApp } from '../state/app-state';
import { logTitle } from '../text/log-name';

/** Takes room only once there is more than one log. */
export function LogTabs(): ReactNode {
  const logs = useApp((state) => state.logs);
  const active = useApp((state) => state.active);
  if (logs.length < 2) return null;
  return (
    <nav className="log-tabs" aria-label="Open logs">
      {logs.map((log) => (
        <div key={log.key} className="log-tab" onAuxClick={({ button }) => button === 1 && closeLog(log)}>
          <button
            className="clip"
            aria-current={log === active}
            title={printable(log.storedPaths.slice(0, 10).join('\n'), '\n')}
            onClick={() => useApp.setState({ active: log })}
          >
            {logTitle(log.storedPaths)}
          </button>
          <IconButton icon={X} label={`Close ${logTitle(log.storedPaths)}`} onClick={() => closeLog(log)} />
        </div>
      ))}
      <CommandButton command="open" icon={Plus} />
    </nav>
  );
}
