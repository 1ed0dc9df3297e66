import { SluiceError } from '../../core/api/errors';
import { DictionaryBuilder } from '../../store/dictionary-builder';
import { fieldToBuild } from '../../store/field-sources';
import { rowsIn, shardIndexOf } from '../../store/shard';
import type { BuiltColumns } from '../../workers/columns/column';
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
  ids: Uint32Array;
  dictionary: DictionaryBuilder;
}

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
      const ids = new Uint32Array(new SharedArrayBuffer(rowsIn(store.shards, shards) * 4));
      if (previous) ids.set(previous.ids);
      const parts = inOrder(indexes, pool.size * 2, async (index) => {
        const { firstRow, rows } = store.shards[index];
        const column = new Uint32Array(ids.buffer, firstRow * 4, rows);
        return { column, values: await this.batches.build(field, index, column, signal) };
      });
      let done = 0;
      for await (const { column, values } of parts) {
        dictionary.merge(values, column);
        if (store.bytes + ids.byteLength + dictionary.bytes > store.memoryLimit) {
          throw new SluiceError(
            'input',
            `The field ${field} has too many distinct values to hold in memory.`,
          );
        }
        report(++done / indexes.length);
      }
      return { key: previous?.key ?? ++this.lastKey, shards, amended, ids, dictionary };
    });
  }
}
