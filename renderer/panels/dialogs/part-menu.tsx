import type { ReactElement } from 'react';
import type { LabelledLine, Part } from '../../../core/api/parts';
import { capitalized } from '../../../core/text/printable';
import { DATE_ORDERS, ORDER_NAMES } from '../../../core/time/date-order';
import { DURATION_UNITS, unitTitle } from '../../../core/time/durations';
import { Menu, MenuChoices, MenuLabel } from '../../controls/menu';
import { canRelabel, COLUMN, isStandard } from '../../text/relabel';
import type { Role } from '../../text/relabel';
import { fieldTitle } from '../../text/values';
import type { FormatForm } from './format-form';

export interface PartChanges {
  /** Absent where the format is a file or code of the user's, which is not rewritten here. */
  onRole?(line: LabelledLine, part: Part, role: Role): void;
  onSetting(change: Partial<Pick<FormatForm, 'durationUnit' | 'dateOrder'>>): void;
}

const TITLES: Record<string, string | undefined> = {
  request: 'Request line',
  [COLUMN]: 'A column of its own',
};

interface Props extends PartChanges {
  line: LabelledLine;
  part: Part;
  trigger: ReactElement;
}

export function PartMenu({ line, part, trigger, onRole, onSetting }: Props): ReactElement {
  const { name, fits, unit, dateOrder } = part;
  const role = name === null ? null : isStandard(name) ? name : COLUMN;
  const roles = [
    ...new Set([...(role && role !== COLUMN && !fits.includes(role) ? [role] : []), ...fits, COLUMN]),
  ];
  const titleOf = (each: Role): string =>
    each === 'message' && line.layout === 'text'
      ? 'Message, from here on'
      : (TITLES[each] ?? fieldTitle(each));
  return (
    <Menu trigger={trigger} inDialog>
      {unit && (
        <MenuChoices
          label="Unit"
          choices={DURATION_UNITS.map((each) => [each, capitalized(unitTitle(each))])}
          value={unit}
          onChange={(durationUnit) => onSetting({ durationUnit })}
        />
      )}
      {dateOrder && (
        <MenuChoices
          label="Date order"
          choices={DATE_ORDERS.map((each) => [each, capitalized(ORDER_NAMES[each])])}
          value={dateOrder}
          onChange={(order) => onSetting({ dateOrder: order })}
        />
      )}
      {onRole && canRelabel(line, part) ? (
        <MenuChoices
          label="Read as"
          choices={roles.map((each) => [each, titleOf(each)])}
          value={role}
          onChange={(chosen) => (chosen !== role || chosen === 'message') && onRole(line, part, chosen)}
        />
      ) : (
        <MenuLabel>
          {onRole
            ? 'The role of this part cannot be changed here.'
            : 'Your own format gives the roles. Change them there.'}
        </MenuLabel>
      )}
    </Menu>
  );
}
