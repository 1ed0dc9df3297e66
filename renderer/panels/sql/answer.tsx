import { Download, Table } from 'lucide-react';
import { useEffect } from 'react';
import type { ReactElement } from 'react';
import { runExport } from '../../actions/exporting';
import { keysText } from '../../actions/shortcuts';
import { IconButton, Segments } from '../../controls/buttons';
import { Message, Waiting } from '../../controls/message';
import { showDialog } from '../../state/app-state';
import { useLog, useOpenLog } from '../../state/use-log';
import { countOf, formatDuration } from '../../text/quantities';
import { formatBlock } from '../../text/values';
import { ResultChart } from './result-chart';
import { opensEntries, ResultGrid } from './result-grid';
import { runAgain, scopeOf, sqlStore, useSql } from './sql-state';
import type { Answered, SqlState } from './sql-state';

/** What stands under the editor. A result is never shown under another filter than its own. */
export function Answer(): ReactElement {
  const log = useOpenLog();
  const running = useSql((state) => state.running);
  const answered = useSql((state) => state.answered);
  const mistake = useSql((state) => state.mistake);
  const wasCancelled = useSql((state) => state.wasCancelled);
  const isStale = useLog((state) => answered !== null && answered.scope !== scopeOf(state));
  useEffect(() => void (isStale && runAgain(log)), [log, isStale, answered]);

  if (answered && !isStale) return <Result key={answered.result.id} answered={answered} />;
  return (
    <div className="sql-answer" aria-busy={running}>
      {running ? (
        <Waiting />
      ) : mistake ? (
        <pre className="sql-mistake" role="alert" tabIndex={0}>
          {formatBlock(mistake.message.slice(0, 4000))}
        </pre>
      ) : (
        <p className="sql-hint" role="status">
          {wasCancelled && <strong>The query was cancelled.</strong>}
          <span>
            <code>logs</code> holds the rows of the filter, and <code>all_logs</code> every row.
          </span>
          <span>{keysText('CmdOrCtrl+Enter')} runs the query. Queries has some that are ready.</span>
        </p>
      )}
    </div>
  );
}

/** What a statement can create that goes when the log is closed. */
const SESSION_OBJECTS = { duckdb: 'Views and tables', spark: 'Temporary views' };

function Result({ answered }: { answered: Answered }): ReactElement {
  const log = useOpenLog();
  const shape = useSql((state) => state.shape);
  const hasGrown = useLog(({ status }) => status?.revision !== answered.revision);
  const canSave = useLog(({ status }) => !status?.unable.saveTable);
  const dialect = useLog(({ status }) => status?.dialect ?? 'duckdb');
  const { id, columns, rows, more, repeatable, warning } = answered.result;
  if (columns.length === 0) {
    return (
      <div className="sql-answer">
        <p className="sql-hint" role="status">
          <strong>Done.</strong>
          <span>{SESSION_OBJECTS[dialect]} last until the log is closed.</span>
        </p>
      </div>
    );
  }
  const note = more ? 'An export has them all' : opensEntries(columns) && 'Click a row to open its entry';
  return (
    <>
      <div className="sql-status">
        <span role="status">
          {more && 'The first '}
          {countOf(rows, 'row')}{' '}
          <span className="quiet">in {formatDuration(Math.ceil(answered.millis))}</span>
        </span>
        {hasGrown && repeatable && (
          <button className="link" onClick={() => runAgain(log)}>
            More has been read: run again
          </button>
        )}
        <span className={`clip spacer ${warning ? 'warn' : 'quiet'}`} title={warning ?? undefined}>
          {warning ?? note}
        </span>
        <Segments<SqlState['shape']>
          label="Show the result as"
          choices={[
            ['table', 'Table'],
            ['lines', 'Line'],
            ['bars', 'Bars'],
          ]}
          value={shape}
          onChange={(shape) => sqlStore(log).setState({ shape })}
        />
        <IconButton
          icon={Download}
          label="Export the result as CSV"
          onClick={() => void runExport(log, 'query', { as: 'csv', sqlResult: id })}
        />
        {canSave && (
          <IconButton
            icon={Table}
            label="Save the result as a table"
            onClick={() => showDialog('saveResult')}
          />
        )}
      </div>
      {shape === 'table' || rows === 0 ? (
        <ResultGrid answered={answered} empty={<Message kind="nothing" title="The query gave no rows" />} />
      ) : (
        <ResultChart answered={answered} shape={shape} />
      )}
    </>
  );
}
