import { createRoot } from 'react-dom/client';
import type { ShellEvent } from '../core/api/shell';
import { runCommand } from './actions/commands';
import { openLog } from './actions/opening';
import { shell } from './connection';
import { App } from './frame/app';
import { notify, reportFailure, useApp } from './state/app-state';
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

shell.listen(handle);
void shell.start().then(({ state, events }) => {
  useApp.setState({ stored: state });
  events.forEach(handle);
  createRoot(document.getElementById('root') as HTMLElement).render(<App />);
});
