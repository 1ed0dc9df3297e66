import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactElement } from 'react';
import { COMMANDS } from '../../core/api/commands';
import type { CommandId } from '../../core/api/commands';
import { runCommand, whyNot } from '../actions/commands';
import { hintOf } from '../actions/shortcuts';

type ButtonProps = ComponentProps<'button'>;

export function IconButton({
  icon: Icon,
  label,
  ...rest
}: ButtonProps & { icon: LucideIcon; label: string }): ReactElement {
  return (
    <button type="button" className="icon-button" aria-label={label} title={label} {...rest}>
      <Icon />
    </button>
  );
}

/** Without children, it shows only its icon. */
export function CommandButton({
  command,
  icon: Icon,
  children,
  ...rest
}: Omit<ButtonProps, 'command'> & { command: CommandId; icon?: LucideIcon }): ReactElement {
  // It still takes the focus and a click, so that the reason can be had without a mouse.
  const reason = whyNot(command);
  return (
    <button
      type="button"
      className={children ? 'button' : 'icon-button'}
      aria-label={children ? undefined : COMMANDS[command].title}
      title={reason ?? hintOf(command)}
      aria-disabled={reason ? true : undefined}
      onClick={() => runCommand(command)}
      {...rest}
    >
      {Icon && <Icon />}
      {children}
    </button>
  );
}

interface SegmentsProps<T> {
  label: string;
  choices: [value: T, title: string][];
  value: T;
  onChange(value: T): void;
}

export function Segments<T>({ label, choices, value, onChange }: SegmentsProps<T>): ReactElement {
  return (
    <div className="segments" role="group" aria-label={label}>
      {choices.map(([choice, title]) => (
        <button key={title} type="button" aria-pressed={choice === value} onClick={() => onChange(choice)}>
          {title}
        </button>
      ))}
    </div>
  );
}
