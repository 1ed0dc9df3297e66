import { Menu } from 'electron';
import type { MenuItemConstructorOptions as Item } from 'electron';
import { commandInfo, isTypingKey } from '../core/api/commands';
import type { CommandId } from '../core/api/commands';
import { clusterName, sourceOf } from '../core/api/log-source';
import type { ShellEvent } from '../core/api/shell';
import { printable } from '../core/text/printable';

const LINE: Item = { type: 'separator' };
const isMac = process.platform === 'darwin';

/** The page handles every shortcut itself, as it must in a browser; the menus only show them. */
export function setMenu(recent: string[][], emit: (event: ShellEvent) => void): void {
  const item = (command: CommandId): Item => {
    const { title, keys } = commandInfo(command);
    // macOS registers whatever it shows, and would then take these keys from text boxes.
    const accelerator = isMac && keys && isTypingKey(keys) ? undefined : keys;
    return {
      id: command,
      label: title,
      accelerator,
      registerAccelerator: false,
      click: () => emit({ command }),
    };
  };
  const section = (...commands: CommandId[]): Item[] => [...commands.map(item), LINE];
  const recentItem = (stored: string[]): Item => {
    const { paths, spark } = sourceOf(stored);
    const more = paths.length > 1 ? ` and ${paths.length - 1} more` : '';
    const where = spark ? ` on ${clusterName(spark)}` : '';
    return {
      label: printable(paths[0] + more + where).replaceAll('&', '&&'),
      click: () => emit({ launch: { paths, spark } }),
    };
  };

  const template: Item[] = [
    {
      label: '&File',
      submenu: [
        item('open'),
        item('openFolder'),
        item('connect'),
        {
          id: 'recent',
          label: 'Open recent',
          enabled: recent.length > 0,
          submenu: [...recent.map(recentItem), LINE, item('clearRecent')],
        },
        ...section('openSample'),
        ...section('reload', 'follow', 'format', 'cache'),
        ...section(
          'exportCsv',
          'exportColumns',
          'exportJson',
          'exportRaw',
          'exportParquet',
          'exportParquetByDay',
          'saveTable',
        ),
        item('close'),
        ...(isMac ? [] : [{ role: 'quit' } as const]),
      ],
    },
    { role: 'editMenu' },
    {
      label: 'F&ilter',
      submenu: [
        ...section('editFilter', 'onlyErrors', 'widenTime', 'clearFilter'),
        ...section('saveFilter'),
        ...section('find', 'findNext', 'findPrevious'),
        item('highlight'),
        item('nextHighlight'),
        item('previousHighlight'),
      ],
    },
    {
      label: '&View',
      submenu: [
        ...section('palette'),
        ...section('showLines', 'showEndpoints', 'showClients', 'showSql', 'showSlowest'),
        ...section('showPatterns', 'showIncidents', 'explain', 'compare'),
        ...section('toggleRaw', 'toggleWrap', 'toggleContext', 'toggleElapsed'),
        ...section('toggleReading', 'toggleCharts', 'toggleFacets', 'zone'),
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        { role: 'togglefullscreen' },
      ],
    },
    {
      label: '&Go',
      submenu: [
        ...section('back', 'forward'),
        ...section('goTo', 'nextError', 'previousError'),
        ...section('showInContext', 'showClient', 'measureFrom', 'bookmark'),
        item('nextLog'),
        item('previousLog'),
      ],
    },
    { label: '&Help', role: 'help', submenu: [item('help'), { role: 'about' }] },
  ];
  if (isMac) template.splice(-1, 0, { role: 'windowMenu' });
  Menu.setApplicationMenu(Menu.buildFromTemplate(isMac ? [{ role: 'appMenu' }, ...template] : template));
}
