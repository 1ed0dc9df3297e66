import { open } from 'node:fs/promises';
import type { ExportRequest } from '../../core/api/queries';
import type { Write } from '../../store/files/atomic-file';
import { cannotWrite } from '../../store/files/system-errors';
import { rowsIn } from '../../store/shard';
import type { Selection } from '../../workers/query/selection';
import type { OpenLog } from '../open-log';
import type { Work } from '../tasks/growing-cache';
import { ranges } from '../tasks/in-order';
import { unlessCancelled } from '../tasks/unless-cancelled';
import { writeTo } from './destination';

const CHUNK_ROWS = 8192;

/** A followed export has no end, so it is written in place. */
export async function writeAsItComes(path: string, fill: (write: Write) => Promise<void>): Promise<void> {
  if (path === '-') return writeTo(path, fill);
  try {
    const file = await open(path, 'w');
    await fill((data) => file.writeFile(data)).finally(() => file.close());
  } catch (error) {
    throw cannotWrite(path, error);
  }
}

/** Waits until the log has more than so many rows. False if no more will come. */
export async function growsPast(log: OpenLog, rows: number, { signal }: Work): Promise<boolean> {
  for (let status = await log.status(); status.rows <= rows;) {
    if (!status.following) return false;
    const { version } = status;
    status = await unlessCancelled(log.status(version), signal);
  }
  return true;
}

function selectedIds({ bits }: Selection, from: number, to: number): Uint32Array {
  const ids = new Uint32Array(to - from);
  let count = 0;
  for (let id = from; id < to; id++) if (!bits || bits[id >>> 5] & (1 << id)) ids[count++] = id;
  return ids.slice(0, count);
}

/** The ids of the matching rows from row `done` on, in the order they arrive. */
export async function* laterRows(
  log: OpenLog,
  { filter }: ExportRequest,
  done: number,
  work: Work,
): AsyncGenerator<Uint32Array> {
  while (await growsPast(log, done, work)) {
    const selection = await log.results.select(filter, work);
    const end = rowsIn(log.store.shards, selection.shards);
    for (const [from, to] of ranges(done, end, CHUNK_ROWS)) yield selectedIds(selection, from, to);
    done = end;
  }
}
