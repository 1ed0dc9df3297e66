import { stat } from 'node:fs/promises';
import type { ExportRequest, ExportResult } from '../../core/api/queries';
import { STANDARD_FIELDS } from '../../core/fields/fields';
import type { Value } from '../../core/fields/fields';
import { isSparse, jsonLine, lineWriter } from '../../core/text/export-lines';
import { groupContent, writeContent } from '../../engine/export/content';
import type { Content } from '../../engine/export/content';
import { checkDestination } from '../../engine/export/destination';
import { identityOf } from '../../engine/input/find-files';
import type { FoundFile } from '../../engine/input/find-files';
import { fieldNamed } from '../../engine/query/query-rules';
import type { Work } from '../../engine/tasks/growing-cache';
import { inOrder, ranges } from '../../engine/tasks/in-order';
import type { Batch, Cell } from '../client/session';
import type { CachedLog } from './cached-log';
import { numeral, orderBy } from './expressions';
import { groupsInPieces } from './groups';
import { inPieces } from './listing';
import { orderedRows } from './row-order';
import { fieldReader } from './rows';
import { silently } from './shared-work';
import { rowCount } from './summary';

const PIECE_BYTES = 32 * 2 ** 20;
/** So many rows are turned into text between writes, which let the thread do other work. */
const CHUNK_ROWS = 2000;

/** The cluster may be this machine, or share its disks. */
export async function checkNotALog(path: string, logPaths: string[]): Promise<void> {
  const found: FoundFile[] = [];
  for (const name of logPaths.filter((each) => !/^(?!file:)[a-z][\w+.-]+:\//i.test(each))) {
    const local = name.replace(/^file:\/*(?=\/)/i, '');
    const stats = await stat(local, { bigint: true }).catch(() => null);
    if (stats)
      found.push({ path: local, size: Number(stats.size), modified: 0, identity: identityOf(stats) });
  }
  await checkDestination(path, found);
}

export function textContent<T>(
  headings: string[],
  pieces: AsyncIterable<T[]> | Iterable<T[]>,
  sqlLines: (rows: T[]) => string,
): Content {
  async function* chunks(): AsyncGenerator<string> {
    for await (const rows of pieces) {
      content.rows += rows.length;
      for (const [from, to] of ranges(0, rows.length, CHUNK_ROWS)) yield sqlLines(rows.slice(from, to));
    }
  }
  const content = { headings, rows: 0, chunks: chunks() };
  return content;
}

/** Rows in file order need no sort: they are fetched by stretches of ids, each of which lies in a few cached batches. */
async function* inFileOrder(
  log: CachedLog,
  columns: string,
  rows: string,
  pieceRows: number,
  work: Work,
): AsyncGenerator<Cell[][]> {
  const step = Math.ceil(pieceRows / 4);
  const counted = await log.session.query(
    `SELECT id div ${step} * ${step}, count(*) ${rows} GROUP BY 1`,
    silently(work),
  );
  const pieces: { from: number; to: number; size: number }[] = [];
  for (const [from, size] of (counted.rows as number[][]).sort(([a], [b]) => a - b)) {
    const last = pieces.at(-1);
    if (last && last.size + size <= pieceRows)
      Object.assign(last, { to: from + step, size: last.size + size });
    else pieces.push({ from, to: from + step, size });
  }
  const fetch = ({ from, to }: (typeof pieces)[number]): Promise<Batch> =>
    log.session.query(
      `SELECT ${columns}, id ${rows} AND id >= ${numeral(from)} AND id < ${numeral(to)}`,
      silently(work),
    );
  let done = 0;
  for await (const batch of inOrder(pieces, 1, fetch)) {
    yield batch.rows.sort((a, b) => Number(a.at(-1)) - Number(b.at(-1)));
    work.report(++done / pieces.length);
  }
}

const rowBytesOf = ({ table }: CachedLog): number =>
  table.files.reduce((sum, { size }) => sum + size, 0) / table.rows;

async function* selected(
  log: CachedLog,
  wanted: string[],
  request: ExportRequest,
  work: Work,
): AsyncGenerator<Cell[][]> {
  const { session, table, limits } = log;
  const { rows, order } = await orderedRows(log, request, work);
  const columns = wanted.map((sql, at) => `${sql} AS sluice_${at}`).join(', ') || '1';
  const query = `SELECT ${columns} ${rows} ${orderBy(order)}`;
  const pieceRows = Math.ceil(Math.min(limits.pieceRows, PIECE_BYTES / rowBytesOf(log) || Infinity));
  if (table.rows <= pieceRows || (await rowCount(log, request, silently(work))) <= pieceRows)
    for await (const batch of session.stream(query, work)) yield batch.rows;
  else
    yield* order.length === 1
      ? inFileOrder(log, columns, rows, pieceRows, work)
      : inPieces(session, query, pieceRows, work);
}

async function rowContent(log: CachedLog, request: ExportRequest, work: Work): Promise<Content> {
  const headings = request.columns ?? log.table.fields;
  const fields = headings.map((name) => fieldNamed(log.table, name));
  if (request.as === 'raw')
    return textContent(headings, selected(log, ['raw', 'crlf'], request, work), (rows) =>
      rows.map(([raw, crlf]) => `${raw}${crlf ? '\r\n' : '\n'}`).join(''),
    );
  const { columns, read } = await fieldReader(log, fields);
  const writeSparse = (values: Value[]): string =>
    jsonLine(
      headings
        .map((name, at): [string, Value] => [name, values[at]])
        .filter(([name, value]) => value !== null || STANDARD_FIELDS.has(name)),
    );
  const omitsNulls = request.as === 'jsonl' && !request.columns && isSparse(headings, rowBytesOf(log));
  const write = omitsNulls ? writeSparse : lineWriter(request.as, headings);
  const lineOf = (cells: Cell[]): string =>
    write(
      read(cells).map((value, at) =>
        fields[at] === 'time' && value !== null ? new Date(value as number).toISOString() : value,
      ),
    );
  const pieces = selected(
    log,
    columns.map(({ sql }) => sql),
    request,
    work,
  );
  return textContent(headings, pieces, (rows) => rows.map(lineOf).join(''));
}

export async function exportLog(log: CachedLog, request: ExportRequest, work: Work): Promise<ExportResult> {
  const content = request.groups
    ? groupContent(request, (query) => groupsInPieces(log, query, work))
    : await rowContent(log, request, work);
  return writeContent(request, content, work);
}
