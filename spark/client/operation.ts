import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { status } from '@grpc/grpc-js';
import type { ServiceError } from '@grpc/grpc-js';
import { cancelled } from '../../core/api/errors';
import { unlessCancelled } from '../../engine/tasks/unless-cancelled';
import { isConnectionFailure } from './link';
import type { Link, Responses } from './link';
import { INTERRUPT_TYPE_OPERATION_ID } from './protocol';
import type { ExecuteResponse, Stage } from './protocol';

/** The delay before each attempt to resume a broken stream. */
const RETRY_MILLIS = [50, 300, 1000];
const PLANNING_MILLIS = 5000;
const WIND_DOWN_MILLIS = 1000;

const isRunning = ({ done, num_tasks = 0, num_completed_tasks = 0 }: Stage): boolean =>
  !done && num_completed_tasks < num_tasks;

/**
 * One plan's run on the server. It is reattachable: only then does the server apply backpressure. The
 * server ends such a stream every two minutes, and a new one resumes after the last response, as after a failure.
 */
export class Operation {
  private readonly id = randomUUID();
  private stream: Responses | null = null;
  private unread: AsyncIterator<ExecuteResponse> | null = null;
  private ended: Promise<unknown> | undefined;
  private lastResponse: string | undefined;
  private hasRows = false;
  private isFinished = false;

  constructor(
    private readonly link: Link,
    private readonly plan: object,
  ) {}

  async *responses(signal: AbortSignal): AsyncGenerator<ExecuteResponse> {
    let isSent = false;
    let breaks = 0;
    for (;;) {
      if (signal.aborted) throw cancelled();
      this.stream = isSent ? this.reattach() : this.start();
      isSent = true;
      this.ended = new Promise((done) => this.stream!.once('status', done));
      try {
        const responses = (this.unread = this.stream[Symbol.asyncIterator]());
        for (let next; !(next = await unlessCancelled(responses.next(), signal)).done;) {
          breaks = 0;
          this.lastResponse = next.value.response_id;
          this.hasRows ||= Boolean(next.value.arrow_batch);
          if (next.value.result_complete) {
            this.isFinished = true;
            // Its status follows at once. Read to the end, the call closes without a reset.
            responses.next().catch(() => {});
            return;
          }
          yield next.value;
        }
      } catch (error) {
        if (signal.aborted) throw cancelled();
        const { code, details = '' } = error as Partial<ServiceError>;
        // The connection broke before the plan arrived.
        if (!this.lastResponse && details.includes('OPERATION_NOT_FOUND')) isSent = false;
        else if (!isConnectionFailure(error)) this.isFinished = true;
        if (this.isFinished || breaks === RETRY_MILLIS.length) throw error;
        // The liveness check cancelled this stream after a timeout, so it is not retried.
        if (code === status.CANCELLED && details === 'Cancelled on client') throw error;
        await unlessCancelled(sleep(RETRY_MILLIS[breaks++]), signal);
      }
    }
  }

  /** Interrupts the job if it still runs, and lets the server forget its results. Never fails. */
  async release(): Promise<void> {
    if (!this.stream) return;
    try {
      if (!this.isFinished) {
        await this.untilRunning().catch(() => {});
        await this.link.ask('Interrupt', {
          interrupt_type: INTERRUPT_TYPE_OPERATION_ID,
          operation_id: this.id,
        });
        // Released before it has wound down, an operation leaves an exception in the server's log.
        await Promise.race([this.ended, sleep(WIND_DOWN_MILLIS, null, { ref: false })]);
      }
      await this.link.ask('ReleaseExecute', { operation_id: this.id, release_all: {} });
    } catch {
      // A server that cannot be told ends the job itself, once nobody has listened for some minutes.
    }
    this.stream.cancel();
  }

  private start(): Responses {
    const request_options = [{ reattach_options: { reattachable: true } }];
    return this.link.open('ExecutePlan', { operation_id: this.id, plan: this.plan, request_options });
  }

  private reattach(): Responses {
    return this.link.open('ReattachExecute', { operation_id: this.id, last_response_id: this.lastResponse });
  }

  /**
   * Spark submits a stage from another thread than the one that it interrupts. Interrupted while it plans, a query
   * is reported as cancelled, and its first stage then runs to the end all the same. So this waits to see one run.
   */
  private async untilRunning(): Promise<void> {
    const timeout = AbortSignal.timeout(PLANNING_MILLIS);
    while (!this.hasRows) {
      const { done, value } = await unlessCancelled(this.unread!.next(), timeout);
      if (done || value.arrow_batch || value.execution_progress?.stages.some(isRunning)) return;
    }
  }
}
