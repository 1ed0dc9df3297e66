import { TriangleAlert, X } from 'lucide-react';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { printable } from '../../core/text/printable';
import { IconButton } from '../controls/buttons';
import { Flyout } from '../controls/menu';
import { useLog } from '../state/use-log';
import { countOf } from '../text/quantities';

const MAX_LISTED = 200;

/** The first warning is shown in a banner once; the status bar keeps them all. */
export function Warnings(): ReactNode {
  const first = useLog(({ status, failure }) => (failure ? undefined : status?.warnings[0]));
  const count = useLog(({ status }) => status?.warnings.length ?? 0);
  const [dismissed, setDismissed] = useState(0);
  if (!first || count <= dismissed) return null;
  return (
    <aside className="banner warning" aria-label="Warnings">
      <TriangleAlert />
      <p>{printable(first)}</p>
      {count > 1 && <WarningList />}
      <IconButton icon={X} label="Dismiss the warnings" onClick={() => setDismissed(count)} />
    </aside>
  );
}

export function WarningList(): ReactNode {
  const warnings = useLog(({ status }) => status?.warnings);
  if (!warnings?.length) return null;
  const trigger = <button className="text-button warn">{countOf(warnings.length, 'warning')}</button>;
  return (
    <Flyout label="Warnings" align="start" trigger={trigger}>
      <ul className="warning-list" tabIndex={0}>
        {warnings.slice(0, MAX_LISTED).map((warning, at) => (
          <li key={at}>{printable(warning)}</li>
        ))}
        {warnings.length > MAX_LISTED && <li>and {countOf(warnings.length - MAX_LISTED, 'other')}</li>}
      </ul>
    </Flyout>
  );
}
