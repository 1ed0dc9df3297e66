import { SluiceError } from '../../core/api/errors';
import type { LocateQuery, LocateTarget, OrderedQuery, Row } from '../../core/api/queries';
import type { Bookmark } from '../../core/api/stored-state';
import { writeEquals, writeTimeRange } from '../../core/filter/write';
import { csvCell } from '../../core/text/csv';
import { printable } from '../../core/text/printable';
import { MINUTE } from '../../core/time/zone';
import { engine, shell } from '../connection';
import { withWaitNotice, notify } from '../state/app-state';
import { shownColumns } from '../state/default-fields';
import type { LogState, OpenLog } from '../state/open-log';
import { countOf, formatCount } from '../text/quantities';
import { baseName, formatBlock } from '../text/values';
import { movedOn, navigate } from './navigation';

export const MARK_SLICES = 300;

export function linesQuery({ parsed: { filter }, view: { sort, context } }: LogState): OrderedQuery {
  return filter && !sort && context ? { filter, sort, context } : { filter, sort };
}

/** Where a search for the next or previous line begins. */
export function positionPast({ state: { cursor }, top }: OpenLog, direction: 'next' | 'previous'): number {
  if (direction === 'previous') return (cursor ?? Math.floor(top)) - 1;
  return cursor === null ? Math.floor(top) : cursor + 1;
}

/** Does nothing if the results are no longer those of the query. */
export function moveCursor(log: OpenLog, query: OrderedQuery, position: number): void {
  if (JSON.stringify(query) !== JSON.stringify(linesQuery(log.state))) return;
  const { detour, cursor } = log.state;
  const leavesOrigin = detour?.origin !== undefined && position !== cursor;
  log.set({ cursor: position, anchor: position, detour: leavesOrigin ? movedOn(detour) : detour });
}

const locate = (log: OpenLog, query: LocateQuery): Promise<number | null> =>
  withWaitNotice('Looking for the line…', engine.locate(log.id, { ...query, channel: 'go to' }));

/** Moves the cursor to a row among the results, and tells whether there is one. */
export async function goTo(log: OpenLog, target: LocateTarget): Promise<boolean> {
  navigate(log, { tab: 'lines' });
  const query = linesQuery(log.state);
  const position = await locate(log, { ...query, target });
  if (position === null) return false;
  moveCursor(log, query, position);
  return true;
}

export async function goToError(log: OpenLog, direction: 'next' | 'previous'): Promise<void> {
  const position = positionPast(log, direction) + (direction === 'next' ? -1 : 1);
  if (!(await goTo(log, { error: direction, position }))) {
    notify('done', `There are no errors ${direction === 'next' ? 'below' : 'above'} this line.`);
  }
}

export function showInContext(log: OpenLog, row: Row): void {
  const text = `Line ${formatCount(Number(row.fields.line))} among its neighbours, with no filter`;
  const detour = { text, origin: row.id, marked: log.state.parsed.filter ?? log.state.detour?.marked };
  navigate(log, { filter: '', sort: null, tab: 'lines' }, { row, detour });
}

const CLIENT_MINUTES = 5;

export function showClient(log: OpenLog, row: Row): void {
  const { client, time } = row.fields;
  if (client == null) return;
  let filter = writeEquals('client', client);
  let text = `All that ${printable(String(client))} asked for`;
  if (typeof time === 'number') {
    const minute = Math.floor(time / MINUTE);
    const range = { from: (minute - CLIENT_MINUTES) * MINUTE, to: (minute + CLIENT_MINUTES + 1) * MINUTE };
    filter += ` ${writeTimeRange(range, log.state.zone)}`;
    text += `, ${CLIENT_MINUTES} minutes either side of this line`;
  }
  navigate(log, { filter, sort: null, tab: 'lines' }, { row, detour: { text } });
}

export const marksRow = ({ file, line }: Bookmark, row: Row): boolean =>
  line === row.fields.line && file === row.fields.file;

const startOfText = (row: Row): string => row.raw.slice(0, 200);

export function toggleBookmark(log: OpenLog, row: Row): void {
  const { bookmarks } = log.state;
  const others = bookmarks.filter((bookmark) => !marksRow(bookmark, row));
  const { time, status, method, path, message } = row.fields;
  const added = {
    file: String(row.fields.file),
    line: Number(row.fields.line),
    text: startOfText(row),
    note: '',
    time: typeof time === 'number' ? time : undefined,
    summary: (path == null ? String(message ?? '') : [status, method, path].join(' ').trim()).slice(0, 200),
  };
  log.set({ bookmarks: others.length < bookmarks.length ? others : [...bookmarks, added] });
}

/** Shows the line among the results or, where the filter hides it, in context. */
export async function goToLine(log: OpenLog, line: number, file?: string): Promise<Row> {
  const offset = await locate(log, { target: { line, file } });
  const page = offset === null ? null : await engine.rows(log.id, { offset, limit: 1, channel: 'go to' });
  const row = page?.rows[0];
  if (!row) throw new SluiceError('usage', `${file ? baseName(file) : 'This log'} has no such line.`);
  if (!(await goTo(log, { id: row.id }))) showInContext(log, row);
  return row;
}

export async function goToBookmark(log: OpenLog, { line, file, text }: Bookmark): Promise<void> {
  if (startOfText(await goToLine(log, line, file)) === text) return;
  notify('problem', `${baseName(file)} has changed: line ${formatCount(line)} is not what was bookmarked.`);
}

const MAX_COPIED = 20_000;
const COPY_PAGE = 500;

export async function copyText(text: string, what: string): Promise<void> {
  await shell.copyText(formatBlock(text));
  notify('done', `Copied ${what}.`);
}

/** Copies the selected lines as they stand in the log, or their shown columns for a spreadsheet. */
export async function copySelection(log: OpenLog, as: 'raw' | 'columns'): Promise<void> {
  const { cursor, anchor } = log.state;
  if (cursor === null) return;
  const first = Math.min(cursor, anchor ?? cursor);
  const end = Math.max(cursor, anchor ?? cursor) + 1;
  if (end - first > MAX_COPIED) {
    throw new SluiceError(
      'usage',
      `At most ${formatCount(MAX_COPIED)} lines can be copied. Export them instead.`,
    );
  }
  const query = { ...linesQuery(log.state), channel: 'copy' };
  const columns = shownColumns(log.state);
  const cell = ({ fields }: Row, field: string): string =>
    csvCell(
      field === 'time' && fields.time != null ? new Date(Number(fields.time)).toISOString() : fields[field],
    );
  const lines = as === 'raw' ? [] : [columns.map(csvCell).join('\t')];
  for (let offset = first; offset < end; offset += COPY_PAGE) {
    const page = await engine.rows(log.id, { ...query, offset, limit: Math.min(COPY_PAGE, end - offset) });
    for (const shown of page.rows) {
      const row = shown.cut ? await engine.row(log.id, shown.id) : shown;
      lines.push(as === 'raw' ? row.raw : columns.map((field) => cell(row, field)).join('\t'));
    }
  }
  await copyText(lines.join('\n'), countOf(end - first, 'line'));
}
