import type { ReactElement } from 'react';
import { CommandButton } from '../actions/command-controls';
import { Message } from '../controls/message';
import { useLog } from '../state/use-log';

export function NoMatch(): ReactElement {
  const reading = useLog(({ status }) => status?.phase === 'reading');
  const filtered = useLog(({ parsed }) => parsed.filter !== null);
  const canGoBack = useLog(({ past }) => past.length > 0);
  if (!filtered) return <Message kind="nothing" title="There is nothing to list" />;
  return (
    <Message
      kind="nothing"
      title="Nothing matches this filter"
      text={reading ? 'The log is still being read, so matches may yet come.' : undefined}
    >
      {canGoBack && <CommandButton command="back">Go back</CommandButton>}
      <CommandButton command="clearFilter">Clear the filter</CommandButton>
    </Message>
  );
}
