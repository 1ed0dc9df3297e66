import { lazy, Suspense } from 'react';
import type { ReactElement } from 'react';
import { navigate } from '../../actions/navigation';
import { Segments } from '../../controls/buttons';
import { useLog, useOpenLog } from '../../state/use-log';
import { PatternsTools } from './patterns-tools';

// Loaded when first shown, so that the window opens no slower for them.
const VIEWS = {
  incidents: lazy(async () => ({ default: (await import('./incidents-view')).IncidentsView })),
  explain: lazy(async () => ({ default: (await import('./explain-view')).ExplainView })),
  compare: lazy(async () => ({ default: (await import('./compare-view')).CompareView })),
  patterns: lazy(async () => ({ default: (await import('./patterns-view')).PatternsView })),
};

function Content(): ReactElement {
  const View = VIEWS[useLog(({ view }) => view.tab) as keyof typeof VIEWS] ?? VIEWS.incidents;
  return (
    <Suspense>
      <View />
    </Suspense>
  );
}

function InsightTools(): ReactElement {
  const log = useOpenLog();
  return (
    <div className="tools">
      <Segments
        label="Insight"
        choices={[
          ['incidents', 'Incidents'],
          ['explain', 'Explain'],
          ['compare', 'Compare'],
        ]}
        value={useLog(({ view }) => view.tab)}
        onChange={(tab) => navigate(log, { tab })}
      />
    </div>
  );
}

export const INSIGHT_TABS = [
  { id: 'patterns', title: () => 'Patterns', Tools: PatternsTools, Content },
  { id: 'incidents', views: ['explain', 'compare'], title: () => 'Insight', Tools: InsightTools, Content },
];
