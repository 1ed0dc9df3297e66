import { useEffect, useState } from 'react';
import type { ReactElement } from 'react';
import { runCommand } from '../actions/commands';
import { openLog } from '../actions/opening';
import { commandFor } from '../actions/shortcuts';
import { shell, takesDrops } from '../connection';
import { Boundary } from '../controls/boundary';
import { Dialogs } from '../panels/dialogs/dialogs';
import { notify, useApp } from '../state/app-state';
import { LogContext } from '../state/use-log';
import { logTitle } from '../text/log-name';
import { LogTabs } from './log-tabs';
import { Notices } from './notices';
import { Welcome } from './welcome';
import { Workspace } from './workspace';

export function App(): ReactElement {
  const log = useApp(({ active }) => active);
  const dropping = useFileDrop();
  useShortcuts();
  useEffect(() => shell.setTitle(log ? `${logTitle(log.storedPaths)} – Sluice` : 'Sluice'), [log]);

  return (
    <LogContext value={log}>
      <LogTabs />
      <Boundary key={log?.key}>{log ? <Workspace /> : <Welcome />}</Boundary>
      <Dialogs key={`dialogs ${log?.key}`} />
      <Notices />
      {dropping && takesDrops && (
        <div className="drop-target">Drop files or folders to open them as one log</div>
      )}
    </LogContext>
  );
}

const MOUSE_COMMANDS = { 3: 'back', 4: 'forward' } as const;

function useShortcuts(): void {
  useEffect(() => {
    const listening = new AbortController();
    const onKeyDown = (event: KeyboardEvent): void => {
      const inPopup = event.target instanceof Element && event.target.closest('.popup, .modal');
      const command = event.defaultPrevented || inPopup ? undefined : commandFor(event);
      if (!command) return;
      event.preventDefault();
      runCommand(command);
    };
    const onMouseUp = (event: MouseEvent): void => {
      if (event.button !== 3 && event.button !== 4) return;
      event.preventDefault();
      runCommand(MOUSE_COMMANDS[event.button]);
    };
    addEventListener('keydown', onKeyDown, listening);
    addEventListener('mouseup', onMouseUp, listening);
    return () => listening.abort();
  }, []);
}

/** Opens what is dropped anywhere on the window, and tells whether files are being held over it. */
function useFileDrop(): boolean {
  const [depth, setDepth] = useState(0);
  useEffect(() => {
    const listening = new AbortController();
    const on = (
      type: 'dragenter' | 'dragleave' | 'dragover' | 'drop',
      act?: (files: File[]) => void,
    ): void => {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        act?.([...event.dataTransfer.files]);
      };
      addEventListener(type, listener, listening);
    };
    on('dragover');
    on('dragenter', () => setDepth((old) => old + 1));
    on('dragleave', () => setDepth((old) => Math.max(0, old - 1)));
    on('drop', (files) => {
      setDepth(0);
      if (!takesDrops)
        return notify('problem', 'In a browser, only the logs given to sluice serve can be opened.');
      const paths = files.map(shell.pathOf).filter(Boolean);
      if (paths.length < files.length)
        notify('problem', 'Only files on disk can be opened by dropping them.');
      openLog({ paths });
    });
    return () => listening.abort();
  }, []);
  return depth > 0;
}
