import { useState } from 'react';
import type { ReactElement } from 'react';
import type { Preview } from '../../../core/api/engine';
import type { Outcome } from '../../../core/api/errors';
import { suggestedName } from '../../actions/exporting';
import { reopenAs } from '../../actions/opening';
import { Message } from '../../controls/message';
import { closeModal, Modal } from '../../controls/modal';
import { readerOf } from '../../state/abilities';
import { useOpenLog } from '../../state/use-log';
import { logName } from '../../text/log-name';
import { isStandard, relabel } from '../../text/relabel';
import { FormatChoices } from './format-choices';
import { draftOf, fileTextOf, withDraft } from './format-draft';
import { formOf, optionsOf } from './format-form';
import type { FormatForm } from './format-form';
import { FormatPreview, usePreview } from './format-preview';
import { LabelledLines } from './labelled-line';
import type { PartChanges } from './part-menu';
import { SaveFormat } from './save-format';

const valueOf = (outcome: Outcome<Preview> | null): Preview | null =>
  outcome && 'value' in outcome ? outcome.value : null;

export function FormatDialog(): ReactElement {
  const log = useOpenLog();
  const { source } = log;
  const name = logName(log.storedPaths);
  const [form, setForm] = useState(() => formOf(log.options));
  /** The form as it was before each click on a part. */
  const [past, setPast] = useState<FormatForm[]>([]);

  const options = optionsOf(form);
  const outcome = usePreview(options && { ...options, ...source });
  const preview = valueOf(outcome);
  // The labelled line stays while the next is worked out, so that the focus is not lost.
  const [latest, setLatest] = useState(preview);
  if (preview && preview !== latest) setLatest(preview);
  // A second preview shows what would be detected. It is not worth an expensive query.
  const detected = valueOf(
    usePreview(log.can('cheapQueries') ? source : null) ??
      (options && Object.keys(options).length === 0 ? outcome : null),
  );

  function change(next: FormatForm): void {
    setPast([...past, form]);
    setForm(next);
  }

  function undo(): void {
    setForm(past[past.length - 1]);
    setPast(past.slice(0, -1));
  }

  const draft = draftOf(form, `Format of ${name}`);
  const onRole: PartChanges['onRole'] =
    draft && latest
      ? (line, part, role) => change(withDraft(form, relabel(draft, latest, line, part, role)))
      : undefined;
  const fileText = fileTextOf(form, `Format of ${name}`);
  const lost =
    past.length > 0 && preview
      ? detected?.fields.filter((field) => isStandard(field) && !preview.fields.includes(field))
      : [];

  return (
    <Modal title={`How to read ${name}`} size="large">
      <FormatChoices
        form={form}
        onChange={(next) => {
          setForm(next);
          setPast([]);
        }}
        reader={readerOf(source)}
        found={detected?.file}
      />
      {options && latest?.lines?.[0] && (
        <LabelledLines
          lines={latest.lines}
          isBehind={outcome === null}
          onRole={onRole}
          onSetting={(setting) => change({ ...form, ...setting })}
          onUndo={past.length > 0 ? undo : undefined}
        />
      )}
      <section className="preview" aria-label="Preview">
        {options ? (
          <FormatPreview outcome={outcome} zone={log.state.zone} lost={lost} />
        ) : (
          <Message kind="nothing" title="The first lines will be shown here" />
        )}
      </section>
      <div className="modal-foot">
        <p className="quiet">Your choice is remembered for this log.</p>
        {fileText && <SaveFormat text={fileText} fileName={suggestedName(log, 'format', 'json')} />}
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
