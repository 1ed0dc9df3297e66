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

export interface TaskCall {
  name: TaskName;
  args: unknown[];
}

/** Small buffers share a pool, and since Node 21 it is an error to move that. They are copied. */
const isWorthMoving = (value: unknown): value is Uint8Array =>
  value instanceof Uint8Array && value.buffer.byteLength > 2 * Buffer.poolSize;

async function run(update: LogUpdate | null, calls: TaskCall[]): Promise<Outcome<unknown>[]> {
  if (update) data.apply(update);
  const outcomes: Outcome<unknown>[] = [];
  const buffers: ArrayBufferLike[] = [];
  for (const { name, args } of calls) {
    const task = tasks[name] as (data: LogData, ...args: unknown[]) => unknown;
    const outcome = await toOutcome(() => task(data, ...args));
    data.io.release();
    if ('value' in outcome && isWorthMoving(outcome.value)) buffers.push(outcome.value.buffer);
    outcomes.push(outcome);
  }
  return transfer(outcomes, buffers);
}

export type WorkerApi = { run: typeof run };

const serve = (api: object): void => expose(api, nodeEndpoint(parentPort as never));

// An entry point of its own for SQL would have the bundler split this one, which then starts more slowly.
if (workerData.signals) void import('./sql/sql-api').then(({ sqlApi }) => serve(sqlApi(data, workerData)));
else if (parentPort) serve({ run } satisfies WorkerApi);
