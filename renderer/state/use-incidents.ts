import { useEffect } from 'react';
import { createStore, useStore } from 'zustand';
import type { StoreApi } from 'zustand';
import { isCancelled, toFailure } from '../../core/api/errors';
import type { Incident } from '../../core/api/insight';
import type { Summary } from '../../core/api/queries';
import { HAS_TIME } from '../../core/text/insight-text';
import { engine } from '../connection';
import type { OpenLog } from './open-log';
import type { Answer } from './use-answer';
import { useOpenLog } from './use-log';

/** A log that keeps growing is searched again no more often than this. */
const PAUSE_MILLIS = 20_000;

interface Found extends Answer<Incident[]> {
  /** Where there are none: the summary of the entries with a time, which tells whether there could have been any. */
  timed?: Summary;
}

const answers = new WeakMap<OpenLog, StoreApi<Found>>();
const watched = new WeakSet<OpenLog>();

function answerOf(log: OpenLog): StoreApi<Found> {
  const answer = answers.get(log) ?? createStore<Found>(() => ({}));
  answers.set(log, answer);
  return answer;
}

async function search({ id, state }: OpenLog): Promise<Found> {
  const channel = 'incidents';
  const value = await engine.incidents(id, { zone: state.zone, channel });
  return value.length > 0
    ? { value }
    : { value, timed: await engine.summary(id, { filter: HAS_TIME, channel }) };
}

async function watch(log: OpenLog): Promise<void> {
  for (let seen = -1; !log.closed; await new Promise((done) => setTimeout(done, PAUSE_MILLIS))) {
    await log.until(({ status }) => status !== null && status.phase !== 'reading' && status.rows !== seen);
    if (log.state.status?.unable.insight) return;
    await log.pacer.idle();
    seen = log.state.status?.rows ?? 0;
    await search(log).then(
      (found) => answerOf(log).setState(found, true),
      (error) => isCancelled(error) || answerOf(log).setState({ failure: toFailure(error) }, true),
    );
  }
}

/** The incidents of the whole log, whatever the filter. The search starts once the log is read and drawn. */
export function useIncidents(): Found {
  const log = useOpenLog();
  useEffect(() => {
    if (!watched.has(log)) void watch(log);
    watched.add(log);
  }, [log]);
  return useStore(answerOf(log));
}
