import * as L from './layout';

/** A line or entry longer than this is kept as one unparsed row, and only this much of it is shown or searched. */
export const MAX_ROW_BYTES = 8 * 2 ** 20;

/** The indexed fields of a shard's rows, 52 bytes a row at most. All else is read again from the file. */
export interface Columns {
  /** Milliseconds since 1970, or NaN. These three are doubles so that sums and averages are exact. */
  time: Float64Array;
  duration: Float64Array;
  bytes: Float64Array;
  /** Ids in the log's dictionaries; 0 for none. */
  path: Uint32Array;
  client: Uint32Array;
  method: Uint32Array;
  /** Where the row's text begins, from the shard's start, and its length with the last line's end. */
  offset: Uint32Array;
  length: Uint32Array;
  /** Lines before the row, from the shard's first. */
  line: Uint32Array;
  /** The status plus one; 0 for none. */
  status: Uint16Array;
  /** The index in LEVELS plus one; 0 for none. */
  level: Uint8Array;
  /** `FLAG_` bits. */
  flags: Uint8Array;
}

/** In the order they lie in memory, widest first. One with a `HAS_` bit is left out of a shard without that bit. */
export const COLUMN_TYPES = [
  ['time', Float64Array, L.HAS_TIME],
  ['duration', Float64Array, L.HAS_DURATION],
  ['bytes', Float64Array, L.HAS_BYTES],
  ['path', Uint32Array, L.HAS_PATH],
  ['client', Uint32Array, L.HAS_CLIENT],
  ['method', Uint32Array, L.HAS_METHOD],
  ['offset', Uint32Array, 0],
  ['length', Uint32Array, 0],
  ['line', Uint32Array, L.HAS_LINE_GAPS],
  ['status', Uint16Array, L.HAS_STATUS],
  ['level', Uint8Array, L.HAS_LEVEL],
  ['flags', Uint8Array, 0],
] as const;

export const ALL_COLUMNS = -1;
export const DICTIONARY_FIELDS = ['path', 'client', 'method'] as const;
export type DictionaryField = (typeof DICTIONARY_FIELDS)[number];

/** The rows of one stretch of a file, as a worker makes them. */
export interface ShardRows {
  file: number;
  /** The stretch of the file that holds the rows' text. */
  start: number;
  size: number;
  /** A hash of both ends of that stretch, by which a rewritten file is noticed. */
  fingerprint: number;
  rows: number;
  /** The columns, shared by all threads. It may be longer than they are. */
  buffer: SharedArrayBuffer;
  /** The `HAS_` bits of the fields that some row has. */
  has: number;
  repaired: number;
  unparsed: number;
  /** The earliest and latest time; infinite if there is none. */
  from: number;
  to: number;
  /** Whether every row has a time. */
  allTimed: boolean;
  /** With those, the summary by which a query can pass over a shard without its columns. */
  errors: number;
  /** The longest duration; -1 if there is none. */
  longest: number;
  /** Whether its first times are finer than seconds. */
  hasFractions: boolean;
  /** What all its rows give the usual aggregates: see workers/query/digest.ts. A few rows have none. */
  digest: Uint32Array | null;
  /** Where the last row's text begins, from the shard's start. */
  lastOffset: number;
  /** The reader's context from each of these rows on. */
  contexts: { row: number; context: string }[];
  text: 'ascii' | 'utf-8' | 'mixed';
  /** The directives and blank lines above its first row. The `line` column counts from below them. */
  leadingLines: number;
  /** Whether colour codes or NULs stand inside some line. */
  noisy: boolean;
}

/** Where a shard's columns lie in a file, laid out as in memory. */
export interface Page {
  descriptor: number;
  at: number;
  /** The log's id for each id in the file, in the fields where those differ. */
  ids?: Partial<Record<DictionaryField, Int32Array>>;
}

/** A shard's columns are in memory, in a file, or both. */
export interface Placement {
  buffer: SharedArrayBuffer | null;
  page: Page | null;
}

/** A shard in its place in the log. Its rows keep their ids, even if it is amended. */
export interface Shard extends Omit<ShardRows, 'buffer'>, Placement {
  /** The id of its first row, and the lines of the file before that. */
  firstRow: number;
  firstLine: number;
}

/** The lines of the file before those that the shard's parser read, from which its notes count. */
export const linesBefore = ({ firstLine, leadingLines }: Shard): number => firstLine - leadingLines;

export const isKept = (bit: number, has: number): boolean => bit === 0 || (has & bit) !== 0;

export function columnBytes(rows: number, has: number): number {
  return (
    rows *
    COLUMN_TYPES.reduce((sum, [, type, bit]) => sum + (isKept(bit, has) ? type.BYTES_PER_ELEMENT : 0), 0)
  );
}

// What stands in for a column that was left out.
let zeros = new ArrayBuffer(0);
let notNumbers = new ArrayBuffer(0);

let counting = new Uint32Array(0);

/** 0, 1, 2 and so on. It must not be changed. */
export function countTo(length: number): Uint32Array {
  if (counting.length < length) {
    counting = new Uint32Array(length * 2);
    for (let i = 0; i < counting.length; i++) counting[i] = i;
  }
  return counting.subarray(0, length);
}

function emptyBuffer(rows: number, isDouble: boolean): ArrayBuffer {
  if (!isDouble) return zeros.byteLength < rows * 4 ? (zeros = new ArrayBuffer(rows * 8)) : zeros;
  if (notNumbers.byteLength < rows * 8) notNumbers = new Float64Array(rows * 2).fill(NaN).buffer;
  return notNumbers;
}

/** What stands in for a column that a shard left out. */
export function missingColumn<N extends keyof Columns>(name: N, rows: number): Columns[N] {
  const type = COLUMN_TYPES.find(([other]) => other === name)?.[1] ?? Uint8Array;
  return (
    name === 'line' ? countTo(rows) : new type(emptyBuffer(rows, type === Float64Array), 0, rows)
  ) as Columns[N];
}

export function viewColumns(buffer: ArrayBufferLike, at: number, rows: number, has: number): Columns {
  const columns: Record<string, unknown> = {};
  for (const [name, type, bit] of COLUMN_TYPES) {
    columns[name] = isKept(bit, has) ? new type(buffer as ArrayBuffer, at, rows) : missingColumn(name, rows);
    if (isKept(bit, has)) at += rows * type.BYTES_PER_ELEMENT;
  }
  return columns as unknown as Columns;
}

/** The index of the shard that holds a row. */
export function shardIndexOf(shards: readonly Shard[], id: number): number {
  let low = 0;
  for (let high = shards.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (shards[middle].firstRow <= id) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function rowsIn(shards: readonly Shard[], count: number): number {
  return count === 0 ? 0 : shards[count - 1].firstRow + shards[count - 1].rows;
}

/** Clears a shard's bits, and returns how many were set. No worker may be writing them. */
export function unselect(bits: Int32Array, { firstRow, rows }: Shard): number {
  let count = 0;
  for (let id = firstRow; id < firstRow + rows; id++) {
    count += (bits[id >>> 5] >>> id) & 1;
    bits[id >>> 5] &= ~(1 << id);
  }
  return count;
}

export const lastRowStart = ({ start, lastOffset }: Pick<ShardRows, 'start' | 'lastOffset'>): number =>
  start + lastOffset;
