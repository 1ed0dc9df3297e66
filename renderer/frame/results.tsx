import { Tabs } from 'radix-ui';
import type { ReactElement } from 'react';
import type { Ability } from '../../core/api/spark';
import { navigate } from '../actions/navigation';
import { Boundary } from '../controls/boundary';
import { Split } from '../controls/split';
import { Details } from '../panels/detail/details';
import { tableOf } from '../panels/groups/group-table';
import { ClientsTab, ClientsTools, EndpointsTab, EndpointsTools } from '../panels/groups/group-tabs';
import { INSIGHT_TABS } from '../panels/insight/tabs';
import { Lines } from '../panels/lines/lines';
import { LinesTools } from '../panels/lines/lines-tools';
import { SqlTab, SqlTools } from '../panels/sql/sql-tab';
import { useLog, useOpenLog } from '../state/use-log';

interface Tab {
  id: string;
  /** Further names under which it shows. */
  views?: string[];
  /** Null where the log has nothing for this tab. */
  title(fields: string[], groupedBy: string): string | null;
  needs?: Ability;
  Tools(): ReactElement;
  Content(): ReactElement;
}

const TABS: Tab[] = [
  { id: 'lines', title: () => 'Lines', Tools: LinesTools, Content: Lines },
  {
    id: 'endpoints',
    title: (fields) => (fields.includes('path') ? 'Endpoints' : null),
    Tools: EndpointsTools,
    Content: EndpointsTab,
  },
  {
    id: 'clients',
    title: (_, groupedBy) => (groupedBy === 'client' ? 'Clients' : 'Groups'),
    Tools: ClientsTools,
    Content: ClientsTab,
  },
  ...INSIGHT_TABS.map((tab): Tab => ({ ...tab, needs: 'insight' })),
  { id: 'sql', title: () => 'SQL', Tools: SqlTools, Content: SqlTab },
];

export function Results(): ReactElement {
  const log = useOpenLog();
  const fields = useLog((state) => state.fields);
  const chosen = useLog(({ view }) => view.tab);
  const groupedBy = useLog((state) => tableOf(state, 'clients').by);
  const hasSelection = useLog(({ selected }) => selected !== null);
  const disabledReason = ({ needs }: Tab): string | undefined => needs && log.state.status?.unable[needs];
  const tabs = TABS.filter(({ title }) => title(fields, groupedBy));
  const { id, Tools, Content } =
    tabs.find((tab) => !disabledReason(tab) && (tab.id === chosen || tab.views?.includes(chosen))) ?? tabs[0];

  return (
    <Split name="details" pane={id === 'lines' && hasSelection && <Details />}>
      <Tabs.Root className="results" value={id} onValueChange={(tab) => navigate(log, { tab })}>
        <div className="results-bar">
          <Tabs.List aria-label="Results">
            {tabs.map((tab) => (
              <Tabs.Trigger
                key={tab.id}
                value={tab.id}
                disabled={Boolean(disabledReason(tab))}
                title={disabledReason(tab)}
              >
                {tab.title(fields, groupedBy)}
              </Tabs.Trigger>
            ))}
          </Tabs.List>
          <Tools />
        </div>
        <Tabs.Content key={id} className="results-content" value={id} tabIndex={-1}>
          <Boundary>
            <Content />
          </Boundary>
        </Tabs.Content>
      </Tabs.Root>
    </Split>
  );
}
