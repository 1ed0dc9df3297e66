import { Command } from 'cmdk';
import { Check } from 'lucide-react';
import { useState } from 'react';
import type { ReactElement } from 'react';
import { fieldTitle } from '../text/values';
import { Flyout } from './menu';

export interface Choice {
  /** Unique in the list. */
  id: string;
  title: string;
  hint?: string;
  checked?: boolean;
  /** Why it cannot be picked. */
  reason?: string;
  pick(): void;
}

interface Props {
  label: string;
  /** A function may add choices that are made from what was typed. */
  choices: Choice[] | ((search: string) => Choice[]);
}

const MAX_SHOWN = 60;

function matching(choices: Choice[], search: string): Choice[] {
  const typed = search.trim().toLowerCase();
  const rank = ({ title }: Choice): number =>
    title.toLowerCase() === typed ? 0 : title.toLowerCase().startsWith(typed) ? 1 : 2;
  return choices
    .filter(({ title, hint = '' }) =>
      typed.split(/\s+/).every((word) => `${title} ${hint}`.toLowerCase().includes(word)),
    )
    .sort((a, b) => rank(a) - rank(b))
    .slice(0, MAX_SHOWN);
}

/** A list that narrows as the user types. */
export function Picker({ label, choices }: Props): ReactElement {
  const [search, setSearch] = useState('');
  const shown = matching(typeof choices === 'function' ? choices(search.trim()) : choices, search);
  return (
    <Command className="picker" label={label} shouldFilter={false} vimBindings={false} loop>
      <Command.Input autoFocus placeholder={label} value={search} onValueChange={setSearch} />
      <Command.List label={label}>
        {shown.map(({ id, title, hint, checked, reason, pick }) => (
          <Command.Item
            key={id}
            value={id}
            className="item"
            disabled={Boolean(reason)}
            title={reason}
            onSelect={pick}
          >
            {checked !== undefined && <Check className={checked ? 'tick' : 'tick unseen'} />}
            <span className="clip">{title}</span>
            {(reason ?? hint) && <span className="hint clip">{reason ?? hint}</span>}
          </Command.Item>
        ))}
      </Command.List>
      {shown.length === 0 && <p className="picker-empty">Nothing matches.</p>}
    </Command>
  );
}

interface FieldPickerProps {
  trigger: ReactElement;
  label: string;
  fields: string[];
  chosen?: string[];
  /** Stays open, for choosing several. */
  several?: boolean;
  onPick(field: string): void;
}

export function FieldPicker({
  trigger,
  label,
  fields,
  chosen,
  several,
  onPick,
}: FieldPickerProps): ReactElement {
  const [open, setOpen] = useState(false);
  const choices = fields.map((field) => ({
    id: field,
    title: fieldTitle(field),
    checked: chosen?.includes(field),
    pick: () => {
      if (!several) setOpen(false);
      onPick(field);
    },
  }));
  return (
    <Flyout trigger={trigger} label={label} align="start" open={open} onOpenChange={setOpen}>
      <Picker label={label} choices={choices} />
    </Flyout>
  );
}
