// The dialog's choices as a format file, and back.
import type { FormatDraft } from '../../text/relabel';
import { isOwnFormat } from './format-form';
import type { FormatForm } from './format-form';

/** Null where the log is read by something that a format file cannot build on. */
export function draftOf(form: FormatForm, name: string): FormatDraft | null {
  if (!isOwnFormat(form.choice)) return { version: 2, name, base: form.choice || 'auto' };
  if (form.choice !== '+formatText') return null;
  try {
    return { ...JSON.parse(form['+formatText']), version: 2 };
  } catch {
    return null;
  }
}

const textOf = (draft: FormatDraft): string => JSON.stringify(draft, null, 2);

export const withDraft = (form: FormatForm, draft: FormatDraft): FormatForm => ({
  ...form,
  choice: '+formatText',
  '+formatText': textOf(draft),
});

/** What is saved holds the chosen unit and date order too. Null if there is nothing to save. */
export function fileTextOf(form: FormatForm, name: string): string | null {
  const { choice, durationUnit, dateOrder } = form;
  if (!durationUnit && !dateOrder) return choice === '+formatText' ? form['+formatText'] : null;
  const draft = draftOf(form, name);
  return (
    draft && textOf({ ...draft, ...(durationUnit && { durationUnit }), ...(dateOrder && { dateOrder }) })
  );
}
