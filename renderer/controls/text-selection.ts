/** The log text that is selected with the mouse, as it is shown. */
export function selectedBlock(): string {
  const selection = getSelection();
  const start = selection?.anchorNode;
  const element = start instanceof Element ? start : start?.parentElement;
  return element?.closest('.grid-body, .details dd, .text-block') ? String(selection) : '';
}

/** The same, if it is a piece of one line, and so can be searched for. */
export function selectedText(): string {
  const text = selectedBlock().trim();
  return text.includes('\n') ? '' : text;
}

export const clearSelectedText = (): void => getSelection()?.removeAllRanges();
