import { flushSync } from 'react-dom';

export const FILTER_INPUT_ID = 'filter';
export const FIND_INPUT_ID = 'find';

export const focusFilter = (): void => document.getElementById(FILTER_INPUT_ID)?.focus();

/** The box is drawn first if it has only just been opened, so that the next key is typed into it. */
export function focusFind(): void {
  flushSync(() => {});
  const input = document.getElementById(FIND_INPUT_ID) as HTMLInputElement | null;
  input?.focus();
  input?.select();
}

/** By default the focus is on the table of the current tab. */
export const focusResults = (): void => document.querySelector<HTMLElement>('main [role=grid]')?.focus();

/** For when the control that had the focus has gone, and has left it on nothing. */
export function restoreLostFocus(): void {
  if (document.activeElement === document.body) focusResults();
}
