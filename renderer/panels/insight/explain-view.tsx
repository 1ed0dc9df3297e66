import type { ReactElement } from 'react';
import { excludes, narrow } from '../../actions/navigation';
import { Message, Waiting } from '../../controls/message';
import { useAnswer } from '../../state/use-answer';
import { useLog, useOpenLog } from '../../state/use-log';
import { negated } from '../../text/clauses';
import { countOf, formatCount } from '../../text/quantities';
import { NoMatch } from '../no-match';
import { Causes } from './causes';
import { causeMarkdown, CopyFinding } from './copy-finding';

export function ExplainView(): ReactElement {
  const log = useOpenLog();
  const isFiltered = useLog(({ parsed }) => parsed.filter !== null);
  const { value, failure } = useAnswer('explain', 'explain', isFiltered ? {} : null);
  if (!isFiltered || value?.outside === 0) {
    const text =
      'Drag across a chart, or set a filter that leaves some out, to see what sets them apart from the rest.';
    return (
      <Message kind="nothing" title="Choose some entries to explain" text={text}>
        {!isFiltered && (
          <button className="button" onClick={() => narrow(log, 'is:error')}>
            Explain the errors
          </button>
        )}
      </Message>
    );
  }
  if (failure) return <Message kind="problem" title="This cannot be explained" text={failure.message} />;
  if (!value) return <Waiting />;
  const { inside, outside, causes } = value;
  if (inside === 0) return <NoMatch />;
  const title = `What sets ${countOf(inside, 'entry', 'entries')} apart from the other ${formatCount(outside)}`;
  if (causes.length === 0) {
    const text =
      'No value is clearly more common among these entries than among the rest, beyond what the filter asks for.';
    return <Message kind="nothing" title="Nothing sets these entries apart" text={text} />;
  }
  return (
    <div className="findings">
      <section className="finding" aria-label="Explanation">
        <header>
          <h2>{title}</h2>
          <span className="spacer" />
          <CopyFinding
            draft={() => ({
              title,
              figures: causes.map((cause) => causeMarkdown(cause, 'these')),
              filter: log.state.view.filter,
              example: causes[0].term,
            })}
          />
        </header>
        <Causes
          causes={causes}
          subject="of these"
          onPick={({ term }, click) => narrow(log, excludes(click) ? negated(term) : term)}
        />
      </section>
    </div>
  );
}
