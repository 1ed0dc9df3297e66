import type { ComponentType, ReactNode } from 'react';
import { useApp } from '../../state/app-state';
import type { DialogName } from '../../state/app-state';
import { ConnectDialog } from './connect-dialog';
import { FormatDialog } from './format-dialog';
import { GoTo } from './go-to';
import { Help } from './help';
import { Palette } from './palette';
import { SaveFilter } from './save-filter';
import { SaveResult, SaveTable } from './save-table';
import { ZoneDialog } from './zone-dialog';

const DIALOGS: Record<DialogName, ComponentType> = {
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

export function Dialogs(): ReactNode {
  const name = useApp(({ dialog, active }) =>
    active || dialog === 'palette' || dialog === 'help' || dialog === 'connect' ? dialog : null,
  );
  const Shown = name && DIALOGS[name];
  return Shown && <Shown />;
}
