import type { ReactElement } from 'react';
import { describeFilter } from '../../core/filter/describe';
import { CommandButton } from '../actions/command-controls';
import { Message } from '../controls/message';
import { useLog } from '../state/use-log';

export function NoMatch(): ReactElement {
  const reading = useLog(({ status }) => status?.phase === 'reading');
  const understood = useLog(
    (state) => state.parsed.filter && describeFilter(state.parsed.filter, state).join('\n'),
  );
  const canGoBack = useLog(({ past }) => past.length > 0);
  if (!understood) return <Message kind="nothing" title="There is nothing to list" />;
  return (
    <Message
      kind="nothing"
      title="Nothing matches this filter"
      text={reading ? `${understood}\nThe log is still being read, so matches may yet come.` : understood}
    >
      {canGoBack && <CommandButton command="back">Go back</CommandButton>}
      <CommandButton command="clearFilter">Clear the filter</CommandButton>
    </Message>
  );
}
