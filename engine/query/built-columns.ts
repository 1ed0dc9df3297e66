import { SluiceError } from '../../core/api/errors';
import { DictionaryBuilder } from '../../store/dictionary-builder';
import { fieldToBuild } from '../../store/field-sources';
import { writeFully } from '../../store/files/positioned';
import { cannotWrite } from '../../store/files/system-errors';
import { sharedIds } from '../../store/row-bits';
import { rowsIn, shardIndexOf } from '../../store/shard';
import type { BuiltColumns, BuiltIds } from '../../workers/columns/column';
import type { LogStore } from '../load/log-store';
import type { Pool } from '../pool/pool';
import { GrowingCache } from '../tasks/growing-cache';
import type { Work } from '../tasks/growing-cache';
import { inOrder } from '../tasks/in-order';
import { ColumnBatches } from './column-batches';

/** How many rows tell whether a column's values repeat. */
const SAMPLE_ROWS = 16_000;

interface Built {
  /** Changes when the ids of the values do. */
  key: number;
  shards: number;
  amended: number;
  ids: BuiltIds;
  dictionary: DictionaryBuilder;
}

function spareOf(spare: Uint32Array[], rows: number): Uint32Array {
  const room = spare.pop();
  return room && room.length >= rows ? room.fill(0, 0, rows) : sharedIds(rows * 2);
}

function writeIds(descriptor: number, ids: Uint32Array, firstRow: number): void {
  try {
    writeFully(descriptor, new Uint8Array(ids.buffer, ids.byteOffset, ids.byteLength), firstRow * 4);
  } catch (error) {
    throw cannotWrite('a temporary file for a column that does not fit in memory', error);
  }
}

const bytesOf = ({ ids, dictionary }: Built): number =>
  dictionary.bytes + (typeof ids === 'number' ? 0 : ids.byteLength);

/** The columns of fields that are not indexed, read from the text when first asked for. */
export class BuiltColumnCache {
  private readonly cache: GrowingCache<Built>;
  private readonly batches: ColumnBatches;
  private lastKey = 0;

  constructor(
    private readonly pool: Pool,
    private readonly store: LogStore,
  ) {
    this.cache = new GrowingCache(16, store);
    store.memory.count(() => this.cache.values().reduce((sum, built) => sum + bytesOf(built), 0));
    this.batches = new ColumnBatches(pool);
  }

  /** All the columns that these fields need. */
  async of(fields: string[], shards: number, work: Work): Promise<BuiltColumns> {
    const columns: BuiltColumns = new Map();
    for (const field of this.toBuild(fields)) {
      const { key, ids, dictionary } = await this.built(field, shards, work);
      columns.set(field, { key, ids, dictionary: dictionary.data });
    }
    return columns;
  }

  /** The same, without columns whose values are nearly all distinct: to keep those would be to copy the file. */
  async worthKeeping(fields: string[], shards: number, work: Work): Promise<BuiltColumns> {
    const kept: string[] = [];
    const sampleShards = shardIndexOf(this.store.shards, SAMPLE_ROWS) + 1;
    for (const field of this.toBuild(fields)) {
      const sample = await this.built(field, Math.min(shards, sampleShards), { ...work, report: () => {} });
      const rows = rowsIn(this.store.shards, sample.shards);
      if (sample.shards >= shards || sample.dictionary.data.count < rows / 3) kept.push(field);
    }
    return this.of(kept, shards, work);
  }

  /** Room for an id a row, with those that there are: in memory while that has room, and then in a file. */
  private roomFor(known: BuiltIds | undefined, rows: number): BuiltIds {
    if (typeof known === 'number') return known;
    const { memory, places } = this.store;
    const descriptor = memory.fits((rows - (known?.length ?? 0)) * 4) ? null : places.temporary();
    if (descriptor !== null) {
      if (known) writeIds(descriptor, known, 0);
      return descriptor;
    }
    const ids = sharedIds(rows);
    if (known) ids.set(known);
    return ids;
  }

  private toBuild(fields: string[]): Set<string> {
    return new Set(fields.flatMap((field) => fieldToBuild(field, this.store.fields) ?? []));
  }

  private built(field: string, shards: number, work: Work): Promise<Built> {
    return this.cache.get(field, shards, work, async (previous, { signal, report }) => {
      const { pool, store } = this;
      const first = previous?.shards ?? 0;
      // A sample may ask for fewer shards than there are already.
      shards = Math.max(shards, first);
      const amended = store.amended.length;
      const indexes = [
        ...(previous ? store.amendedSince(previous) : []),
        ...Array.from({ length: shards - first }, (_, i) => first + i),
      ];
      const dictionary = previous?.dictionary ?? new DictionaryBuilder();
      const ids = this.roomFor(previous?.ids, rowsIn(store.shards, shards));
      const spare: Uint32Array[] = [];
      const parts = inOrder(indexes, pool.size * 2, async (index) => {
        const { firstRow, rows } = store.shards[index];
        const room = typeof ids === 'number' ? spareOf(spare, rows) : ids.subarray(firstRow);
        const column = room.subarray(0, rows);
        return { room, column, firstRow, values: await this.batches.build(field, index, column, signal) };
      });
      let done = 0;
      for await (const { room, column, firstRow, values } of parts) {
        dictionary.merge(values, column);
        if (typeof ids === 'number') {
          writeIds(ids, column, firstRow);
          spare.push(room);
        }
        if (store.memory.bytes + (previous ? 0 : dictionary.bytes) > store.ceiling)
          throw new SluiceError(
            'input',
            `The field ${field} has too many distinct values to hold in memory.`,
          );
        report(++done / indexes.length);
      }
      return { key: previous?.key ?? ++this.lastKey, shards, amended, ids, dictionary };
    });
  }
}
