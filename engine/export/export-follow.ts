import { open } from 'node:fs/promises';
import type { ExportRequest } from '../../core/api/queries';
import type { Fill } from '../../store/files/atomic-file';
import { cannotWrite } from '../../store/files/system-errors';
import { isSelected } from '../../store/row-bits';
import { rowsIn } from '../../store/shard';
import type { OpenLog } from '../open-log';
import type { Listing } from '../query/listing';
import type { Work } from '../tasks/growing-cache';
import { ranges } from '../tasks/in-order';
import { unlessCancelled } from '../tasks/unless-cancelled';
import { gzippedInPieces, isGzipName } from './compress';
import { writeTo } from './destination';

const CHUNK_ROWS = 8192;

/** A followed export has no end, so it is written in place. */
export async function writeAsItComes(path: string, fill: Fill): Promise<void> {
  if (path === '-') return writeTo(path, fill);
  try {
    const file = await open(path, 'w');
    const fillFile = isGzipName(path) ? gzippedInPieces(fill) : fill;
    await fillFile((data) => file.writeFile(data)).finally(() => file.close());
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

/** The ids of the rows to write after those of `written`, in the order they arrive. */
export async function* laterRows(
  log: OpenLog,
  { filter, context = 0 }: ExportRequest,
  written: Listing,
  work: Work,
): AsyncGenerator<Uint32Array> {
  let done = rowsIn(log.store.shards, written.selection.shards);
  const lastOf = (bits: Int32Array | null): number => {
    let id = done - 1;
    while (id >= 0 && !isSelected(bits, id)) id--;
    return id;
  };
  // Rows from `next` on have not been written, and those before `end` are near enough to a match.
  let next = context ? lastOf(written.selection.bits) + 1 : done;
  const lastMatch = written.context ? lastOf(written.context.matches) : -1;
  let end = lastMatch < 0 ? 0 : lastMatch + context + 1;
  while (await growsPast(log, done, work)) {
    const { bits, shards } = await log.results.select(filter, work);
    const rows = rowsIn(log.store.shards, shards);
    for (const [from, to] of ranges(done, rows, CHUNK_ROWS)) {
      const ids: number[] = [];
      for (let id = from; id < to; id++) {
        if (isSelected(bits, id)) [next, end] = [Math.max(next, id - context), id + context + 1];
        if (id < end) while (next <= id) ids.push(next++);
      }
      yield Uint32Array.from(ids);
    }
    done = rows;
  }
}
