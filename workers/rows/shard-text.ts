import { cleanLine, parseSafely, resume } from '../../formats/entries';
import type { Entry } from '../../formats/entry';
import { decodeLine } from '../../store/files/decode';
import { fingerprintOf } from '../../store/files/fingerprint';
import { fileChanged } from '../../store/files/source';
import { MAX_ROW_BYTES } from '../../store/shard';
import { FLAG_UNPARSED } from '../kernel/assembly/layout';
import type { Source } from '../../store/files/source';
import type { FileReader, LogData, LogFile, ShardView } from '../log-data';

/** A read costs about as much as copying this many bytes more. */
export const READ_COST = 4096;

// The stretch that was last read ahead. One buffer serves them all, as new ones would pile up between collections.
let room = Buffer.alloc(0);
let loaded: { owner: ShardText; from: number; to: number } | null = null;

/** The index of the context that governs a row. */
export function contextIndexOf({ contexts }: ShardView, row: number): number {
  let low = 0;
  for (let high = contexts.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (contexts[middle].row <= row) low = middle;
    else high = middle - 1;
  }
  return low;
}

export const contextOf = (shard: ShardView, row: number): string =>
  shard.contexts[contextIndexOf(shard, row)].context;

/** Whether the text still begins and ends as it did in each of these shards. */
export const holdsShards = (
  data: LogData,
  source: Source,
  shards: Pick<ShardView, 'start' | 'size' | 'fingerprint'>[],
): boolean =>
  shards.every(
    ({ start, size, fingerprint }) =>
      fingerprint === fingerprintOf(size, (at, length) => data.io.bytes(source, start + at, length)),
  );

/** Reads a shard's rows again from its file, having checked that the file still holds them. */
export class ShardText {
  readonly file: LogFile;

  private constructor(
    readonly data: LogData,
    readonly shard: ShardView,
    readonly reading: FileReader,
  ) {
    this.file = data.files[shard.file];
    if (!holdsShards(data, this.file.source, [shard])) throw fileChanged(this.file.source.name);
  }

  static async open(data: LogData, shard: ShardView): Promise<ShardText> {
    return new ShardText(data, shard, await data.reader(shard.file));
  }

  lengthOf(row: number): number {
    return Math.min(this.shard.columns.length[row], MAX_ROW_BYTES);
  }

  /** The stretch that holds some rows, given in order, or null if it is cheaper to read them one by one. */
  stretchOf(rows: Uint32Array): { from: number; to: number } | null {
    if (rows.length === 0) return null;
    const { offset } = this.shard.columns;
    const last = rows[rows.length - 1];
    const stretch = { from: offset[rows[0]], to: offset[last] + this.lengthOf(last) };
    return stretch.to - stretch.from <= rows.length * READ_COST ? stretch : null;
  }

  read(from: number, target: Uint8Array): void {
    this.data.io.read(this.file.source, this.shard.start + from, target);
  }

  /** Says which rows will be asked for, so that they can be read at once. Bytes given out before are then spoilt. */
  expect(rows: Uint32Array): void {
    const stretch = this.stretchOf(rows);
    loaded = null;
    if (!stretch) return;
    const size = stretch.to - stretch.from;
    if (room.length < size) room = Buffer.allocUnsafeSlow(size * 2);
    this.read(stretch.from, room.subarray(0, size));
    loaded = { owner: this, ...stretch };
  }

  /** A row as it stands in the file, with its line end. */
  bytes(row: number, length = this.lengthOf(row)): Buffer {
    const offset = this.shard.columns.offset[row];
    if (loaded?.owner === this && offset >= loaded.from && offset + length <= loaded.to)
      return room.subarray(offset - loaded.from, offset - loaded.from + length);
    return this.data.io.bytes(this.file.source, this.shard.start + offset, length);
  }

  /** A row's clean lines, as its reader saw them. */
  text(row: number, bytes = this.bytes(row)): string {
    let text = '';
    for (let at = 0, end; at < bytes.length; at = end + 1) {
      end = bytes.indexOf(10, at);
      if (end < 0) end = bytes.length;
      const line = cleanLine(decodeLine(bytes, at, end, this.file.guessEncoding));
      text = at === 0 ? line : `${text}\n${line}`;
    }
    return text;
  }

  /** Null for an unparsed row. */
  entry(row: number, text: string): Entry | null {
    if (this.shard.columns.flags[row] & FLAG_UNPARSED) return null;
    const { reader, moveTo } = this.reading;
    moveTo(this.shard.start + this.shard.columns.offset[row]);
    resume(reader, contextOf(this.shard, row));
    return parseSafely(reader, text);
  }
}
