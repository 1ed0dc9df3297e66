// Decides where each new shard's columns go: to memory while that has room, to the index, or to a temporary file.
import { checksumOf } from '../../store/checksum';
import { columnBytes } from '../../store/shard';
import type { Page, Placement, ShardRows } from '../../store/shard';
import type { Memory } from './memory';
import { PageFile } from './page-file';

export interface PlaceFiles {
  /** The part of the index that takes the shards of a file, if it is to have one. */
  indexFor(file: number): PageFile | null;
  /** Opens a file that lasts as long as the log. */
  temporary(): number;
}

export class ShardPlaces {
  files: PlaceFiles | null = null;
  /** Of the pages in the index. */
  readonly checksums = new WeakMap<Page, number>();
  private spill: PageFile | null = null;
  private readonly rooms: SharedArrayBuffer[] = [];
  private roomSize = 0;

  constructor(private readonly memory: Memory) {}

  /** A buffer for the next shard, once shards no longer stay in memory. */
  room(): SharedArrayBuffer | undefined {
    if (this.roomSize === 0) return undefined;
    const room = this.rooms.pop();
    return room && room.byteLength >= this.roomSize
      ? room
      : new SharedArrayBuffer(Math.ceil(this.roomSize * 1.25));
  }

  /** A shard that no file will take stays in memory. */
  async place({ buffer, rows, has, file }: ShardRows, mustStay = false): Promise<Placement> {
    const bytes = new Uint8Array(buffer, 0, columnBytes(rows, has));
    const index = this.files?.indexFor(file) ?? null;
    let page: Page | null = null;
    if (index && !index.hasFailed) {
      page = { descriptor: index.descriptor, at: index.add(bytes) };
      this.checksums.set(page, checksumOf(bytes));
    }
    const stays = mustStay || (this.roomSize === 0 && this.memory.fits(bytes.length));
    if (!stays) {
      await index?.written;
      if (!index || index.hasFailed) page = await this.spilled(bytes);
    }
    if (stays || !page) {
      this.memory.take(buffer.byteLength);
      return { buffer, page };
    }
    this.roomSize = Math.max(this.roomSize, bytes.length);
    this.rooms.push(buffer);
    return { buffer: null, page };
  }

  /** Null if none can be made. */
  temporary(): number | null {
    try {
      return this.files?.temporary() ?? null;
    } catch {
      return null;
    }
  }

  /** No file may be closed before this settles. */
  get written(): Promise<unknown> {
    return Promise.resolve(this.spill?.written);
  }

  private async spilled(bytes: Uint8Array): Promise<Page | null> {
    const descriptor = this.spill ? null : this.temporary();
    if (descriptor !== null) this.spill = new PageFile(descriptor);
    const { spill } = this;
    if (!spill || spill.hasFailed) return null;
    const at = spill.add(bytes);
    await spill.written;
    return spill.hasFailed ? null : { descriptor: spill.descriptor, at };
  }
}
