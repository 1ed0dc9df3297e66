import type { ReactElement } from 'react';
import type { Row } from '../../../core/api/queries';
import {
  APPLICATION_ENTRIES,
  hasApplicationEntries,
  showApplicationEntries,
} from '../../actions/application-entries';
import { CommandItem } from '../../actions/command-controls';
import { copySelection, copyText } from '../../actions/lines';
import { narrowToValue } from '../../actions/navigation';
import { keysText } from '../../actions/shortcuts';
import { MenuAt, MenuItem, MenuLine } from '../../controls/menu';
import { useApp } from '../../state/app-state';
import { useLog, useOpenLog } from '../../state/use-log';
import { formatValue } from '../../text/values';
import { TextMenuItems } from './text-menu';

export interface LineMenuPlace {
  x: number;
  y: number;
  row: Row;
  field?: string;
  /** The text that was selected with the mouse. */
  selection: string;
}

export function LineMenu({
  row,
  field = '',
  selection,
  ...place
}: LineMenuPlace & { onClose(): void }): ReactElement {
  const log = useOpenLog();
  const zone = useLog((state) => state.zone);
  // The commands below depend on the selection, which the same click has only just moved.
  useLog(({ selected }) => selected);
  const hasApplication = useApp(({ logs }) => hasApplicationEntries(logs, log, row));
  const value = row.cut || selection.trim() ? undefined : row.fields[field];
  const text = formatValue(field, value, zone);
  return (
    <MenuAt label="Line" {...place}>
      <TextMenuItems selection={selection} row={row} />
      {value != null && (
        <>
          <MenuItem onSelect={() => narrowToValue(log, field, value, false, row)}>Keep {text}</MenuItem>
          <MenuItem onSelect={() => narrowToValue(log, field, value, true)}>Exclude {text}</MenuItem>
          <MenuItem onSelect={() => copyText(field === 'time' ? text : String(value), 'the value')}>
            Copy the value
          </MenuItem>
          <MenuLine />
        </>
      )}
      <MenuItem
        hint={selection ? undefined : keysText('CmdOrCtrl+C')}
        onSelect={() => copySelection(log, 'raw')}
      >
        Copy lines
      </MenuItem>
      <MenuItem hint={keysText('CmdOrCtrl+Shift+C')} onSelect={() => copySelection(log, 'columns')}>
        Copy as a table
      </MenuItem>
      <MenuLine />
      {hasApplication && (
        <MenuItem onSelect={() => showApplicationEntries(log, row)}>{APPLICATION_ENTRIES}</MenuItem>
      )}
      <CommandItem command="showInContext" />
      <CommandItem command="showClient" />
      <CommandItem command="measureFrom" />
      <CommandItem command="bookmark" />
    </MenuAt>
  );
}
