import type { ExportRequest, ExportResult } from '../../core/api/queries';
import type { ExportLayout } from '../../workers/rows/export-rows';
import type { OpenLog } from '../open-log';
import { groupLog } from '../query/queries';
import { fieldNamed } from '../query/query-rules';
import { idsAt } from '../query/results';
import type { Work } from '../tasks/growing-cache';
import { inOrder, ranges } from '../tasks/in-order';
import { groupContent, writeContent } from './content';
import type { Content } from './content';
import { writeTo } from './destination';
import { growsPast, laterRows, writeAsItComes } from './export-follow';

const CHUNK_BYTES = 2 ** 20;
/** Memory counts only where it is written to, so this can be ample. */
const ROOM_BYTES = 8 * CHUNK_BYTES;
const CHUNK_ROWS = 65_536;

async function rowContent(log: OpenLog, request: ExportRequest, work: Work): Promise<Content> {
  const { pool, store } = log;
  // The columns of a log that is still empty are not known.
  if (request.follow) await growsPast(log, 0, work);
  const headings = request.columns ?? store.fields;
  const layoutOf = (names: string[]): ExportLayout => ({
    as: request.as,
    headings: names,
    fields: names.map((name) => fieldNamed(store, name)),
  });
  const layout = layoutOf(headings);
  const results = await log.results.order(request, work);
  const rows = results.selection.count;
  const step = Math.min(CHUNK_ROWS, Math.ceil((CHUNK_BYTES * store.totals.rows) / store.totals.textBytes));
  const ahead = pool.size * 2;
  // One for each chunk under way, and one for the chunk that is being written.
  const rooms: Uint8Array[] = [];
  let turns = 0;
  async function render(ids: Uint32Array, as: ExportLayout): Promise<Uint8Array> {
    const room = (rooms[turns++ % (ahead + 1)] ??= new Uint8Array(new SharedArrayBuffer(ROOM_BYTES)));
    const part = await pool.run('export', [ids, as, room], work);
    return typeof part === 'number' ? room.subarray(0, part) : part;
  }
  async function* chunks(): AsyncGenerator<Uint8Array> {
    let done = 0;
    const parts = inOrder(ranges(0, rows, step), ahead, ([from, to]) =>
      render(idsAt(results, from, to), layout),
    );
    for await (const chunk of parts) {
      yield chunk;
      work.report(Math.min(1, (done += step) / rows));
    }
    if (!request.follow) return;
    for await (const ids of laterRows(log, request, results, work)) {
      // JSON lines have no heading, so they can take on the columns that appear later.
      const current = request.as === 'jsonl' && !request.columns ? layoutOf(store.fields) : layout;
      if (ids.length > 0) yield await render(ids, current);
      content.rows += ids.length;
    }
  }
  const content = { headings, rows, chunks: chunks() };
  return content;
}

export async function exportLog(log: OpenLog, request: ExportRequest, work: Work): Promise<ExportResult> {
  const content = request.groups
    ? groupContent(request, async function* (query) {
        yield (await groupLog(log, query, work)).groups;
      })
    : await rowContent(log, request, work);
  return writeContent(request, content, work, request.follow ? writeAsItComes : writeTo);
}
