import type { ReactNode } from 'react';
import type { Row } from '../../../core/api/queries';
import { declaredField, fieldType } from '../../../core/fields/fields';
import { quote } from '../../../core/filter/write';
import { openFind } from '../../actions/find';
import { followId } from '../../actions/follow-id';
import { addHighlight } from '../../actions/highlights';
import { copyText } from '../../actions/lines';
import { narrow } from '../../actions/navigation';
import { keysText } from '../../actions/shortcuts';
import { MenuItem, MenuLabel, MenuLine } from '../../controls/menu';
import { useOpenLog } from '../../state/use-log';
import { firstMatch, textMarker } from './marking';

/** A time or size is shown in other words than the log's, and a search for those would find nothing. */
function isInRow(text: string, { raw, fields, cut }: Row): boolean {
  const isLogText = (field: string): boolean =>
    ['text', 'any'].includes(fieldType(field)) && (declaredField(field)?.source ?? 'log') === 'log';
  const texts = [
    raw,
    ...Object.keys(fields).flatMap((field) => (isLogText(field) ? String(fields[field]) : [])),
  ];
  return Boolean(cut) || texts.some((whole) => firstMatch(whole, [textMarker(text, 'find')]));
}

/** What can be done with text that was selected in a row. */
export function TextMenuItems({ selection, row }: { selection: string; row: Row }): ReactNode {
  const log = useOpenLog();
  const text = selection.trim();
  if (!text) return null;
  const isSearchable = !text.includes('\n') && isInRow(text, row);
  return (
    <>
      <MenuLabel>
        <span className="selected-text clip">{text.slice(0, 80)}</span>
      </MenuLabel>
      <MenuItem hint={keysText('CmdOrCtrl+C')} onSelect={() => copyText(selection, 'the text')}>
        Copy the text
      </MenuItem>
      {isSearchable && (
        <>
          {/* The menu holds the focus until it has closed. */}
          <MenuItem hint={keysText('CmdOrCtrl+F')} onSelect={() => setTimeout(() => openFind(log, text))}>
            Find it
          </MenuItem>
          <MenuItem onSelect={() => narrow(log, quote(text), { row })}>Keep lines with it</MenuItem>
          <MenuItem onSelect={() => narrow(log, `-${quote(text)}`)}>Exclude lines with it</MenuItem>
          <MenuItem onSelect={() => addHighlight(text)}>Highlight it</MenuItem>
          <MenuItem onSelect={() => followId(log, text, row)}>Follow it as an id</MenuItem>
        </>
      )}
      <MenuLine />
    </>
  );
}
