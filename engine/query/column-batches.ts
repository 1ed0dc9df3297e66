import { cancelled } from '../../core/api/errors';
import type { PackedValues } from '../../store/dictionary';
import type { Pool } from '../pool/pool';

interface Request {
  field: string;
  shard: number;
  ids: Uint32Array;
  signal: AbortSignal;
  resolve(values: PackedValues): void;
  reject(error: unknown): void;
}

/**
 * Has the columns that are wanted of one shard built in one task, so that a row which needs the plain reader is parsed
 * once for all of them. Requests wait here and not in the pool, where they could not be joined.
 */
export class ColumnBatches {
  private waiting: Request[] = [];
  private running = 0;

  constructor(private readonly pool: Pool) {}

  build(field: string, shard: number, ids: Uint32Array, signal: AbortSignal): Promise<PackedValues> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ field, shard, ids, signal, resolve, reject });
      this.dispatch();
    });
  }

  private dispatch(): void {
    for (const request of this.waiting) if (request.signal.aborted) request.reject(cancelled());
    this.waiting = this.waiting.filter(({ signal }) => !signal.aborted);
    while (this.waiting.length > 0 && this.running < this.pool.size) {
      // The earliest shard goes first, so that a column which began later catches up and then shares the work.
      const shard = Math.min(...this.waiting.map((request) => request.shard));
      const batch = this.waiting.filter((request) => request.shard === shard);
      this.waiting = this.waiting.filter((request) => request.shard !== shard);
      void this.run(shard, batch);
    }
  }

  private async run(shard: number, batch: Request[]): Promise<void> {
    this.running++;
    const task = new AbortController();
    const onAbort = (): void => {
      if (batch.every(({ signal }) => signal.aborted)) task.abort(cancelled());
    };
    for (const { signal } of batch) signal.addEventListener('abort', onAbort);
    const columns = batch.map(({ field, ids }) => ({ field, ids }));
    try {
      const values = await this.pool.run('buildColumns', [shard, columns], { signal: task.signal });
      batch.forEach((request, at) => request.resolve(values[at]));
    } catch (error) {
      for (const request of batch) request.reject(error);
    }
    for (const { signal } of batch) signal.removeEventListener('abort', onAbort);
    this.running--;
    this.dispatch();
  }
}
