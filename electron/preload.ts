import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Bridge } from '../core/api/shell';
import { CALL, COPY, EVENT } from './channels';

const bridge: Bridge<File> = {
  call: (request) => ipcRenderer.invoke(CALL, request),
  listen: (listener) => void ipcRenderer.on(EVENT, (_, event: string) => listener(event)),
  copyText: (text) => ipcRenderer.invoke(COPY, text),
  // Before `webUtils` came in Electron 29, a dropped file carried its own path.
  pathOf: (file) => webUtils?.getPathForFile(file) ?? (file as { path?: string }).path ?? '',
};

contextBridge.exposeInMainWorld('sluice', bridge);
