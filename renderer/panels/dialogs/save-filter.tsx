import { Trash2 } from 'lucide-react';
import { useState } from 'react';
import type { FormEvent, ReactElement } from 'react';
import { IconButton } from '../../controls/buttons';
import { closeModal, Modal } from '../../controls/modal';
import { setPreference, usePreference } from '../../state/stored';
import { useLog } from '../../state/use-log';

const forget = (name: string): void =>
  setPreference('savedFilters', (saved) => saved.filter((other) => other.name !== name));

export function SaveFilter(): ReactElement {
  const filter = useLog(({ view }) => view.filter);
  const saved = usePreference('savedFilters');
  const [typed, setTyped] = useState(saved.find((other) => other.filter === filter)?.name ?? '');
  const name = typed.trim();

  function save(event: FormEvent): void {
    event.preventDefault();
    setPreference('savedFilters', (all) => [{ name, filter }, ...all.filter((other) => other.name !== name)]);
    closeModal();
  }

  return (
    <Modal title="Save the filter" size="small">
      <form onSubmit={save}>
        <input
          aria-label="Name"
          placeholder="Name"
          autoFocus
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
        <div className="modal-foot">
          <code className="clip quiet">{filter}</code>
          <button className="button primary" disabled={!name}>
            {saved.some((other) => other.name === name) ? 'Replace' : 'Save'}
          </button>
        </div>
      </form>
      {saved.length > 0 && (
        <ul className="saved-filters" aria-label="Saved filters">
          {saved.map((other) => (
            <li key={other.name}>
              <span className="clip">{other.name}</span>
              <code className="clip quiet">{other.filter}</code>
              <IconButton icon={Trash2} label={`Delete ${other.name}`} onClick={() => forget(other.name)} />
            </li>
          ))}
        </ul>
      )}
    </Modal>
  );
}
