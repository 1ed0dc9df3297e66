// What the frame shows of a log that a cluster reads. For any other log each part shows nothing, or its children.
import { CircleAlert, CirclePause, Server } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { clusterName } from '../../core/api/log-source';
import { printable } from '../../core/text/printable';
import { CommandButton } from '../actions/command-controls';
import { reconnect } from '../actions/opening';
import { choosesCluster, engine } from '../connection';
import { Message } from '../controls/message';
import { useLog, useOpenLog } from '../state/use-log';
import { logName } from '../text/log-name';
import { countOf } from '../text/quantities';

export function ClusterIcon(): ReactNode {
  return useOpenLog().spark && <Server aria-label="On Spark" />;
}

/** The way forward when a log could not be opened. */
export function ChangeConnectionOr({ children }: { children: ReactElement }): ReactNode {
  if (!useOpenLog().spark) return children;
  return (
    choosesCluster && (
      <CommandButton command="connect" className="button primary">
        Change the connection…
      </CommandButton>
    )
  );
}

export function ClusterStatus(): ReactNode {
  const log = useOpenLog();
  const { spark } = log;
  const jobs = useLog((state) => state.jobs);
  const tasks = useLog(({ status }) => status?.tasks);
  if (!spark) return null;
  const done = jobs.reduce((sum, channel) => sum + (tasks?.[channel] ?? 0), 0);
  return (
    <>
      {jobs.length > 0 && (
        <span className="reading late">
          Waiting for {countOf(jobs.length, 'job')}
          <progress aria-label="Jobs on the cluster" value={done / jobs.length || undefined} />
          <button
            className="text-button link"
            aria-label="Cancel the jobs"
            onClick={() => log.cluster?.cancelAll()}
          >
            Cancel
          </button>
        </span>
      )}
      <span className="cluster-name" title={spark.address}>
        <Server />
        <span className="clip">Spark at {clusterName(spark)}</span>
      </span>
    </>
  );
}

export function ClusterBanner(): ReactNode {
  const log = useOpenLog();
  const lost = useLog((state) => state.lost);
  const jobsCancelled = useLog((state) => state.jobsCancelled);
  if (!lost && !jobsCancelled) return null;
  return (
    <aside className="banner warning" role="alert">
      {lost ? <CircleAlert /> : <CirclePause />}
      <p>{lost ? printable(lost.message) : 'The jobs were cancelled, so some panels are empty.'}</p>
      {lost?.remedy === 'token' && (
        <CommandButton command="connect" className="button small">
          Enter a token…
        </CommandButton>
      )}
      <button className="button small" onClick={() => void reconnect(log)}>
        {lost ? 'Reconnect' : 'Run them again'}
      </button>
    </aside>
  );
}

/** A cluster has no rows to show until it has read them all. */
export function ClusterReadingOr({ children }: { children: ReactElement }): ReactElement {
  const log = useOpenLog();
  const { spark } = log;
  const progress = useLog(({ status }) => status?.progress);
  const hasBegun = useLog(({ status }) => status !== null);
  if (!spark) return children;
  const title =
    progress == null
      ? `Connecting to Spark at ${clusterName(spark)}…`
      : `Spark at ${clusterName(spark)} is reading ${logName(log.storedPaths)}…`;
  return (
    <Message kind="working" title={title}>
      <progress className="wide" aria-label="Reading" value={progress || undefined} />
      <button
        className="button"
        aria-label="Cancel reading"
        disabled={!hasBegun}
        onClick={() => void engine.stop(log.id)}
      >
        Cancel
      </button>
    </Message>
  );
}
