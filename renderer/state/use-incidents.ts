import { useEffect } from 'react';
import { createStore, useStore } from 'zustand';
import type { StoreApi } from 'zustand';
import { isCancelled, toFailure } from '../../core/api/errors';
import type { Incident } from '../../core/api/insight';
import { engine } from '../connection';
import type { OpenLog } from './open-log';
import type { Answer } from './use-answer';
import { useOpenLog } from './use-log';

/** A log that keeps growing is searched again no more often than this. */
const PAUSE_MILLIS = 20_000;

const answers = new WeakMap<OpenLog, StoreApi<Answer<Incident[]>>>();
const watched = new WeakSet<OpenLog>();

function answerOf(log: OpenLog): StoreApi<Answer<Incident[]>> {
  const answer = answers.get(log) ?? createStore<Answer<Incident[]>>(() => ({}));
  answers.set(log, answer);
  return answer;
}

async function watch(log: OpenLog): Promise<void> {
  for (let seen = -1; !log.closed; await new Promise((done) => setTimeout(done, PAUSE_MILLIS))) {
    await log.until(({ status }) => status !== null && status.phase !== 'reading' && status.rows !== seen);
    if (log.state.status?.unable.insight) return;
    await log.pacer.idle();
    seen = log.state.status?.rows ?? 0;
    await engine.incidents(log.id, { zone: log.state.zone, channel: 'incidents' }).then(
      (value) => answerOf(log).setState({ value }, true),
      (error) => isCancelled(error) || answerOf(log).setState({ failure: toFailure(error) }, true),
    );
  }
}

/** The incidents of the whole log, whatever the filter. The search starts once the log is read and drawn. */
export function useIncidents(): Answer<Incident[]> {
  const log = useOpenLog();
  useEffect(() => {
    if (!watched.has(log)) void watch(log);
    watched.add(log);
  }, [log]);
  return useStore(answerOf(log));
}
