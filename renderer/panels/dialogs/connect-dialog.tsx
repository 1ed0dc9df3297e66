import { useEffect, useRef, useState } from 'react';
import type { FormEvent, ReactElement } from 'react';
import { toFailure } from '../../../core/api/errors';
import type { Failure } from '../../../core/api/errors';
import { sourceOf } from '../../../core/api/log-source';
import type { LogSource } from '../../../core/api/log-source';
import type { ReadOptions } from '../../../core/api/options';
import { printable } from '../../../core/text/printable';
import { beginOnCluster, showConnected, storedLogOf } from '../../actions/opening';
import { closeModal, Modal } from '../../controls/modal';
import { CLUSTER_READER } from '../../state/abilities';
import { useApp } from '../../state/app-state';
import type { OpenLog } from '../../state/open-log';
import { useStored } from '../../state/stored';
import { connectFormOf, sourceIn, withAddress } from './connect-form';
import type { ConnectForm } from './connect-form';
import { FormatChoices } from './format-choices';
import { formOf, optionsOf } from './format-form';
import type { FormatForm } from './format-form';

/** The active log if its connection failed, and otherwise the cluster that was last used. */
function startingPoint(): { source: LogSource; failure: Failure | null; options?: ReadOptions } {
  const { active } = useApp.getState();
  const stored = useStored.getState();
  const failure = (active?.spark && (active.state.failure ?? active.state.lost)) || null;
  if (active && failure) return { source: active, failure, options: active.options };
  const last = stored.preferences.recent.map(sourceOf).find(({ spark }) => spark);
  return { source: last ?? { paths: [] }, failure: null };
}

function rememberedOptions(form: ConnectForm): ReadOptions {
  try {
    return storedLogOf(sourceIn(form)).options;
  } catch {
    return {};
  }
}

const FIRST_TASK_WAIT_MILLIS = 20_000;

/** Settles when reading has failed or made progress. A first task can take long, and must not hold up the window. */
function firstProgress(log: OpenLog): Promise<unknown> {
  const connected = log.until(({ status }) => status?.progress != null);
  return Promise.race([
    log.until(({ failure, status }) =>
      Boolean(failure || status?.progress || (status && status.phase !== 'reading')),
    ),
    connected.then(() => new Promise((done) => setTimeout(done, FIRST_TASK_WAIT_MILLIS))),
  ]);
}

export function ConnectDialog(): ReactElement {
  const [start] = useState(startingPoint);
  const [form, setForm] = useState(() => connectFormOf(start.source));
  const [chosen, setChosen] = useState<FormatForm | null>(null);
  const [failure, setFailure] = useState(start.failure);
  const [isTrying, setTrying] = useState(false);
  const trial = useRef<OpenLog | null>(null);
  const tokenBox = useRef<HTMLInputElement>(null);
  const format = chosen ?? formOf(start.options ?? rememberedOptions(form));
  const options = optionsOf(format);

  useEffect(() => () => trial.current?.close(), []);
  useEffect(() => void (failure?.remedy === 'token' && tokenBox.current?.select()), [failure]);

  /** The log stays out of sight until the cluster has found its files, so that a mistake can be corrected here. */
  async function connect(event: FormEvent): Promise<void> {
    event.preventDefault();
    setFailure(null);
    setTrying(true);
    try {
      const log = (trial.current = beginOnCluster(sourceIn(form), options ?? {}));
      await firstProgress(log);
      if (log.closed) return;
      trial.current = null;
      if (!log.state.failure) return closeModal(() => showConnected(log));
      log.close();
      setFailure(log.state.failure);
    } catch (error) {
      setFailure(toFailure(error));
    }
    setTrying(false);
  }

  function cancel(): void {
    if (!isTrying) return closeModal();
    trial.current?.close();
    setTrying(false);
  }

  return (
    <Modal title="Connect to Spark" size="medium">
      <form className="connect-form" onSubmit={(event) => void connect(event)}>
        <label>
          Spark Connect address
          <input
            placeholder="sc://host:15002"
            autoFocus={start.failure?.remedy !== 'token'}
            value={form.address}
            onChange={({ target, nativeEvent }) =>
              setForm(
                (nativeEvent as InputEvent).inputType === 'insertFromPaste'
                  ? withAddress(form, target.value)
                  : { ...form, address: target.value },
              )
            }
            onBlur={() => setForm(withAddress(form, form.address))}
          />
        </label>
        <label>
          Path or glob, as the cluster sees it
          <textarea
            placeholder="hdfs:///logs/web/2026-03-*/*.gz"
            title="Shift+Enter adds another path"
            rows={Math.min(5, form.paths.split('\n').length)}
            value={form.paths}
            onChange={({ target }) => setForm({ ...form, paths: target.value })}
            onKeyDown={(event) => {
              if (event.key !== 'Enter' || event.shiftKey) return;
              event.preventDefault();
              event.currentTarget.form?.querySelector<HTMLElement>('.primary')?.click();
            }}
          />
        </label>
        <div className="connect-security">
          <label>
            Token
            <input
              ref={tokenBox}
              type="password"
              autoComplete="off"
              placeholder="Only if the server asks for one. It is never stored"
              value={form.token}
              onChange={({ target }) => setForm({ ...form, token: target.value })}
            />
          </label>
          <label className="check" title="A token goes to another machine over TLS in any case">
            <input
              type="checkbox"
              checked={form.tls}
              onChange={({ target }) => setForm({ ...form, tls: target.checked })}
            />
            Use TLS
          </label>
        </div>
        <FormatChoices form={format} onChange={setChosen} reader={CLUSTER_READER} />
        {failure?.message && (
          <p className="form-problem" role="alert">
            {printable(failure.message, '\n')}
          </p>
        )}
        <div className="modal-foot">
          <p className="quiet reading" role="status">
            {isTrying && <progress aria-label="Connecting" />}
            {isTrying
              ? 'Connecting, and finding the files…'
              : 'The cluster reads the logs. Only results come here.'}
          </p>
          <button type="button" className="button" onClick={cancel}>
            Cancel
          </button>
          <button
            className="button primary"
            disabled={isTrying || !options || !form.address.trim() || !form.paths.trim()}
          >
            Connect
          </button>
        </div>
      </form>
    </Modal>
  );
}
