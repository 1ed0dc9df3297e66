import { Play, Square } from 'lucide-react';
import { lazy, Suspense } from 'react';
import type { ReactElement } from 'react';
import { keysText } from '../../actions/shortcuts';
import { useOpenLog } from '../../state/use-log';
import { Answer } from './answer';
import { HistoryMenu, QueriesMenu, SaveQuery } from './query-menus';
import { cancelQuery, runTyped, useSql } from './sql-state';
import './sql.css';

// The editor is as large as the rest of the window together.
const Editor = lazy(async () => ({ default: (await import('./editor')).Editor }));

export function SqlTab(): ReactElement {
  return (
    <>
      <Suspense fallback={<div className="sql-editor" />}>
        <Editor />
      </Suspense>
      <Answer />
    </>
  );
}

export function SqlTools(): ReactElement {
  const log = useOpenLog();
  const running = useSql((state) => state.running);
  const what = useSql(({ selection }) => (selection ? 'selection' : 'query'));
  return (
    <div className="tools">
      <QueriesMenu />
      <span className="tool-gap" />
      <HistoryMenu />
      <SaveQuery />
      <span className="tool-gap" />
      <button
        className={running ? 'button small sql-run' : 'button small primary sql-run'}
        title={running ? 'Cancel the query (Esc)' : `Run the ${what} (${keysText('CmdOrCtrl+Enter')})`}
        onClick={() => (running ? void cancelQuery(log) : runTyped(log))}
      >
        {running ? <Square /> : <Play />}
        {running ? 'Cancel' : 'Run'}
      </button>
    </div>
  );
}
