// What every worker thread runs. It does one task at a time, for one log.
import { parentPort, workerData } from 'node:worker_threads';
import { expose, transfer } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter';
import { toOutcome } from '../core/api/errors';
import type { Outcome } from '../core/api/errors';
import { SourceReader } from '../store/files/source';
import { Kernel } from './kernel/kernel';
import { LogData } from './log-data';
import type { LogUpdate } from './log-data';
import type { WorkerSetup } from './setup';
import { tasks } from './tasks';
import type { TaskName } from './tasks';

const { root, kernel, useKernel } = workerData as WorkerSetup;
const data = new LogData(new SourceReader(root), new Kernel(kernel), useKernel);

async function run(update: LogUpdate | null, name: TaskName, args: unknown[]): Promise<Outcome<unknown>> {
  const outcome = await toOutcome(() => {
    if (update) data.apply(update);
    return (tasks[name] as (data: LogData, ...args: unknown[]) => unknown)(data, ...args);
  });
  data.io.release();
  const isBytes = 'value' in outcome && outcome.value instanceof Uint8Array;
  return isBytes ? transfer(outcome, [(outcome.value as Uint8Array).buffer]) : outcome;
}

export type WorkerApi = { run: typeof run };

const serve = (api: object): void => expose(api, nodeEndpoint(parentPort as never));

// An entry point of its own for SQL would have the bundler split this one, which then starts more slowly.
if (workerData.signals) void import('./sql/sql-api').then(({ sqlApi }) => serve(sqlApi(data, workerData)));
else if (parentPort) serve({ run } satisfies WorkerApi);
