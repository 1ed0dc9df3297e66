import { isError, LEVELS } from '../../core/fields/levels';
import { Entry } from '../../formats/entry';
import type { PackedValues } from '../../store/dictionary';
import { bitOf, HAS_BITS } from '../../store/field-bits';
import { copyBytes } from '../../store/copy-bytes';
import { MAX_COLUMNS } from '../../store/limits';
import {
  ALL_COLUMNS,
  COLUMN_TYPES,
  columnBytes,
  DICTIONARY_FIELDS,
  isKept,
  viewColumns,
} from '../../store/shard';
import type { Columns, DictionaryField, ShardRows } from '../../store/shard';
import { ShardDictionary } from '../columns/shard-dictionary';
import * as L from '../kernel/assembly/layout';
import type { Kernel } from '../kernel/kernel';
import type { Shape } from '../kernel/template-host';

const NUMBERED_VALUES = 2 ** 19;
const NUMBERED_BYTES = 24 * 2 ** 20;

export type Dictionaries = Record<DictionaryField, ShardDictionary>;

/** Made once in each worker. */
export function createDictionaries(kernel: Kernel): Dictionaries {
  const size = kernel.call.dictionarySize(NUMBERED_VALUES, NUMBERED_BYTES);
  const create = (): ShardDictionary =>
    new ShardDictionary(kernel, kernel.reserve(size), NUMBERED_VALUES, NUMBERED_BYTES);
  return { path: create(), client: create(), method: create() };
}

const NO_ENTRY = new Entry();

export interface ShardNames {
  /** The log's own columns that these rows have, in the order they came. */
  columns: string[];
  /** Those columns and fields that no row gave outright: see `Entry.found`. */
  found: string[];
}

type Summary = Pick<ShardRows, 'errors' | 'longest' | 'hasFractions' | 'lastOffset'>;

export interface WrittenRows {
  rows: Pick<ShardRows, 'rows' | 'buffer' | 'has' | 'repaired' | 'unparsed' | 'from' | 'to' | 'allTimed'> &
    Summary;
  values: Record<DictionaryField, PackedValues>;
  names: ShardNames;
}

/** Fills a shard's columns, which lie in the kernel's memory so that the kernel and the plain reader take turns. */
export class RowWriter {
  count = 0;
  readonly columns: Columns;
  /** Where the kernel notes each row's shape, in eight bytes. */
  readonly origins: number;
  private readonly extras = new Set<string>();
  private readonly unseen = [...HAS_BITS.keys()] as (keyof Entry)[];
  private readonly found = new Set<string>();
  private readonly direct = new Set<string>();
  private has = 0;
  private repaired = 0;
  private unparsed = 0;

  constructor(
    private readonly kernel: Kernel,
    text: number,
    capacity: number,
    private readonly dictionaries: Dictionaries,
  ) {
    const at = kernel.allocate(columnBytes(capacity, ALL_COLUMNS));
    this.origins = kernel.allocate(capacity * 8);
    const { path, client, method } = dictionaries;
    for (const field of DICTIONARY_FIELDS) dictionaries[field].beginShard();
    this.columns = viewColumns(kernel.memory.buffer, at, capacity, ALL_COLUMNS);
    kernel.call.beginIndex(text, at, this.origins, capacity, path.address, client.address, method.address);
  }

  /** A null entry is an unparsed row. */
  add(parsed: Entry | null, offset: number, length: number, line: number): void {
    const { columns, dictionaries } = this;
    const entry = parsed ?? NO_ENTRY;
    const row = this.count++;
    this.kernel.memory.writeUInt32LE(0, this.origins + row * 8);
    columns.time[row] = entry.time ?? NaN;
    columns.duration[row] = entry.duration ?? NaN;
    columns.bytes[row] = entry.bytes ?? NaN;
    columns.path[row] = dictionaries.path.idOf(entry.path, row);
    columns.client[row] = dictionaries.client.idOf(entry.client, row);
    columns.method[row] = dictionaries.method.idOf(entry.method, row);
    columns.offset[row] = offset;
    columns.length[row] = Math.min(length, 2 ** 32 - 1);
    columns.line[row] = line;
    columns.status[row] = entry.status === null ? 0 : entry.status + 1;
    columns.level[row] = entry.level === null ? 0 : LEVELS.indexOf(entry.level) + 1;
    const state = parsed ? (entry.repaired ? L.FLAG_REPAIRED : 0) : L.FLAG_UNPARSED;
    columns.flags[row] = state | ((entry.error ?? isError(entry.status, entry.level)) ? L.FLAG_ERROR : 0);

    if (!parsed) this.unparsed++;
    if (entry.repaired) this.repaired++;
    if (parsed) this.noteFields(entry);
    else this.has |= bitOf('message');
    if (entry.extra.size > 0)
      for (const name of entry.extra.keys()) this.noteColumn(name, entry.found?.includes(name));
  }

  private noteFields(entry: Entry): void {
    const { unseen } = this;
    for (let at = unseen.length - 1; at >= 0; at--) {
      const field = unseen[at];
      if (entry[field] === null) continue;
      this.has |= bitOf(field);
      if (!entry.found?.includes(field)) this.direct.add(unseen.splice(at, 1)[0]);
    }
    for (const name of entry.found ?? []) if (this.found.size <= MAX_COLUMNS) this.found.add(name);
  }

  /** Takes in `count` rows that the kernel wrote, whose fields have the `HAS_` bits of `seen`. */
  addShape({ found, foundBits, isRepaired }: Shape, count: number, seen: number): void {
    this.has |= seen;
    if (isRepaired) this.repaired += count;
    for (const [field, bit] of HAS_BITS)
      if (seen & bit && !found.includes(field)) (foundBits & bit ? this.found : this.direct).add(field);
    for (const name of found) if (this.found.size <= MAX_COLUMNS) this.found.add(name);
  }

  hasColumn(name: string): boolean {
    return this.extras.has(name) || this.extras.size > MAX_COLUMNS;
  }

  noteColumn(name: string, isFound = false): void {
    if (this.extras.size > MAX_COLUMNS) return;
    this.extras.add(name);
    if (!isFound) this.direct.add(name);
  }

  /** The columns go into `room` if they fit. */
  finish(room?: SharedArrayBuffer): WrittenRows {
    const { count: rows, repaired, unparsed, dictionaries } = this;
    const gaps = rows > 0 && this.columns.line[rows - 1] !== rows - 1 ? L.HAS_LINE_GAPS : 0;
    const has = gaps | this.has;
    const size = columnBytes(rows, has);
    const buffer = room && room.byteLength >= size ? room : new SharedArrayBuffer(size);
    const kept = viewColumns(buffer, 0, rows, has);
    for (const [name, , bit] of COLUMN_TYPES) {
      if (isKept(bit, has)) copyBytes(this.columns[name].subarray(0, rows), kept[name]);
    }
    const [path, client, method] = DICTIONARY_FIELDS.map((field) => dictionaries[field].pack(kept[field]));
    return {
      rows: { rows, buffer, has, repaired, unparsed, ...timeSpan(kept.time), ...summaryOf(kept) },
      values: { path, client, method },
      names: { columns: [...this.extras], found: [...this.found].filter((name) => !this.direct.has(name)) },
    };
  }
}

function timeSpan(times: Float64Array): Pick<ShardRows, 'from' | 'to' | 'allTimed'> {
  let from = Infinity;
  let to = -Infinity;
  let allTimed = true;
  for (let row = 0; row < times.length; row++) {
    const time = times[row];
    if (time >= from && time <= to) continue;
    if (time < from) from = time;
    if (time > to) to = time;
    if (Number.isNaN(time)) allTimed = false;
  }
  return { from, to, allTimed };
}

function summaryOf({ flags, duration, time, offset }: Columns): Summary {
  let errors = 0;
  let longest = -1;
  for (let row = 0; row < flags.length; row++) {
    errors += +((flags[row] & L.FLAG_ERROR) !== 0);
    if (duration[row] > longest) longest = duration[row];
  }
  const hasFractions = time.subarray(0, 20).some((instant) => instant % 1000 > 0);
  return { errors, longest, hasFractions, lastOffset: offset[offset.length - 1] };
}
