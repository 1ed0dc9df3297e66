// What a log's SQL thread does. DuckDB lives here, so that no query can hold up the main thread.
import { releaseProxy } from 'comlink';
import type { Remote } from 'comlink';
import { fromOutcome, toOutcome } from '../../core/api/errors';
import type { Outcome } from '../../core/api/errors';
import type { SqlColumn, SqlPageQuery } from '../../core/api/sql';
import type { LogData, LogUpdate } from '../log-data';
import { loadLibrary, openDatabase } from './duckdb';
import type { Database } from './duckdb';
import { writeParquet } from './parquet';
import type { ParquetPlan } from './parquet';
import type { Scope, SqlSetup } from './protocol';
import { Runner } from './runner';
import { Session } from './session';
import { Slices } from './slices';

interface Parts {
  database: Database;
  runner: Runner;
  session: Session;
}

/** Takes a piece of an export. It is called on the main thread. */
export type TakeText = (text: string, columns: SqlColumn[]) => Promise<Outcome<void>>;

async function start(data: LogData, slices: Slices, setup: SqlSetup): Promise<Parts> {
  const library = loadLibrary();
  const database = await openDatabase(library, setup);
  const runner = new Runner(library, database.connection, data, slices, setup);
  return { database, runner, session: new Session(library, runner, setup) };
}

/** One job runs at a time, and `begin` comes before each. `page` and `interrupt` may come at any time. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- it is the definition of SqlApi
export function sqlApi(data: LogData, setup: SqlSetup) {
  const slices = new Slices(setup);
  const started = start(data, slices, setup);
  // Each call reports the failure.
  started.catch(() => {});

  const using = <T>(work: (parts: Parts) => T | Promise<T>): Promise<Outcome<T>> =>
    toOutcome(async () => work(await started));

  return {
    begin: (job: number, update: LogUpdate | null) =>
      using(({ runner }) => {
        const before = [...data.shards];
        slices.begin(job);
        if (update) data.apply(update);
        // The last entry of a followed log can gain lines, which replaces its shard.
        before.forEach((shard, index) => shard === data.shards[index] || runner.forget(index));
      }),
    ask: (text: string, scope: Scope) => using(({ session }) => session.ask(text, scope)),
    page: (query: SqlPageQuery) => using(({ session }) => session.page(query)),
    write: (result: number, form: 'csv' | 'jsonl', take: TakeText) =>
      using(({ session }) =>
        session.write(result, form, async (...piece) => fromOutcome(await take(...piece))),
      ).finally(() => (take as Remote<TakeText>)[releaseProxy]()),
    parquet: (plan: ParquetPlan, scope: Scope) => using(({ runner }) => writeParquet(runner, plan, scope)),
    copyMore: () => using(({ runner }) => runner.copyMore()),
    interrupt: () => using(({ database }) => database.connection.interrupt()),
    close: () => using(({ database, runner }) => runner.finish().then(database.close)),
  };
}

export type SqlApi = ReturnType<typeof sqlApi>;
