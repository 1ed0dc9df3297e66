import { useState } from 'react';
import type { FormEvent, ReactElement } from 'react';
import { goTo, goToLine } from '../../actions/lines';
import { shownRange } from '../../actions/navigation';
import { focusResults } from '../../controls/focus';
import { closeModal, Modal } from '../../controls/modal';
import { notify } from '../../state/app-state';
import { useFileNames, useOpenLog } from '../../state/use-log';
import { formatCount } from '../../text/quantities';
import { formatTime } from '../../text/times';
import { parseDestination } from './destination';

export function GoTo(): ReactElement {
  const log = useOpenLog();
  const [text, setText] = useState('');
  const { selected, zone } = log.state;
  const fileNames = useFileNames();
  const [file, setFile] = useState(String(selected?.fields.file ?? [...fileNames.keys()][0]));
  const near = (selected?.fields.time as number | undefined) ?? shownRange(log.state)?.from ?? null;
  const target = parseDestination(text, zone, near);

  async function go(event: FormEvent): Promise<void> {
    event.preventDefault();
    if (!target) return;
    closeModal(focusResults);
    if ('line' in target) await goToLine(log, target.line, fileNames.size > 1 ? file : undefined);
    else if (!(await goTo(log, target))) notify('done', 'None of these lines has a time.');
  }

  const example = near === null ? '' : `, a time such as 20:42, or ${formatTime(near, zone).slice(0, 16)}`;
  const reading = !target
    ? null
    : 'line' in target
      ? `Line ${formatCount(target.line)}`
      : formatTime(target.time, zone);
  return (
    <Modal title="Go to a time or line" size="small">
      <form onSubmit={(event) => void go(event)}>
        <input
          aria-label="Time or line"
          autoFocus
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
        {target && 'line' in target && fileNames.size > 1 && (
          <label className="go-to-file">
            Of the file
            <select value={file} onChange={({ target }) => setFile(target.value)}>
              {[...fileNames].map(([path, name]) => (
                <option key={path} value={path}>
                  {name}
                </option>
              ))}
            </select>
          </label>
        )}
        <div className="modal-foot">
          <p className="quiet" role="status">
            {reading ?? `A line number${example}`}
          </p>
          <button className="button primary" disabled={!target}>
            Go
          </button>
        </div>
      </form>
    </Modal>
  );
}
