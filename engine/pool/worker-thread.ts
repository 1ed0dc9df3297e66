import type { Worker } from 'node:worker_threads';
import { wrap } from 'comlink';
import type { Remote } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter';
import { fromOutcome, messageOf, SluiceError } from '../../core/api/errors';
import type { Outcome } from '../../core/api/errors';
import type { LogUpdate } from '../../workers/log-data';
import type { WorkerSetup } from '../../workers/setup';
import type { TaskArguments, TaskName, TaskResult } from '../../workers/tasks';
import type { TaskCall, WorkerApi } from '../../workers/serve-tasks';
import { startWorker } from './start-worker';

export class WorkerDied extends SluiceError {
  constructor(cause: string) {
    super('internal', `A worker stopped unexpectedly: ${cause}`);
  }
}

/** One thread, which takes one message of calls at a time. Unlike a bare Comlink call, a call fails if the thread dies. */
export class WorkerThread {
  alive = true;
  private readonly worker: Worker;
  private readonly api: Remote<WorkerApi>;
  private fail: (error: Error) => void = () => {};

  constructor(setup: WorkerSetup) {
    this.worker = startWorker(setup);
    this.api = wrap<WorkerApi>(nodeEndpoint(this.worker as never));
    const died = (cause: string): void => {
      this.alive = false;
      this.fail(new WorkerDied(cause));
    };
    this.worker
      .on('error', (error) => died(messageOf(error)))
      .on('exit', (code) => died(`it ended with code ${code}`));
  }

  async run<N extends TaskName>(name: N, args: TaskArguments<N>): Promise<TaskResult<N>> {
    const [outcome] = await this.runAll(null, [{ name, args }]);
    return fromOutcome(outcome) as TaskResult<N>;
  }

  runAll(update: LogUpdate | null, calls: TaskCall[]): Promise<Outcome<unknown>[]> {
    return new Promise((resolve, reject) => {
      this.fail = reject;
      if (!this.alive) return reject(new WorkerDied('it had ended'));
      this.api.run(update, calls).then(resolve, reject);
    });
  }

  async terminate(): Promise<void> {
    this.alive = false;
    await this.worker.terminate();
  }
}
