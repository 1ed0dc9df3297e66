import { createStore, useStore } from 'zustand';
import type { StoreApi } from 'zustand';
import { isCancelled, messageOf } from '../../../core/api/errors';
import type { SqlMistake, SqlResult } from '../../../core/api/sql';
import type { ChartShape } from '../../../core/sql/ready-queries';
import { engine } from '../../connection';
import type { LogState, OpenLog } from '../../state/open-log';
import { setPreference } from '../../state/stored';
import { useOpenLog } from '../../state/use-log';

export interface Answered {
  result: SqlResult;
  /** The filter and zone that it belongs to. */
  scope: string;
  zone: string;
  /** The log's, when the query was asked. */
  revision: number;
  millis: number;
}

export interface SqlState {
  text: string;
  /** The part of the text that is selected, and so is all that runs. */
  selection: { from: number; to: number } | null;
  running: boolean;
  answered: Answered | null;
  /** `in` is the text that the mistake's place refers to. */
  mistake: (SqlMistake & { in: string | null }) | null;
  wasCancelled: boolean;
  shape: ChartShape | 'table';
  tables: SqlResult['tables'];
}

const CHANNEL = 'sql';
const MAX_REMEMBERED = 50;
const FIRST_TEXT = 'SELECT * FROM logs LIMIT 100';

const stores = new WeakMap<OpenLog, StoreApi<SqlState>>();
let lastRun = 0;
const runs = new WeakMap<OpenLog, number>();

/** It outlives the tab, so that a query goes on, and its result stays, while the user looks at the lines. */
export function sqlStore(log: OpenLog): StoreApi<SqlState> {
  const store =
    stores.get(log) ??
    createStore<SqlState>(() => ({
      text: FIRST_TEXT,
      selection: null,
      running: false,
      answered: null,
      mistake: null,
      wasCancelled: false,
      shape: 'table',
      tables: {},
    }));
  stores.set(log, store);
  return store;
}

export const useSql = <T>(select: (state: SqlState) => T): T => useStore(sqlStore(useOpenLog()), select);

export const scopeOf = ({ parsed, zone }: LogState): string => JSON.stringify([parsed.filter, zone]);

/** `start` is where the text stands in the editor, if it does. */
async function run(log: OpenLog, text: string, start: number | null): Promise<void> {
  const { setState, getState } = sqlStore(log);
  const { parsed, zone, status } = log.state;
  const asked = { scope: scopeOf(log.state), zone, revision: status?.revision ?? 0 };
  const whole = start === null ? null : getState().text;
  const number = ++lastRun;
  const began = performance.now();
  runs.set(log, number);
  setState({ running: true, answered: null, mistake: null, wasCancelled: false });
  const change = await engine.sql(log.id, { text, filter: parsed.filter, zone, channel: CHANNEL }).then(
    (answer): Partial<SqlState> => {
      if ('result' in answer)
        return {
          answered: { ...asked, ...answer, millis: performance.now() - began },
          tables: answer.result.tables,
        };
      const { message, from, to } = answer.mistake;
      return { mistake: { message, from: from + (start ?? 0), to: to + (start ?? 0), in: whole } };
    },
    (error): Partial<SqlState> =>
      isCancelled(error)
        ? { wasCancelled: true }
        : { mistake: { message: messageOf(error), from: 0, to: 0, in: null } },
  );
  if (runs.get(log) === number) setState({ ...change, running: false });
}

export function runTyped(log: OpenLog): void {
  const { text: whole, selection } = sqlStore(log).getState();
  const text = whole.slice(selection?.from, selection?.to);
  const entry = text.trim();
  if (entry)
    setPreference('queryHistory', (old = []) =>
      [entry, ...old.filter((other) => other !== entry)].slice(0, MAX_REMEMBERED),
    );
  void run(log, text, selection?.from ?? 0);
}

/** Brings the result up to date. Only a read-only statement is run again automatically. */
export function runAgain(log: OpenLog): void {
  const text = sqlStore(log).getState().answered?.result.repeatable;
  if (text) void run(log, text, null);
}

export function loadQuery(log: OpenLog, text: string, shape: SqlState['shape'] = 'table'): void {
  sqlStore(log).setState({ text, shape, selection: null });
}

export const cancelQuery = (log: OpenLog): Promise<void> => engine.cancel(log.id, CHANNEL);
