import { CircleAlert, CircleCheck, LoaderCircle, X } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { useStore } from 'zustand';
import { printable } from '../../core/text/printable';
import { cancelExport } from '../actions/exporting';
import { IconButton } from '../controls/buttons';
import { dismiss, useApp } from '../state/app-state';
import { EXPORT_CHANNEL } from '../state/cluster-jobs';
import type { OpenLog } from '../state/open-log';
import { baseName } from '../text/values';

const ICONS = { problem: <CircleAlert />, done: <CircleCheck />, working: <LoaderCircle /> };

export function Notices(): ReactElement {
  const notices = useApp((state) => state.notices);
  const logs = useApp((state) => state.logs);
  return (
    <section className="notices" aria-label="Notices" aria-live="polite">
      {notices.map(({ id, kind, text }) => (
        <div key={id} className={`popup notice ${kind}`} role={kind === 'problem' ? 'alert' : undefined}>
          {ICONS[kind]}
          <p>{printable(text, '\n')}</p>
          <IconButton icon={X} label="Dismiss" onClick={() => dismiss(id)} />
        </div>
      ))}
      {logs.map((log) => (
        <ExportProgress key={log.key} log={log} />
      ))}
    </section>
  );
}

function ExportProgress({ log }: { log: OpenLog }): ReactNode {
  const path = useStore(log.store, ({ exporting }) => exporting);
  const progress = useStore(log.store, ({ status }) => status?.tasks[EXPORT_CHANNEL]);
  const waits = useStore(log.store, ({ status }) => status?.phase === 'reading');
  if (!path) return null;
  return (
    <div className="popup notice">
      <p>
        {waits
          ? `${baseName(path)} will be written when the log has been read`
          : `Exporting to ${baseName(path)}`}
        <progress aria-label="Export" value={progress ?? 0} />
      </p>
      <button className="button" aria-label="Cancel the export" onClick={() => void cancelExport(log)}>
        Cancel
      </button>
    </div>
  );
}
