import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { app, clipboard, ipcMain } from 'electron';
import type { BrowserWindow, IpcMainInvokeEvent } from 'electron';
import { messageOf } from '../core/api/errors';
import type { ShellEvent } from '../core/api/shell';
import { TOKEN_VARIABLE } from '../core/api/spark-address';
import { withPreferences } from '../core/api/stored-state';
import { Host } from '../host/host';
import { RoutingEngine } from '../host/routing-engine';
import { CALL, COPY, EVENT } from './channels';
import { DEV_SERVER } from './dev-server';
import { nativeDialogs } from './dialogs';
import { parseLaunch } from './launch-arguments';
import { setMenu } from './menu';
import { PAGE_ROOT, registerScheme, servePage } from './page';
import { createWindow, loadPage, sizeOf } from './window';

const root = join(__dirname, '..');
/** A page that crashes again this soon would only go on crashing. */
const CRASH_LOOP_MILLIS = 10_000;
/** Quitting waits no longer than this for a log that will not close, as on a disk that has stalled. */
const CLOSING_MILLIS = 5000;

function commandLineEvent(): ShellEvent {
  const token = process.env[TOKEN_VARIABLE];
  try {
    return { launch: parseLaunch(process.argv.slice(1), process.cwd(), Boolean(process.defaultApp), token) };
  } catch (error) {
    return { notice: `The --launch argument cannot be read: ${messageOf(error)}` };
  }
}

function handlePageCall(channel: string, answer: (text: string) => unknown): void {
  ipcMain.handle(channel, (event: IpcMainInvokeEvent, text: unknown) => {
    if (!event.senderFrame?.url.startsWith(PAGE_ROOT) || typeof text !== 'string') throw new Error('Refused');
    return answer(text);
  });
}

async function run(first: ShellEvent): Promise<void> {
  let window: BrowserWindow | undefined;
  const engine = new RoutingEngine({ root, interactive: true });
  // Lets a debugger ask which fast paths a log took.
  if (process.env.SLUICE_DIAGNOSTICS) Object.assign(globalThis, { engine: engine.local });
  const host: Host = new Host({
    engine,
    dialogs: nativeDialogs(() => window as BrowserWindow),
    dataFolder: app.getPath('userData'),
    send: (event) => window?.isDestroyed() || window?.webContents.send(EVENT, event),
    onPreferences: ({ recent }) => recent && setMenu(recent, emit),
  });
  const emit = (event: ShellEvent): void => host.emit(event);
  const handleAndFocus = (event: ShellEvent): void => {
    emit(event);
    if (!window || window.isDestroyed()) return;
    if (window.isMinimized()) window.restore();
    window.focus();
  };
  emit(first);

  // Chromium reorders the second instance's arguments, so that instance sends what it made of them.
  app.on('second-instance', (_event, _argv, _folder, data) =>
    handleAndFocus(JSON.parse((data as Handover).event)),
  );
  app.on('open-file', (event, path) => {
    event.preventDefault();
    handleAndFocus({ launch: { paths: [path] } });
  });
  app.on('window-all-closed', () => app.quit());
  let quitting = false;
  app.on('will-quit', (event) => {
    // A second request to quit must not cut short the saving that the first began.
    event.preventDefault();
    if (quitting) return;
    quitting = true;
    const closed = Promise.race([engine.dispose(), sleep(CLOSING_MILLIS)]);
    void Promise.allSettled([host.state.flush(), closed]).then(() => app.exit());
  });

  registerScheme();
  const [{ preferences }] = await Promise.all([host.state.read(), app.whenReady()]);
  servePage(join(root, 'renderer'));
  handlePageCall(CALL, (request) => host.call(request));
  handlePageCall(COPY, (text) => clipboard.writeText(text));
  setMenu(preferences.recent, emit);
  app.setAboutPanelOptions({ applicationName: 'Sluice', applicationVersion: app.getVersion() });

  const opened = (window = createWindow(join(root, 'preload', 'preload.js'), preferences.window));
  opened.on('close', () => {
    const size = sizeOf(opened);
    void host.state.update((state) => withPreferences(state, { window: size }));
  });
  let lastCrash = 0;
  opened.webContents.on('render-process-gone', async (_event, { reason }) => {
    if (reason === 'clean-exit' || Date.now() - lastCrash < CRASH_LOOP_MILLIS) return;
    lastCrash = Date.now();
    await host.detach();
    emit({ notice: `The window stopped (${reason}) and was started again.` });
    if (!opened.isDestroyed()) loadPage(opened);
  });
}

interface Handover {
  event: string;
}

const first = commandLineEvent();
// Standard input cannot be handed to another process, so it gets a window of its own.
const readsInput = 'launch' in first && first.launch.paths.includes('-');
const handover: Handover = { event: JSON.stringify(first) };
// In development, a restart begins before the last instance has ended.
if (readsInput || DEV_SERVER || app.requestSingleInstanceLock(handover)) void run(first);
else app.quit();
