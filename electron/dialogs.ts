import { basename, dirname, extname, join } from 'node:path';
import { app, dialog } from 'electron';
import type { BrowserWindow, OpenDialogOptions } from 'electron';
import type { Dialogs } from '../host/host';

const ANY_FILE = { name: 'All files', extensions: ['*'] };

export function nativeDialogs(parent: () => BrowserWindow): Dialogs {
  let saveFolder: string | null = null;
  const open = async (options: OpenDialogOptions): Promise<string[]> => {
    const { canceled, filePaths } = await dialog.showOpenDialog(parent(), options);
    return canceled ? [] : filePaths;
  };
  return {
    pickLogs: (kind) =>
      kind === 'folder'
        ? open({ title: 'Open a folder as one log', properties: ['openDirectory'] })
        : open({ title: 'Open files as one log', properties: ['openFile', 'multiSelections'] }),
    pickReader: async (kind) => {
      const [title, filter] =
        kind === 'parser'
          ? ['Choose a parser module to run', { name: 'JavaScript', extensions: ['js', 'mjs', 'cjs'] }]
          : ['Choose a format file', { name: 'Format files', extensions: ['json'] }];
      return (await open({ title, filters: [filter, ANY_FILE], properties: ['openFile'] }))[0] ?? null;
    },
    pickSavePath: async (name) => {
      const extension = extname(name).slice(1);
      const { canceled, filePath } = await dialog.showSaveDialog(parent(), {
        defaultPath: join(saveFolder ?? app.getPath('downloads'), basename(name)),
        filters: [{ name: extension.toUpperCase(), extensions: [extension] }, ANY_FILE],
        properties: ['createDirectory', 'showOverwriteConfirmation'],
      });
      if (canceled || !filePath) return null;
      saveFolder = dirname(filePath);
      return filePath;
    },
  };
}
