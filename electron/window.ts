import { BrowserWindow, nativeTheme, screen } from 'electron';
import type { Preferences } from '../core/api/stored-state';
import { DEV_SERVER } from './dev-server';
import { PAGE_ROOT } from './page';

export function createWindow(preload: string, size: Preferences['window']): BrowserWindow {
  const room = screen.getPrimaryDisplay().workAreaSize;
  const window = new BrowserWindow({
    title: 'Sluice',
    width: Math.round(Math.min(size?.width ?? 1440, room.width)),
    height: Math.round(Math.min(size?.height ?? 900, room.height)),
    minWidth: 860,
    minHeight: 540,
    // The page's own background, so that nothing flashes before it paints.
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#101318' : '#ffffff',
    webPreferences: {
      preload,
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  if (size?.maximized) window.maximize();
  window.webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  window.webContents.on('will-navigate', (event) => {
    // The dev server reloads the page for a change that it cannot swap in.
    if (!DEV_SERVER || event.url !== window.webContents.getURL()) event.preventDefault();
  });
  loadPage(window);
  return window;
}

export function loadPage(window: BrowserWindow): void {
  window.loadURL(`${PAGE_ROOT}index.html`).catch((error) => {
    if (!window.isDestroyed()) console.error(error);
  });
}

export function sizeOf(window: BrowserWindow): Preferences['window'] {
  const { width, height } = window.getNormalBounds();
  return { width, height, maximized: window.isMaximized() };
}
