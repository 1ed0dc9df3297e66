// Reads the columns of shards that are not in memory, each when it is first asked for.
import { SluiceError } from '../core/api/errors';
import { checksumOf } from '../store/checksum';
import { translate } from '../store/dictionary-builder';
import { readFully } from '../store/files/positioned';
import {
  COLUMN_TYPES,
  columnBytes,
  DICTIONARY_FIELDS,
  isKept,
  missingColumn,
  viewColumns,
} from '../store/shard';
import type { Columns, DictionaryField, Page, Shard } from '../store/shard';

type Name = keyof Columns;

/** So much of the columns that were last read is kept, for work that goes to and fro between shards. */
const MOST_KEPT = 16 * 2 ** 20;

let kept = new Map<Shard, Partial<Columns>>();
let keptBytes = 0;
/** The shard in whose turn it is, and the buffers that each such shard is lent. */
let turn: { shard: Shard; columns: Partial<Columns> } | null = null;
const rooms: Partial<Record<Name, ArrayBuffer>> = {};

/**
 * For a pass that is done with each shard before it goes on. Its columns are then read into the buffers of the last,
 * and those that were handed out for that one must no longer be used.
 */
export function beginTurn(shard: Shard): void {
  if (turn?.shard !== shard) turn = { shard, columns: {} };
}

function readPage({ descriptor, at }: Page, into: ArrayBufferView, offset: number): void {
  if (!readFully(descriptor, into, at + offset))
    throw new SluiceError(
      'input',
      "The log's index on disk was cut short while it was open. Open the log again.",
    );
}

function roomFor(shard: Shard, name: Name, bytes: number): ArrayBuffer {
  if (turn?.shard !== shard) {
    keptBytes += bytes;
    return Buffer.allocUnsafeSlow(bytes).buffer;
  }
  if ((rooms[name]?.byteLength ?? -1) < bytes) rooms[name] = new ArrayBuffer(bytes * 2);
  return rooms[name] as ArrayBuffer;
}

function readColumn(shard: Shard, wanted: Name): Columns[Name] {
  const page = shard.page as Page;
  let offset = 0;
  for (const [name, type, bit] of COLUMN_TYPES) {
    if (!isKept(bit, shard.has)) continue;
    const bytes = shard.rows * type.BYTES_PER_ELEMENT;
    if (name === wanted) {
      const column = new type(roomFor(shard, name, bytes), 0, shard.rows);
      readPage(page, column, offset);
      const ids = page.ids?.[name as DictionaryField];
      if (ids) translate(column as Uint32Array, ids);
      return column;
    }
    offset += bytes;
  }
  return missingColumn(wanted, shard.rows);
}

function readSoFar(shard: Shard): Partial<Columns> {
  if (turn?.shard === shard) return turn.columns;
  if (keptBytes > MOST_KEPT) [kept, keptBytes] = [new Map(), 0];
  if (!kept.has(shard)) kept.set(shard, {});
  return kept.get(shard) as Partial<Columns>;
}

class PagedColumns {
  constructor(readonly shard: Shard) {}
}
for (const [name] of COLUMN_TYPES) {
  Object.defineProperty(PagedColumns.prototype, name, {
    get(this: PagedColumns) {
      return ((readSoFar(this.shard) as Record<Name, unknown>)[name] ??= readColumn(this.shard, name));
    },
  });
}

export function readIds(descriptor: number, firstRow: number, rows: number): Uint32Array {
  const ids = new Uint32Array(Buffer.allocUnsafeSlow(rows * 4).buffer, 0, rows);
  readPage({ descriptor, at: firstRow * 4 }, ids, 0);
  return ids;
}

export const columnsOf = (shard: Shard): Columns =>
  shard.buffer
    ? viewColumns(shard.buffer, 0, shard.rows, shard.has)
    : (new PagedColumns(shard) as unknown as Columns);

/** The columns of some shards, for the main thread to hold in memory. */
export function loadShards(shards: Shard[]): SharedArrayBuffer[] {
  return shards.map(({ rows, has, page }) => {
    const buffer = new SharedArrayBuffer(columnBytes(rows, has));
    readPage(page as Page, new Uint8Array(buffer), 0);
    const columns = viewColumns(buffer, 0, rows, has);
    for (const field of DICTIONARY_FIELDS) {
      const ids = page?.ids?.[field];
      if (ids && columns[field].buffer === buffer) translate(columns[field], ids);
    }
    return buffer;
  });
}

export interface StoredBytes extends Page {
  size: number;
  checksum: number;
}

export function areIntact(stored: StoredBytes[]): boolean {
  const room = new Uint8Array(Math.max(0, ...stored.map(({ size }) => size)));
  return stored.every(({ descriptor, at, size, checksum }) => {
    const bytes = room.subarray(0, size);
    return readFully(descriptor, bytes, at) && checksumOf(bytes) === checksum;
  });
}
