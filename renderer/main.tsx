import { createRoot } from 'react-dom/client';
import type { ShellEvent } from '../core/api/shell';
import { runCommand } from './actions/commands';
import { openLog } from './actions/opening';
import { startTabs } from './actions/tabs';
import { setFileDialog } from './browser/bridge';
import { shell } from './connection';
import { App } from './frame/app';
import { notify, reportFailure } from './state/app-state';
import { useStored } from './state/stored';
import './styles/index.css';

function handle(event: ShellEvent): void {
  if ('launch' in event) openLog(event.launch);
  else if ('command' in event) runCommand(event.command);
  else notify('problem', event.notice);
}

// An action that fails needs no handler of its own for the user to hear of it.
addEventListener('unhandledrejection', (event) => {
  event.preventDefault();
  reportFailure(event.reason);
});

// Charts draw their text once, and a font that nothing shows yet would not be loaded.
void document.fonts.load('12px "Inter Variable"');
void document.fonts.load('12px "JetBrains Mono Variable"');

// Only a browser needs it, so it is loaded on first use.
setFileDialog(async (wanted, list) =>
  (await import('./panels/dialogs/file-dialog')).askForPaths(wanted, list),
);

shell.listen(handle);
void shell.start().then(({ state, events }) => {
  useStored.setState(state);
  startTabs(events, handle);
  createRoot(document.getElementById('root') as HTMLElement).render(<App />);
});
