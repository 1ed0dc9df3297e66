import { Command } from 'cmdk';
import { Check } from 'lucide-react';
import { useState } from 'react';
import type { ReactElement } from 'react';
import { formatCount } from '../text/quantities';
import { fieldTitle } from '../text/values';
import { Flyout } from './menu';

export interface Choice {
  /** Unique in the list. */
  id: string;
  title: string;
  hint?: string;
  /** Typed in full, one of these puts the choice first. */
  otherNames?: string[];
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

const MAX_SHOWN = 100;

function matching(choices: Choice[], search: string): Choice[] {
  const typed = search.trim().toLowerCase();
  const isNamed = ({ title, otherNames = [] }: Choice): boolean =>
    [title, ...otherNames].some((name) => name.toLowerCase() === typed);
  const hasWords = ({ title, hint = '' }: Choice): boolean =>
    typed.split(/\s+/).every((word) => `${title} ${hint}`.toLowerCase().includes(word));
  const rank = (choice: Choice): number =>
    isNamed(choice) ? 0 : choice.title.toLowerCase().startsWith(typed) ? 1 : 2;
  return choices.filter((choice) => isNamed(choice) || hasWords(choice)).sort((a, b) => rank(a) - rank(b));
}

/** A list that narrows as the user types. */
export function Picker({ label, choices }: Props): ReactElement {
  const [search, setSearch] = useState('');
  const found = matching(typeof choices === 'function' ? choices(search.trim()) : choices, search);
  const shown = found.slice(0, MAX_SHOWN);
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
      {found.length > shown.length && (
        <p className="picker-note">Type to find the other {formatCount(found.length - shown.length)}.</p>
      )}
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
