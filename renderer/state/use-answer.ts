import { startTransition, useEffect, useState } from 'react';
import type { Engine } from '../../core/api/engine';
import type { Failure } from '../../core/api/errors';
import { engine } from '../connection';
import { panelFailure } from './cluster-jobs';
import { useLog, useOpenLog } from './use-log';

type Method =
  'summary' | 'timeline' | 'histogram' | 'distribution' | 'group' | 'errorMarks' | 'explain' | 'compare';
type QueryOf<M extends Method> = Parameters<Engine[M]>[1];
type ResultOf<M extends Method> = Awaited<ReturnType<Engine[M]>>;

/** Neither is set while the engine is working. */
export interface Answer<T> {
  value?: T;
  failure?: Failure;
  /** More of the log has been read, or the query has changed a little, and a newer answer is on its way. */
  isBehind?: boolean;
}

const WAITING = {};

/**
 * Asks the engine under the log's filter, and again as more is read. An answer is given out only for the
 * filter and query that it belongs to, so a stale one never shows. A change to the `cosmetic` parts of the
 * query, such as the number of buckets, leaves the old answer true, and so in view until the new one comes.
 * A null query asks nothing.
 */
export function useAnswer<M extends Method>(
  channel: string,
  method: M,
  query: QueryOf<M> | null,
  cosmetic: (keyof QueryOf<M>)[] = [],
): Answer<ResultOf<M>> {
  const log = useOpenLog();
  const filter = useLog(({ parsed }) => parsed.filter);
  const revision = useLog((state) => state.revision);
  const [held, hold] = useState<
    Answer<ResultOf<M>> & { subject: string; request: string; revision: number }
  >();

  const whole = query && { filter, ...query, channel };
  const request = whole && JSON.stringify(whole);
  const subject = JSON.stringify({ ...whole, ...Object.fromEntries(cosmetic.map((name) => [name, null])) });

  useEffect(() => {
    if (!request) return;
    let current = true;
    // A slow retry should look busy, not go on showing the last failure.
    hold((old) => (old?.failure && !log.can('cheapQueries') ? undefined : old));
    // As a transition, drawing many panels at once does not hold up scrolling or typing.
    const show = (answer: Answer<ResultOf<M>>): void => {
      if (current) startTransition(() => hold({ ...answer, subject, request, revision }));
    };
    const ask = async (): Promise<unknown> => current && engine[method](log.id, JSON.parse(request));
    log.pacer.afterRows(ask).then(
      (value) => show({ value: value as ResultOf<M> }),
      (error) => {
        const failure = panelFailure(log.state, error);
        if (failure) show({ failure });
      },
    );
    return () => void (current = false);
  }, [log, method, request, subject, revision]);

  useChannel(channel, request !== null);
  if (held?.subject !== subject) return WAITING;
  return held.revision === revision && held.request === request ? held : { ...held, isBehind: true };
}

/** Stops the work on a channel when the panel that asked for it goes, or no longer asks. */
export function useChannel(channel: string, isAsking = true): void {
  const log = useOpenLog();
  useEffect(() => {
    if (isAsking) return () => void (log.closed || engine.cancel(log.id, channel));
  }, [log, channel, isAsking]);
}
