import { X } from 'lucide-react';
import { Dialog } from 'radix-ui';
import { useState } from 'react';
import type { ReactElement, ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { showDialog, useApp } from '../state/app-state';
import { IconButton } from './buttons';
import { focusResults } from './focus';

interface Props {
  title: string;
  /** `list` has no heading: its search box says what it is. */
  size: 'list' | 'small' | 'medium' | 'large';
  children: ReactNode;
}

/** `then` runs once the dialog has gone, and so no longer holds the focus. */
export function closeModal(then?: () => void): void {
  flushSync(() => showDialog(null));
  then?.();
}

export function Modal({ title, size, children }: Props): ReactElement {
  const [opener] = useState(document.activeElement);

  function returnFocus(event: Event): void {
    event.preventDefault();
    // What the dialog did may have put the focus somewhere on purpose.
    if (useApp.getState().dialog || document.activeElement !== document.body) return;
    if (opener instanceof HTMLElement && opener.isConnected && opener !== document.body) opener.focus();
    else focusResults();
  }

  return (
    <Dialog.Root open onOpenChange={() => closeModal()}>
      <Dialog.Portal>
        {/* The library's own overlay adds a style element, which the content security policy refuses. */}
        <div className="backdrop" />
        <Dialog.Content
          className={`modal ${size}`}
          aria-describedby={undefined}
          onCloseAutoFocus={returnFocus}
        >
          <Dialog.Title className={size === 'list' ? 'unseen-text' : 'modal-title'}>{title}</Dialog.Title>
          {children}
          {size !== 'list' && (
            <IconButton
              icon={X}
              label="Close"
              className="icon-button modal-close"
              onClick={() => closeModal()}
            />
          )}
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
