import { setTimeout as sleep } from 'node:timers/promises';
import { columnBytes } from '../../store/shard';
import type { LogStore } from '../load/log-store';
import type { Pool } from '../pool/pool';
import { ranges } from '../tasks/in-order';

/** The first view's own queries go first. */
const DELAY_MILLIS = 1500;
const SHARDS_AT_ONCE = 16;

/** Brings what came from the index into memory, as far as that has room, and unpacks the archives that wait. */
export async function warmUp({ pool, store }: { pool: Pool; store: LogStore }): Promise<void> {
  if (store.totals.resumedRows === 0) return;
  await sleep(DELAY_MILLIS, undefined, { ref: false });
  const paged = store.shards.flatMap(({ buffer }, index) => (buffer ? [] : index));
  for (const [from, to] of ranges(0, paged.length, SHARDS_AT_ONCE)) {
    const indexes = paged.slice(from, to).filter((index) => !store.shards[index].buffer);
    const shards = indexes.map((index) => store.shards[index]);
    if (!store.memory.fits(shards.reduce((sum, { rows, has }) => sum + columnBytes(rows, has), 0))) break;
    const buffers = await pool.run('loadShards', [shards]);
    indexes.forEach((index, at) => store.hold(index, shards[at], buffers[at]));
  }
  await store.texts.all();
}
