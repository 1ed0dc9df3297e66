// No menu here is modal: a modal one adds a style element, which the content security policy refuses.
import { Check } from 'lucide-react';
import { DropdownMenu, Popover } from 'radix-ui';
import { useRef } from 'react';
import type { ReactElement, ReactNode } from 'react';
import { focusResults } from './focus';

interface PopupProps {
  trigger: ReactElement;
  align?: 'start' | 'end';
  children: ReactNode;
}

const PLACEMENT = { sideOffset: 4, collisionPadding: 8 };

/** The library does this in a timer. By then the focus may be in the next menu, which would close if it lost it. */
function returnFocus(event: Event, focus: () => void): void {
  event.preventDefault();
  if (document.activeElement === document.body) focus();
}

export function Menu({
  trigger,
  align = 'start',
  inDialog,
  children,
}: PopupProps & { inDialog?: boolean }): ReactElement {
  const button = useRef<HTMLButtonElement>(null);
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger ref={button} asChild>
        {trigger}
      </DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          className={inDialog ? 'popup menu in-dialog' : 'popup menu'}
          align={align}
          onCloseAutoFocus={(event) => returnFocus(event, () => button.current?.focus())}
          {...PLACEMENT}
        >
          {children}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}

interface MenuAtProps {
  x: number;
  y: number;
  label: string;
  onClose(): void;
  children: ReactNode;
}

/** A menu that is open at a point of the results. */
export function MenuAt({ x, y, label, onClose, children }: MenuAtProps): ReactElement {
  return (
    <DropdownMenu.Root open modal={false} onOpenChange={onClose}>
      <DropdownMenu.Trigger className="menu-anchor" style={{ left: x, top: y }} aria-label={label} />
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          className="popup menu"
          align="start"
          onCloseAutoFocus={(event) => returnFocus(event, focusResults)}
          {...PLACEMENT}
        >
          {children}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}

export function MenuItem({
  hint,
  onSelect,
  children,
}: {
  hint?: string;
  onSelect(): unknown;
  children: ReactNode;
}): ReactElement {
  return (
    <DropdownMenu.Item className="item" onSelect={() => void onSelect()}>
      <span className="clip">{children}</span>
      {hint && <span className="hint clip">{hint}</span>}
    </DropdownMenu.Item>
  );
}

export const MenuLine = (): ReactElement => <DropdownMenu.Separator className="menu-line" />;

export const MenuLabel = ({ children }: { children: ReactNode }): ReactElement => (
  <DropdownMenu.Label className="menu-label">{children}</DropdownMenu.Label>
);

interface ChoicesProps {
  label: string;
  choices: [value: string, title: string][];
  value: string | null;
  onChange(value: string): void;
}

/** Items of which one is ticked. */
export function MenuChoices({ label, choices, value, onChange }: ChoicesProps): ReactElement {
  return (
    <DropdownMenu.RadioGroup aria-label={label} value={value ?? ''}>
      <MenuLabel>{label}</MenuLabel>
      {choices.map(([choice, title]) => (
        <DropdownMenu.RadioItem
          key={choice}
          className="item"
          value={choice}
          onSelect={() => onChange(choice)}
        >
          <Check className={choice === value ? 'tick' : 'unseen'} />
          {title}
        </DropdownMenu.RadioItem>
      ))}
    </DropdownMenu.RadioGroup>
  );
}

interface FlyoutProps extends PopupProps {
  label: string;
  open?: boolean;
  onOpenChange?(open: boolean): void;
}

/** A small panel of controls that opens from a button. */
export function Flyout({ trigger, label, align = 'end', children, ...state }: FlyoutProps): ReactElement {
  const button = useRef<HTMLButtonElement>(null);
  return (
    <Popover.Root {...state}>
      <Popover.Trigger ref={button} asChild>
        {trigger}
      </Popover.Trigger>
      <Popover.Portal>
        <Popover.Content
          className="popup flyout"
          aria-label={label}
          align={align}
          onCloseAutoFocus={(event) => returnFocus(event, () => button.current?.focus())}
          {...PLACEMENT}
        >
          {children}
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
