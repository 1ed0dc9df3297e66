import type { ReactElement } from 'react';
import { COMMANDS } from '../../../core/api/commands';
import type { CommandId } from '../../../core/api/commands';
import { logKey } from '../../../core/api/stored-state';
import { canRun, runCommand, disabledReason } from '../../actions/commands';
import { goToBookmark } from '../../actions/lines';
import { navigate } from '../../actions/navigation';
import { openRecent } from '../../actions/opening';
import { shortcutOf } from '../../actions/shortcuts';
import { closeModal, Modal } from '../../controls/modal';
import { Picker } from '../../controls/picker';
import type { Choice } from '../../controls/picker';
import { useApp } from '../../state/app-state';
import { useStored } from '../../state/stored';
import { logTitle } from '../../text/log-name';
import { formatCount } from '../../text/quantities';
import { formatValue } from '../../text/values';

function everyChoice(): Omit<Choice, 'id'>[] {
  const { active: log } = useApp.getState();
  const stored = useStored.getState();
  const { savedFilters, recent } = stored.preferences;
  const commands = (Object.keys(COMMANDS) as CommandId[])
    .filter((id) => id !== 'palette' && canRun(id))
    .map((id) => ({
      title: COMMANDS[id].title,
      hint: shortcutOf(id),
      reason: disabledReason(id),
      pick: () => runCommand(id),
    }));
  const logs = recent
    .filter((paths) => !log || logKey(paths) !== logKey(log.storedPaths))
    .map((paths) => ({ title: logTitle(paths), hint: 'recent log', pick: () => openRecent(paths) }));
  if (!log || !canRun('editFilter')) return [...commands, ...logs];
  return [
    ...savedFilters.map(({ name, filter }) => ({
      title: name,
      hint: 'saved filter',
      pick: () => navigate(log, { filter }),
    })),
    ...commands,
    ...log.state.bookmarks.map((bookmark) => ({
      title: bookmark.note || formatValue('raw', bookmark.summary || bookmark.text, 'UTC'),
      hint: `bookmark, line ${formatCount(bookmark.line)}`,
      pick: () => void goToBookmark(log, bookmark),
    })),
    ...logs,
  ];
}

export function Palette(): ReactElement {
  const choices = everyChoice().map((choice, at) => ({
    ...choice,
    id: String(at),
    pick: () => closeModal(choice.pick),
  }));
  return (
    <Modal title="Commands" size="list">
      <Picker label="Type a command" choices={choices} />
    </Modal>
  );
}
