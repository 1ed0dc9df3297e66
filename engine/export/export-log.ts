import type { ExportRequest, ExportResult } from '../../core/api/queries';
import { STANDARD_FIELDS } from '../../core/fields/fields';
import { emptyLineBytes, isSparse } from '../../core/text/export-lines';
import type { ExportLayout } from '../../workers/rows/export-layout';
import type { LogStore } from '../load/log-store';
import type { OpenLog } from '../open-log';
import { groupLog } from '../query/queries';
import { fieldNamed } from '../query/query-rules';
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

const rowBytesOf = ({ totals }: LogStore): number => totals.textBytes / totals.rows;

const isMixed = ({ files }: LogStore): boolean =>
  files.some(
    ({ format }) =>
      format.name !== files[0].format.name || format.durationUnit !== files[0].format.durationUnit,
  );

function layoutOf(store: LogStore, { as, columns }: ExportRequest): ExportLayout {
  if (columns) return { as, headings: columns, fields: columns.map((name) => fieldNamed(store, name)) };
  const { fields } = store;
  const sparse = store.names.hasTooMany || isSparse(fields, rowBytesOf(store));
  if (as !== 'jsonl' || !sparse) return { as, headings: fields, fields, isSparse: sparse };
  const standard = fields.filter((name) => STANDARD_FIELDS.has(name));
  return { as, headings: standard, fields: standard, isSparse: true };
}

/** A row of many columns can be far longer than its text. */
function chunkRows(store: LogStore, { as, headings }: ExportLayout): number {
  const fixed = as === 'csv' || as === 'jsonl' ? emptyLineBytes(as, headings) : 0;
  return Math.min(CHUNK_ROWS, Math.ceil(CHUNK_BYTES / Math.max(rowBytesOf(store), fixed)));
}

async function rowContent(log: OpenLog, request: ExportRequest, work: Work): Promise<Content> {
  const { pool, store } = log;
  // The columns of a log that is still empty are not known.
  if (request.follow) await growsPast(log, 0, work);
  const layout = layoutOf(store, request);
  const results = await log.results.order(request, work);
  const rows = results.selection.count;
  const step = chunkRows(store, layout);
  const ahead = pool.size * 2;
  // One for each chunk under way, and one for the chunk that is being written.
  const rooms: Uint8Array[] = [];
  let turns = 0;
  let after: number | null = null;
  async function render(ids: Uint32Array, as: ExportLayout): Promise<Uint8Array> {
    const place = request.as === 'log' ? { after, isMixed: isMixed(store) } : undefined;
    after = ids[ids.length - 1];
    const room = (rooms[turns++ % (ahead + 1)] ??= new Uint8Array(new SharedArrayBuffer(ROOM_BYTES)));
    const part = await pool.run('export', [ids, { ...as, place }, room], work);
    return typeof part === 'number' ? room.subarray(0, part) : part;
  }
  async function* chunks(): AsyncGenerator<Uint8Array> {
    let done = 0;
    let ids = Promise.resolve<Uint32Array>(new Uint32Array(0));
    const parts = inOrder(ranges(0, rows, step), ahead, ([from, to]) => {
      ids = ids.then(() => results.idsAt(from, to, work));
      return ids.then((found) => render(found, layout));
    });
    for await (const chunk of parts) {
      yield chunk;
      work.report(Math.min(1, (done += step) / rows));
    }
    if (!request.follow) return;
    for await (const ids of laterRows(log, request, results, work)) {
      // JSON lines have no heading, so they can take on the columns that appear later.
      const current = request.as === 'jsonl' ? layoutOf(store, request) : layout;
      for (const [from, to] of ranges(0, ids.length, chunkRows(store, current)))
        yield await render(ids.slice(from, to), current);
      content.rows += ids.length;
    }
  }
  const content = { headings: layout.headings, rows, chunks: chunks() };
  return content;
}

export async function exportLog(log: OpenLog, request: ExportRequest, work: Work): Promise<ExportResult> {
  if (request.patterns) {
    const { patternContent } = await import('./pattern-content');
    return writeContent(request, await patternContent(log, request, work), work);
  }
  const content = request.groups
    ? groupContent(request, async function* (query) {
        yield (await groupLog(log, query, work)).groups;
      })
    : await rowContent(log, request, work);
  return writeContent(request, content, work, request.follow ? writeAsItComes : writeTo);
}
