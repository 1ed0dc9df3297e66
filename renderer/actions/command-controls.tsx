// Buttons and menu items that run a command, and say why when it is unavailable.
import type { LucideIcon } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import type { ComponentProps, ReactElement, ReactNode } from 'react';
import { COMMANDS } from '../../core/api/commands';
import type { CommandId } from '../../core/api/commands';
import { SteadyIcon } from '../controls/buttons';
import { MenuItem } from '../controls/menu';
import { canRun, runCommand, disabledReason } from './commands';
import { hintOf, shortcutOf } from './shortcuts';

/** Without children, it shows only its icon. */
export function CommandButton({
  command,
  icon,
  children,
  ...rest
}: Omit<ComponentProps<'button'>, 'command'> & { command: CommandId; icon?: LucideIcon }): ReactElement {
  // It still takes the focus and a click, so that the reason can be read without a mouse.
  const reason = disabledReason(command);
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
      {icon && <SteadyIcon icon={icon} />}
      {children}
    </button>
  );
}

export function CommandItem({ command, children }: { command: CommandId; children?: ReactNode }): ReactNode {
  const reason = disabledReason(command);
  if (reason) {
    return (
      <DropdownMenu.Item className="item" aria-disabled title={reason} onSelect={() => runCommand(command)}>
        <span className="clip">{children ?? COMMANDS[command].title}</span>
      </DropdownMenu.Item>
    );
  }
  return (
    canRun(command) && (
      <MenuItem hint={shortcutOf(command)} onSelect={() => runCommand(command)}>
        {children ?? COMMANDS[command].title}
      </MenuItem>
    )
  );
}
