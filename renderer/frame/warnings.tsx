import { TriangleAlert, X } from 'lucide-react';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { printable } from '../../core/text/printable';
import { IconButton } from '../controls/buttons';
import { Flyout } from '../controls/menu';
import { useLog } from '../state/use-log';
import { countOf } from '../text/quantities';
import { findingsOf } from '../text/reading';
import { ExampleLink } from './example-link';

const MAX_LISTED = 200;

/** A warning that is a doubt leads to its example. */
function Warning({ text, onGo }: { text: string; onGo?(): void }): ReactNode {
  const files = useLog(({ status }) => status?.files);
  const doubt = findingsOf(files ?? [], 'doubts').find((finding) => finding.text === text);
  return (
    <>
      {printable(text)} {doubt && <ExampleLink finding={doubt} onGo={onGo} />}
    </>
  );
}

/** The first warning is shown in a banner once; the status bar keeps them all. */
export function Warnings(): ReactNode {
  const first = useLog(({ status, failure }) => (failure ? undefined : status?.warnings[0]));
  const count = useLog(({ status }) => status?.warnings.length ?? 0);
  const [dismissed, setDismissed] = useState(0);
  if (!first || count <= dismissed) return null;
  return (
    <aside className="banner warning" aria-label="Warnings">
      <TriangleAlert />
      <p>
        <Warning text={first} />
      </p>
      {count > 1 && <WarningList />}
      <IconButton icon={X} label="Dismiss the warnings" onClick={() => setDismissed(count)} />
    </aside>
  );
}

export function WarningList(): ReactNode {
  const warnings = useLog(({ status }) => status?.warnings);
  const [open, setOpen] = useState(false);
  if (!warnings?.length) return null;
  const trigger = <button className="text-button warn">{countOf(warnings.length, 'warning')}</button>;
  return (
    <Flyout label="Warnings" align="start" trigger={trigger} open={open} onOpenChange={setOpen}>
      <ul className="warning-list" tabIndex={0}>
        {warnings.slice(0, MAX_LISTED).map((warning, at) => (
          <li key={at}>
            <Warning text={warning} onGo={() => setOpen(false)} />
          </li>
        ))}
        {warnings.length > MAX_LISTED && <li>and {countOf(warnings.length - MAX_LISTED, 'other')}</li>}
      </ul>
    </Flyout>
  );
}
