import { Plus, X } from 'lucide-react';
import { useEffect, useRef } from 'react';
import type { ReactNode } from 'react';
import { printable } from '../../core/text/printable';
import { CommandButton } from '../actions/command-controls';
import { closeLog } from '../actions/opening';
import { IconButton } from '../controls/buttons';
import { useApp } from '../state/app-state';
import { tabTitles } from '../text/log-name';

/** Takes room only while some log is not in view. Tabs that do not fit scroll sideways. */
export function LogTabs(): ReactNode {
  const logs = useApp((state) => state.logs);
  const active = useApp((state) => state.active);
  const strip = useRef<HTMLDivElement>(null);
  useEffect(() => {
    strip.current
      ?.querySelector('[aria-current=true]')
      ?.parentElement?.scrollIntoView({ inline: 'nearest', block: 'nearest' });
  }, [active]);
  if (logs.every((log) => log === active)) return null;
  const titles = tabTitles(logs.map(({ storedPaths }) => storedPaths));
  return (
    <nav className="log-tabs" aria-label="Open logs">
      <div
        ref={strip}
        className="tab-strip"
        onWheel={({ currentTarget, deltaY }) => currentTarget.scrollBy(deltaY, 0)}
      >
        {logs.map((log, at) => (
          <div key={log.key} className="log-tab" onAuxClick={({ button }) => button === 1 && closeLog(log)}>
            <button
              className="clip"
              aria-current={log === active}
              title={printable(log.storedPaths.slice(0, 10).join('\n'), '\n')}
              onClick={() => useApp.setState({ active: log })}
            >
              {titles[at]}
            </button>
            <IconButton icon={X} label={`Close ${titles[at]}`} onClick={() => closeLog(log)} />
          </div>
        ))}
      </div>
      <CommandButton command="open" icon={Plus} />
    </nav>
  );
}
