import { Command } from 'cmdk';
import { Check } from 'lucide-react';
import { useState } from 'react';
import type { ReactElement } from 'react';
import { useLog } from '../state/use-log';
import { fieldNote, surveyNote } from '../text/field-counts';
import { formatCount } from '../text/quantities';
import { fieldTitle } from '../text/values';
import { Flyout } from './menu';

export interface Choice {
  /** Unique in the list. */
  id: string;
  title: string;
  hint?: string;
  /** Shown like a hint, but not searched. */
  note?: string;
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
  /** Stands under the list. */
  footnote?: string;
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
export function Picker({ label, choices, footnote }: Props): ReactElement {
  const [search, setSearch] = useState('');
  const found = matching(typeof choices === 'function' ? choices(search.trim()) : choices, search);
  const shown = found.slice(0, MAX_SHOWN);
  return (
    <Command className="picker" label={label} shouldFilter={false} vimBindings={false} loop>
      <Command.Input autoFocus placeholder={label} value={search} onValueChange={setSearch} />
      <Command.List label={label}>
        {shown.map(({ id, title, hint, note, checked, reason, pick }) => (
          <Command.Item
            key={id}
            value={id}
            className="item"
            disabled={Boolean(reason)}
            title={reason}
            aria-description={note}
            onSelect={pick}
          >
            {checked !== undefined && <Check className={checked ? 'tick' : 'tick unseen'} />}
            <span className="clip">{title}</span>
            {(reason ?? hint) && <span className="hint clip">{reason ?? hint}</span>}
            {note && (
              <span className="hint note" aria-hidden>
                {note}
              </span>
            )}
          </Command.Item>
        ))}
      </Command.List>
      {shown.length === 0 && <p className="picker-empty">Nothing matches.</p>}
      {found.length > shown.length && (
        <p className="picker-note">Type to find the other {formatCount(found.length - shown.length)}.</p>
      )}
      {footnote && <p className="picker-note">{footnote}</p>}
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

/** Fields, with how often each occurs. */
function FieldList({ label, fields, chosen, onPick }: Omit<FieldPickerProps, 'trigger'>): ReactElement {
  const survey = useLog((state) => state.survey);
  const rows = useLog(({ status }) => status?.rows ?? 0);
  const whyNot = useLog(
    ({ status, awaitsSurvey }) => status?.unable.survey ?? (awaitsSurvey ? 'Counting…' : undefined),
  );
  const choices = fields.map((field) => ({
    id: field,
    title: fieldTitle(field),
    note: survey ? fieldNote(field, survey, rows) : undefined,
    checked: chosen?.includes(field),
    pick: () => onPick(field),
  }));
  return <Picker label={label} choices={choices} footnote={survey ? surveyNote(survey, rows) : whyNot} />;
}

export function FieldPicker({ trigger, several, onPick, ...list }: FieldPickerProps): ReactElement {
  const [open, setOpen] = useState(false);
  function pick(field: string): void {
    if (!several) setOpen(false);
    onPick(field);
  }
  return (
    <Flyout trigger={trigger} label={list.label} align="start" open={open} onOpenChange={setOpen}>
      <FieldList {...list} onPick={pick} />
    </Flyout>
  );
}
