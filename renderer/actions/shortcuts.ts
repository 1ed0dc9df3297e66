import { commandInfo, COMMANDS, isTypingKey } from '../../core/api/commands';
import type { CommandId } from '../../core/api/commands';

export const isMac = navigator.userAgent.includes('Macintosh');

const MAC_SIGNS: Record<string, string> = { CmdOrCtrl: '⌘', Ctrl: '⌃', Alt: '⌥', Shift: '⇧' };
const SIGNS: Record<string, string> = { CmdOrCtrl: 'Ctrl', Left: '←', Right: '→' };

export const keysText = (keys: string): string =>
  keys
    .split('+')
    .map((key) => (isMac ? MAC_SIGNS[key] : null) ?? SIGNS[key] ?? key)
    .join(isMac ? '' : '+');

export const shortcutOf = (id: CommandId): string => keysText(commandInfo(id).keys ?? '');

/** A tooltip that teaches the shortcut. */
export const hintOf = (id: CommandId, title: string = COMMANDS[id].title): string =>
  shortcutOf(id) ? `${title} (${shortcutOf(id)})` : title;

export const isTyping = ({ target }: Event): boolean =>
  target instanceof HTMLElement && target.matches('input, textarea, select, .sql-editor');

function isPressed(keys: string, event: KeyboardEvent): boolean {
  const parts = keys.replace('CmdOrCtrl', isMac ? 'Cmd' : 'Ctrl').split('+');
  // On a layout without Latin letters or unshifted digits, the physical key is used instead of its character.
  const isLatin = /^[\w]+$/.test(event.key) && !event.code.startsWith('Digit');
  const key = isLatin ? event.key.replace('Arrow', '') : event.code.replace(/^Key|^Digit/, '');
  return (
    parts.at(-1)?.toLowerCase() === key.toLowerCase() &&
    parts.includes('Cmd') === event.metaKey &&
    parts.includes('Ctrl') === event.ctrlKey &&
    parts.includes('Alt') === event.altKey &&
    parts.includes('Shift') === event.shiftKey
  );
}

export function commandFor(event: KeyboardEvent): CommandId | undefined {
  if (event.key === '/' && !isTyping(event)) return 'editFilter';
  return (Object.keys(COMMANDS) as CommandId[]).find((id) => {
    const { keys } = commandInfo(id);
    const staysText = keys && isTypingKey(keys) && isTyping(event) && (isMac || !keys.startsWith('Alt'));
    return keys && !staysText && isPressed(keys, event);
  });
}
