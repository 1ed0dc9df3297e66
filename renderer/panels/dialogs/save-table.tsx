import { useEffect, useRef, useState } from 'react';
import type { FormEvent, ReactElement } from 'react';
import { isCancelled, messageOf } from '../../../core/api/errors';
import { printable } from '../../../core/text/printable';
import { cancelExport, saveTable } from '../../actions/exporting';
import { closeModal, Modal } from '../../controls/modal';
import { reportFailure } from '../../state/app-state';
import { EXPORT_CHANNEL } from '../../state/cluster-jobs';
import { useLog, useOpenLog } from '../../state/use-log';
import { sqlStore } from '../sql/sql-state';

/** Saves the lines of the filter, or else a SQL result. The dialog may be closed while the cluster works. */
export function SaveTable({ sqlResult }: { sqlResult?: number }): ReactElement {
  const log = useOpenLog();
  const progress = useLog(({ status }) => status?.tasks[EXPORT_CHANNEL]);
  const [name, setName] = useState('');
  const [problem, setProblem] = useState('');
  const [isSaving, setSaving] = useState(false);
  const isOpen = useRef(true);
  useEffect(() => () => void (isOpen.current = false), []);

  async function save(event: FormEvent): Promise<void> {
    event.preventDefault();
    setProblem('');
    setSaving(true);
    try {
      await saveTable(log, name.trim(), sqlResult);
      if (isOpen.current) closeModal();
    } catch (error) {
      if (!isOpen.current) reportFailure(error);
      else if (!isCancelled(error)) setProblem(messageOf(error));
      setSaving(false);
    }
  }

  return (
    <Modal title="Save as a table" size="small">
      <form onSubmit={(event) => void save(event)}>
        <p className="quiet">
          {sqlResult ? 'The whole result becomes' : 'The matching lines become'} a new table in the cluster's
          catalog, where other tools can read it.
        </p>
        <input
          aria-label="Table name"
          placeholder="name or database.name"
          autoFocus
          value={name}
          onChange={({ target }) => setName(target.value)}
        />
        {problem && (
          <p className="form-problem" role="alert">
            {printable(problem, '\n')}
          </p>
        )}
        <div className="modal-foot">
          <p className="quiet reading">
            {isSaving && <progress aria-label="Saving" value={progress || undefined} />}
            {isSaving && 'It goes on if you close this.'}
          </p>
          <button
            type="button"
            className="button"
            onClick={() => void (isSaving ? cancelExport(log) : closeModal())}
          >
            Cancel
          </button>
          <button className="button primary" disabled={isSaving || !name.trim()}>
            Save
          </button>
        </div>
      </form>
    </Modal>
  );
}

export const SaveResult = (): ReactElement => (
  <SaveTable sqlResult={sqlStore(useOpenLog()).getState().answered?.result.id} />
);
