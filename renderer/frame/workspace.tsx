import { memo, useDeferredValue } from 'react';
import type { ReactElement } from 'react';
import { printable } from '../../core/text/printable';
import { CommandButton } from '../actions/command-controls';
import { Charts } from '../charts/charts';
import { Message } from '../controls/message';
import { Split } from '../controls/split';
import { Facets } from '../panels/facets/facets';
import { defaultFacets } from '../state/default-fields';
import { usePreference } from '../state/stored';
import { useAnswer } from '../state/use-answer';
import { useLog, useOpenLog } from '../state/use-log';
import { logName } from '../text/log-name';
import { ChangeConnectionOr, ClusterBanner, ClusterReadingOr } from './cluster';
import { Figures } from './figures';
import { Results } from './results';
import { StatusBar } from './status-bar';
import { Toolbar } from './toolbar';
import { Warnings } from './warnings';

export function Workspace(): ReactElement {
  const log = useOpenLog();
  const failure = useLog((state) => state.failure);
  const mistake = useLog(({ parsed }) => parsed.mistake);
  const started = useLog(({ revision }) => revision > 0);
  const hasRows = useLog(({ status }) => Boolean(status?.rows));
  const following = useLog(({ status }) => status?.following);
  const showsLines = useLog(({ view }) => view.tab === 'lines');
  const isReading = Boolean(usePreference('readingLayout')) && showsLines;
  const summary = useAnswer('summary', 'summary', started && !failure && !mistake ? {} : null);

  function content(): ReactElement {
    const name = logName(log.storedPaths);
    if (following && !hasRows) return <Message kind="working" title={`Waiting for lines from ${name}…`} />;
    if (failure || (started && !hasRows)) {
      const isProblem = failure !== null && failure.code !== 'cancelled';
      const nothing = failure ? `Reading ${name} was cancelled` : `No entries were read from ${name}`;
      const title = isProblem ? `${name} cannot be opened` : nothing;
      return (
        <Message
          kind={isProblem ? 'problem' : 'nothing'}
          title={title}
          text={printable(failure?.message ?? '', '\n')}
        >
          <ChangeConnectionOr>
            <CommandButton command="open" className="button primary">
              Open another log…
            </CommandButton>
          </ChangeConnectionOr>
          <CommandButton command="reload">Try again</CommandButton>
          <CommandButton command="format">Log format…</CommandButton>
          <CommandButton command="close">Close</CommandButton>
        </Message>
      );
    }
    if (!started) {
      return (
        <ClusterReadingOr>
          <Message kind="working" title={`Opening ${name}…`} />
        </ClusterReadingOr>
      );
    }
    if (mistake) {
      return (
        <Message kind="problem" title="The filter does not fit this log" text={mistake.reason}>
          <CommandButton command="editFilter">Edit the filter</CommandButton>
          <CommandButton command="clearFilter">Clear the filter</CommandButton>
        </Message>
      );
    }
    return (
      <>
        {!isReading && <Figures summary={summary} />}
        <Panels isReading={isReading} />
      </>
    );
  }

  return (
    <>
      <Toolbar summary={summary.value} />
      <ClusterBanner />
      <Warnings />
      <main className="workspace">
        <h1 className="unseen-text">{logName(log.storedPaths)}</h1>
        {content()}
      </main>
      <StatusBar />
    </>
  );
}

/** Each panel draws its own answers, and has no need to be drawn again for the summary. */
const Panels = memo(function Panels({ isReading }: { isReading: boolean }): ReactElement {
  const hasCharts = useLog(({ span, fields }) => span !== null || fields.includes('duration'));
  const hasFacets = useLog(
    ({ fields, status, bookmarks }) =>
      bookmarks.length > 0 || defaultFacets(fields, (status?.files.length ?? 0) > 1).length > 0,
  );
  // The table is drawn first, and the other panes are filled in a later pass.
  const filled = useDeferredValue(true, false);
  return (
    <Split name="charts" pane={hasCharts && !isReading && <>{filled && <Charts />}</>}>
      <Split name="facets" pane={hasFacets && !isReading && <>{filled && <Facets />}</>}>
        <Results />
      </Split>
    </Split>
  );
});
