import { useState } from 'react';
import type { ReactElement } from 'react';
import { suggestedName } from '../../actions/exporting';
import { reopenAs } from '../../actions/opening';
import { Message } from '../../controls/message';
import { closeModal, Modal } from '../../controls/modal';
import { readerOf } from '../../state/abilities';
import { useOpenLog } from '../../state/use-log';
import { logName } from '../../text/log-name';
import { FormatChoices } from './format-choices';
import { formOf, optionsOf } from './format-form';
import { FormatPreview, usePreview } from './format-preview';

export function FormatDialog(): ReactElement {
  const log = useOpenLog();
  const { source } = log;
  const [form, setForm] = useState(() => formOf(log.options));

  const options = optionsOf(form);
  const outcome = usePreview(options && { ...options, ...source });
  const preview = outcome && 'value' in outcome ? outcome.value : null;
  // A second preview shows what would be detected. It is not worth an expensive query.
  const autoDetected =
    usePreview(log.can('cheapQueries') ? source : null) ??
    (options && Object.keys(options).length === 0 ? outcome : null);
  const found = autoDetected && 'value' in autoDetected ? autoDetected.value.file : null;

  return (
    <Modal title={`How to read ${logName(log.storedPaths)}`} size="large">
      <FormatChoices
        form={form}
        onChange={setForm}
        reader={readerOf(source)}
        found={found}
        fileName={suggestedName(log, 'format', 'json')}
      />
      <section className="preview" aria-label="Preview">
        {options ? (
          <FormatPreview outcome={outcome} zone={log.state.zone} />
        ) : (
          <Message kind="nothing" title="The first lines will be shown here" />
        )}
      </section>
      <div className="modal-foot">
        <p className="quiet">Your choice is remembered for this log.</p>
        <button className="button" onClick={() => closeModal()}>
          Cancel
        </button>
        <button
          className="button primary"
          disabled={!preview}
          onClick={() => options && preview && closeModal(() => reopenAs(log, options, preview.fields))}
        >
          Read the log this way
        </button>
      </div>
    </Modal>
  );
}
