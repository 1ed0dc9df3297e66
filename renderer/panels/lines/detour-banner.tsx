import { Undo2 } from 'lucide-react';
import { useEffect, useState } from 'react';
import type { ReactElement, ReactNode } from 'react';
import { CommandButton } from '../../actions/command-controls';
import { canMerge, countLinesWith, followId, followInMerge, otherLogs } from '../../actions/follow-id';
import { reportFailure, useApp } from '../../state/app-state';
import { useLog, useOpenLog } from '../../state/use-log';
import { logTitle } from '../../text/log-name';
import { formatCount } from '../../text/quantities';

export function DetourBanner(): ReactNode {
  const detour = useLog((state) => state.detour);
  if (!detour?.text) return null;
  return (
    <div className="banner detour">
      <p>{detour.text}</p>
      {detour.followed && <InOtherLogs key={detour.followed} id={detour.followed} />}
      <CommandButton command="back" icon={Undo2} className="text-button link">
        Back to the results
      </CommandButton>
    </div>
  );
}

function InOtherLogs({ id }: { id: string }): ReactElement {
  const log = useOpenLog();
  const logs = useApp((state) => state.logs);
  const [counts, setCounts] = useState<Record<number, number | null>>({});
  useEffect(() => {
    for (const other of otherLogs(logs, log))
      countLinesWith(other, id).then(
        (count) => setCounts((old) => ({ ...old, [other.key]: count })),
        reportFailure,
      );
  }, [logs, log, id]);

  const others = otherLogs(logs, log);
  const isWaiting = others.some(({ key }) => counts[key] === undefined);
  const holding = others.filter(({ key }) => counts[key]);
  return (
    <span className="button-row" aria-busy={isWaiting}>
      {holding.map((other) => (
        <button key={other.key} className="text-button link" onClick={() => followId(other, id)}>
          {formatCount(counts[other.key] ?? 0)} in {logTitle(other.storedPaths)}
        </button>
      ))}
      {holding.length > 0 && [log, ...holding].every(canMerge) && (
        <button className="text-button link" onClick={() => followInMerge([log, ...holding], id)}>
          Merge by time
        </button>
      )}
      {holding.length === 0 && others.length > 0 && (
        <span className="quiet">{isWaiting ? 'Looking in the other tabs…' : 'No other tab has it'}</span>
      )}
    </span>
  );
}
