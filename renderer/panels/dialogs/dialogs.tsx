import type { ComponentType, ReactNode } from 'react';
import { useApp } from '../../state/app-state';
import type { DialogName } from '../../state/app-state';
import { CacheDialog } from './cache-dialog';
import { ConnectDialog } from './connect-dialog';
import { FormatDialog } from './format-dialog';
import { GoTo } from './go-to';
import { Help } from './help';
import { Palette } from './palette';
import { SaveFilter } from './save-filter';
import { SaveResult, SaveTable } from './save-table';
import { ZoneDialog } from './zone-dialog';

const DIALOGS: Record<DialogName, ComponentType> = {
  cache: CacheDialog,
  palette: Palette,
  help: Help,
  format: FormatDialog,
  goTo: GoTo,
  saveFilter: SaveFilter,
  zone: ZoneDialog,
  connect: ConnectDialog,
  saveTable: SaveTable,
  saveResult: SaveResult,
};

const NEEDS_NO_LOG: (DialogName | null)[] = ['palette', 'help', 'connect', 'cache'];

export function Dialogs(): ReactNode {
  const name = useApp(({ dialog, active }) => (active || NEEDS_NO_LOG.includes(dialog) ? dialog : null));
  const Shown = name && DIALOGS[name];
  return Shown && <Shown />;
}
