import { totalmem } from 'node:os';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { MessageChannel, Worker } from 'node:worker_threads';
import { wrap } from 'comlink';
import type { Remote } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter';
import { cancelled, fromOutcome, messageOf, toOutcome } from '../../core/api/errors';
import type { Outcome } from '../../core/api/errors';
import { SIGNAL_CANCELLED, SIGNAL_NEWS } from '../../store/sql-signals';
import type { SliceReply, SliceRequest, SqlSetup } from '../../workers/sql/protocol';
import type { SqlApi } from '../../workers/sql/sql-api';
import { NOTHING_TOLD } from '../load/log-store';
import { WorkerDied } from '../pool/worker-thread';
import type { Work } from '../tasks/growing-cache';
import type { SqlSource } from './sql-source';

type Call<T> = (api: Remote<SqlApi>) => Promise<Outcome<T>>;

/** An interruption is lost if it falls between two statements, so it is repeated. */
const INTERRUPT_MILLIS = 25;
/** A few of DuckDB's functions cannot be interrupted. Closing waits no longer than this for them. */
const CLOSE_WAIT_MILLIS = 2000;

/** One pass of the plain reader costs about as much as this many of the kernel. */
const MOST_PASSES = 16;

const defaultMemoryLimit = (): number =>
  Math.min(totalmem(), process.constrainedMemory?.() || Infinity, 64e9) / 4;

/** A thread with a DuckDB that sees one log. It gets the index as shared memory, and other columns from the pool. */
export class SqlThread {
  alive = true;
  private readonly worker: Worker;
  private readonly api: Remote<SqlApi>;
  private readonly channel = new MessageChannel();
  private readonly signals = new Int32Array(new SharedArrayBuffer(8));
  private readonly told = { ...NOTHING_TOLD };
  private readonly waiting = new Set<(error: Error) => void>();
  private queue: Promise<unknown> = Promise.resolve();
  private current: { job: number; work: Work } | null = null;
  private jobs = 0;

  constructor(
    private readonly log: SqlSource,
    { memoryLimit = defaultMemoryLimit(), outputFolder }: Partial<SqlSetup>,
  ) {
    const { setup, size: workers } = log.pool;
    const { port1, port2: port } = this.channel;
    const workerData: SqlSetup = {
      ...setup,
      workers,
      memoryLimit,
      outputFolder,
      port,
      signals: this.signals,
    };
    this.worker = new Worker(join(setup.root, 'main', 'worker.js'), { workerData, transferList: [port] });
    this.api = wrap<SqlApi>(nodeEndpoint(this.worker as never));
    port1.on('message', (request: SliceRequest) => this.supply(request));
    const died = (error: Error): void => {
      this.alive = false;
      port1.close();
      for (const fail of this.waiting) fail(error);
    };
    this.worker
      .on('error', (error) => died(new WorkerDied(messageOf(error))))
      .on('exit', () => died(cancelled()));
  }

  /** Unlike a bare Comlink call, this fails if the thread dies. */
  call<T>(call: Call<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (!this.alive) return reject(cancelled());
      this.waiting.add(reject);
      call(this.api)
        .then((outcome) => resolve(fromOutcome(outcome)))
        .catch(reject)
        .finally(() => this.waiting.delete(reject));
    });
  }

  /** Runs after the jobs before it, on all that has been read by then. Cancelling it does not wait for DuckDB. */
  job<T>(work: Work, call: Call<T>): Promise<T> {
    const result = this.queue.then(() => this.execute(work, call));
    this.queue = result.catch(() => {});
    return new Promise((resolve, reject) => {
      const onAbort = (): void => reject(cancelled());
      work.signal.addEventListener('abort', onAbort);
      result.then(resolve, reject).finally(() => work.signal.removeEventListener('abort', onAbort));
    });
  }

  /** Any job must have been cancelled. */
  async close(): Promise<void> {
    const closed = this.queue.then(() => this.call((api) => api.close())).catch(() => {});
    const ended = closed.then(() => this.worker.terminate());
    await Promise.race([ended, pause(CLOSE_WAIT_MILLIS, null, { ref: false })]);
  }

  private async execute<T>(work: Work, call: Call<T>): Promise<T> {
    work.signal.throwIfAborted();
    const job = ++this.jobs;
    let timer: NodeJS.Timeout | undefined;
    const onAbort = (): void => {
      Atomics.store(this.signals, SIGNAL_CANCELLED, job);
      this.wake();
      void this.api.interrupt();
      timer = setInterval(() => void this.api.interrupt(), INTERRUPT_MILLIS);
    };
    this.current = { job, work };
    work.signal.addEventListener('abort', onAbort);
    try {
      await this.log.store.texts.all();
      await this.call((api) => api.begin(job, this.log.store.tell(this.told, true)));
      return await this.call(call);
    } finally {
      this.current = null;
      work.signal.removeEventListener('abort', onAbort);
      clearInterval(timer);
    }
  }

  private supply({ job, fields, shard }: SliceRequest): void {
    if (this.current?.job !== job) return;
    const { work } = this.current;
    const { pool, store } = this.log;
    const together = fields.length > MOST_PASSES ? pool.run('readColumns', [fields, shard], work) : null;
    fields.forEach(async (field, at) => {
      const outcome = await toOutcome(async () => {
        if (together) return (await together)[at];
        const ids = new Uint32Array(new SharedArrayBuffer(store.shards[shard].rows * 4));
        return { ids, values: await pool.run('buildColumn', [field, shard, ids], work) };
      });
      const moved = 'value' in outcome ? [outcome.value.values.words.buffer as ArrayBuffer] : [];
      this.channel.port1.postMessage({ job, field, shard, outcome } satisfies SliceReply, moved);
      this.wake();
      work.report((shard + 1) / store.shards.length);
    });
  }

  private wake(): void {
    Atomics.add(this.signals, SIGNAL_NEWS, 1);
    Atomics.notify(this.signals, SIGNAL_NEWS);
  }
}
