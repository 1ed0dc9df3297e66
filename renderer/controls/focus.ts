export const FILTER_INPUT_ID = 'filter';

export const focusFilter = (): void => document.getElementById(FILTER_INPUT_ID)?.focus();

/** By default the focus is on the table of the current tab. */
export const focusResults = (): void => document.querySelector<HTMLElement>('main [role=grid]')?.focus();

/** For when the control that had the focus has gone, and has left it on nothing. */
export function restoreLostFocus(): void {
  if (document.activeElement === document.body) focusResults();
}
