import { basename, dirname, extname, join } from 'node:path';
import { app, dialog } from 'electron';
import type { BrowserWindow, OpenDialogOptions } from 'electron';
import type { Dialogs } from '../host/host';
import { DialogFolders } from './dialog-folders';
import type { Purpose } from './dialog-folders';

const ANY_FILE = { name: 'All files', extensions: ['*'] };

export function nativeDialogs(parent: () => BrowserWindow): Dialogs {
  const folders = new DialogFolders(join(app.getPath('userData'), 'dialog-folders.json'));
  const open = async (purpose: Purpose, options: OpenDialogOptions): Promise<string[]> => {
    const defaultPath = await folders.last(purpose);
    const { canceled, filePaths } = await dialog.showOpenDialog(parent(), {
      ...options,
      ...(defaultPath && { defaultPath }),
    });
    if (canceled || filePaths.length === 0) return [];
    await folders.remember(purpose, dirname(filePaths[0]));
    return filePaths;
  };
  return {
    pickLogs: (kind) =>
      kind === 'folder'
        ? open('logs', { title: 'Open a folder as one log', properties: ['openDirectory'] })
        : open('logs', { title: 'Open files as one log', properties: ['openFile', 'multiSelections'] }),
    pickReader: async (kind) => {
      const [title, filter] =
        kind === 'parser'
          ? ['Choose a parser module to run', { name: 'JavaScript', extensions: ['js', 'mjs', 'cjs'] }]
          : ['Choose a format file', { name: 'Format files', extensions: ['json'] }];
      return (
        (await open('readers', { title, filters: [filter, ANY_FILE], properties: ['openFile'] }))[0] ?? null
      );
    },
    pickSavePath: async (name) => {
      const extension = extname(name).slice(1);
      const { canceled, filePath } = await dialog.showSaveDialog(parent(), {
        defaultPath: join((await folders.last('exports')) ?? app.getPath('downloads'), basename(name)),
        filters: [{ name: extension.toUpperCase(), extensions: [extension] }, ANY_FILE],
        properties: ['createDirectory', 'showOverwriteConfirmation'],
      });
      if (canceled || !filePath) return null;
      await folders.remember('exports', dirname(filePath));
      return filePath;
    },
  };
}
